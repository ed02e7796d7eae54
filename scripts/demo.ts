import { deepStrictEqual } from 'node:assert';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Sandbox } from '../sandbox/server';
import type * as Zapier from 'zapier-platform-core';
import type { app as sourceApp } from '../zapier/app';
import { progress, runMain, runOrRepeat, scratchFolder, waitFor } from './lib/shell';
import { startStack } from './lib/stack';
import { loadExamples, submitForm } from './n8n/examples';

const ZAPIER_TEXT = 'Tea + cake & more for {{name}} 🍰';

async function sendThroughZapier({ url, settings }: Sandbox): Promise<void> {
  process.env.SENTLYPLUS_BASE_URL = url;
  // Loaded late: outside a test, Zapier's runtime prints its memory use at every call.
  process.env.NODE_ENV = 'test';
  const load = createRequire(__filename);
  const { createAppTester } = load('zapier-platform-core') as typeof Zapier;
  await runOrRepeat('npm', ['run', 'build', '--', 'zapier']);
  const app = load('../zapier') as typeof sourceApp;
  // The tester finds a function by identity, whatever its declared type.
  const appTester = createAppTester(app) as (step: unknown, bundle: object) => Promise<object>;
  const keys = { consumer_key: settings.consumerKey, consumer_secret: settings.consumerSecret };
  const session = await appTester(app.authentication?.sessionConfig?.perform, { authData: keys });
  await appTester(app.creates?.send_sms?.operation.perform, {
    authData: { ...keys, ...session },
    inputData: {
      to: '0491 570 157',
      default_country: 'AU',
      sender_id: 'FernCafe',
      message: ZAPIER_TEXT,
    },
  });
}

runMain(async () => {
  const userFolder = scratchFolder('demo');
  const stack = await startStack({ userFolder });
  try {
    const { texts } = stack.sandbox.store;
    await loadExamples(stack);
    progress('Submitting the n8n form');
    await submitForm(stack.n8n.url, 'Alex', '0491 570 156');
    await waitFor("the form's text", () => texts.length > 0);
    progress("Sending through the Zapier app, in Zapier's local runtime");
    await sendThroughZapier(stack.sandbox);
    await waitFor('delivery', () => texts.every(({ status }) => status === 'delivered'));

    const received = texts.map(({ from, to, message, status }) => ({ from, to, message, status }));
    console.log('The sandbox received:');
    console.table(received);
    const common = { from: 'FernCafe', status: 'delivered' };
    deepStrictEqual(received, [
      { ...common, to: '+61491570156', message: 'Hi Alex, thanks for signing up to Fern Cafe!' },
      { ...common, to: '+61491570157', message: ZAPIER_TEXT },
    ]);
    console.log('Both texts arrived once, as written.');
  } finally {
    await stack.stop();
    rmSync(userFolder, { recursive: true, force: true });
  }
});
