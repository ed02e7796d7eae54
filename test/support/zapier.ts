import { createAppTester } from 'zapier-platform-core';
import { addSampleData } from '../../sandbox/sample-data';
import { startSandbox } from '../../sandbox/server';
import { app } from '../../zapier/app';

const appTester = createAppTester(app);
const KEYS = { consumer_key: 'sandbox-key', consumer_secret: 'sandbox-secret' };

/** Zapier's app tester on a fresh sandbox for each test, signed in. */
export function useZapier() {
  const zap = {
    run: (method, bundle) =>
      appTester(method, {
        authData: zap.authData,
        meta: { timezone: 'Australia/Sydney' },
        ...bundle,
      }),
    async signIn() {
      zap.authData = {
        ...KEYS,
        ...(await appTester(app.authentication.sessionConfig.perform, { authData: KEYS })),
      };
    },
    perform: (key, inputData = {}, bundle) =>
      zap.run(stepOf(key).operation.perform, { inputData, ...bundle }),
    /** The fields that the editor shows for these values. */
    async form(key, inputData = {}) {
      const shown = [];
      for (const field of stepOf(key).operation.inputFields)
        shown.push(typeof field === 'function' ? await zap.run(field, { inputData }) : field);
      return shown.flat();
    },
  };
  beforeEach(async () => {
    zap.sandbox = await startSandbox({ jobStepMs: 0 });
    zap.list = addSampleData(zap.sandbox.store);
    process.env.SENTLYPLUS_BASE_URL = zap.sandbox.url;
    await zap.signIn();
  });
  afterEach(() => zap.sandbox.close());
  return zap;
}

export const stepOf = (key) => app.creates[key] ?? app.searches[key] ?? app.triggers[key];

/** What Zapier saves into a new Zap before the user types anything. */
export const newZap = (key) =>
  Object.fromEntries(
    stepOf(key).operation.inputFields.flatMap((field) =>
      field.default ? [[field.key, field.default]] : [],
    ),
  );

/** The same keys, and the same types wherever both have a value. `fields` and `data` are the user's own. */
export function expectLikeSample(output, sample) {
  expect(Object.keys(output).sort()).toEqual(Object.keys(sample).sort());
  for (const [key, example] of Object.entries(sample)) {
    const value = output[key];
    if (value === null || example === null) continue;
    expect([key, typeof value]).toEqual([key, typeof example]);
    if (typeof example[0] === 'object' && value[0]) expectLikeSample(value[0], example[0]);
    if (key.endsWith('At')) expect(value).toMatch(/^\d{4}-.*Z$/);
  }
}

export const snakeCased = (values) =>
  Object.fromEntries(
    Object.entries(values).map(([key, value]) => [
      key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
      value,
    ]),
  );
