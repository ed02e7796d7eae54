import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { startSandbox } from '../../../sandbox/server';
import { ensureRuntime } from '../../../scripts/lib/runtimes';
import { folder, ROOT, run, scratchFolder } from '../../../scripts/lib/shell';
import { pack } from '../../../scripts/n8n/package';

const outside = scratchFolder('install');
let sandbox;
let env;

beforeEach(async () => {
  sandbox = await startSandbox();
  env = {
    PATH: process.env.PATH,
    SENTLYPLUS_BASE_URL: sandbox.url,
    SENTLYPLUS_CONSUMER_KEY: 'sandbox-key',
    SENTLYPLUS_CONSUMER_SECRET: 'sandbox-secret',
  };
});
afterEach(() => sandbox.close());
afterAll(() => rmSync(outside, { recursive: true, force: true }));

describe('the packed core', () => {
  const cwd = folder(outside, 'core');
  const SCRIPT = `
    import { createClient, measureText, normalizePhone } from 'sentlyplus-core';
    const client = createClient({ consumerKey: 'sandbox-key', consumerSecret: 'sandbox-secret', baseUrl: process.env.SENTLYPLUS_BASE_URL });
    const to = normalizePhone('0491 570 156', { defaultCountry: 'AU' });
    const { results } = await client.sendBulk([{ to, message: measureText('Hi').encoding, sender: 'FernCafe' }]);
    console.log(results[0].status);`;

  beforeAll(async () => {
    writeFileSync(join(cwd, 'package.json'), '{}');
    await run(
      'npm',
      ['install', '--no-audit', await pack(cwd, '--workspace', 'shared'), '@types/node@20'],
      { cwd },
    );
  });

  test('sends a text from a plain script', async () => {
    writeFileSync(join(cwd, 'send.mjs'), SCRIPT);

    expect(await run(process.execPath, ['send.mjs'], { cwd, env })).toBe('sent\n');
    expect(sandbox.store.texts).toMatchObject([{ to: '+61491570156', message: 'GSM-7' }]);
  });

  test('has types that pass a right script and catch a wrong one', async () => {
    const check = (source) => {
      writeFileSync(join(cwd, 'send.mts'), source);
      return run(
        join(ROOT, 'node_modules/.bin/tsc'),
        ['--strict', '--noEmit', '--module', 'nodenext', 'send.mts'],
        { cwd },
      );
    };

    await check(SCRIPT);
    await expect(check(SCRIPT.replace('.status', '.state'))).rejects.toThrow(
      "'state' does not exist",
    );
  });

  /** What an editor knows of a file in that folder. `|` marks the cursor. */
  function editing(marked) {
    const [file, source] = [join(cwd, 'edit.mts'), marked.replace('|', '')];
    writeFileSync(file, source);
    const service = ts.createLanguageService({
      ...ts.sys,
      useCaseSensitiveFileNames: () => true,
      getCurrentDirectory: () => cwd,
      getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext }),
      getScriptFileNames: () => [file],
      getScriptVersion: () => '1',
      getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ''),
      getDefaultLibFileName: ts.getDefaultLibFilePath,
    });
    const at = marked.indexOf('|');
    const textOf = (parts) => ts.displayPartsToString(parts);
    return {
      offered: () => service.getCompletionsAtPosition(file, at).entries,
      help: (name) => textOf(service.getCompletionEntryDetails(file, at, name).documentation),
      firstParameter: () =>
        textOf(service.getSignatureHelpItems(file, at).items[0].parameters[0].displayParts),
      errors: () => service.getSemanticDiagnostics(file).map(({ code }) => code),
      struckThrough: () =>
        service
          .getSuggestionDiagnostics(file)
          .filter(({ reportsDeprecated }) => reportsDeprecated)
          .map(({ start, length }) => source.slice(start, start + length)),
    };
  }
  const CLIENT = "import type { Client } from 'sentlyplus-core'; declare const client: Client;";

  test.each([
    ['sendBulk', 'sendOnceKey', /such as an order ID/, 'SendInput'],
    ['syncContacts', 'consentField', /skipped unless/, 'ContactInput'],
  ])(
    "offers the fields of %s's rows, with their help, typed rows first",
    (method, field, help, type) => {
      const editor = editing(`${CLIENT} client.${method}([{ | }]);`);

      expect(editor.offered().map(({ name }) => name)).toContain(field);
      expect(editor.help(field)).toMatch(help);
      expect(editing(`${CLIENT} client.${method}(|);`).firstParameter()).toContain(type);
    },
  );

  test('refuses a typed row with a wrong value, and still takes a loose one', () => {
    const NOT_ASSIGNABLE = 2322;
    const sending = (type) =>
      editing(`${CLIENT} import type { ${type} } from 'sentlyplus-core';
        const row: ${type} = { to: 61491570156, message: 'Hi' }; client.sendBulk([row]);`);

    expect(sending('SendInput').errors()).toEqual([NOT_ASSIGNABLE]);
    expect(sending('SendRow').errors()).toEqual([]);
  });

  test("marks the adapters' names in the main entry only", () => {
    const importing = (entry) =>
      editing(`import { measureText, startRun } from '${entry}'; [measureText, startRun];`);

    expect(importing('sentlyplus-core').errors()).toEqual([]);
    expect(new Set(importing('sentlyplus-core').struckThrough())).toEqual(new Set(['startRun']));
    expect(importing('sentlyplus-core/hosted').struckThrough()).toEqual([]);
  });

  test('has the live check as its command', async () => {
    const doctor = () => run(join(cwd, 'node_modules/.bin/sentlyplus-doctor'), [], { cwd, env });

    expect(await doctor()).toContain('Passed: 24 confirmed, 0 mismatch, 9 not tried.');
    sandbox.settings.renamedKeys = { 'POST campaign': { text: 'body' } };
    await expect(doctor()).rejects.toThrow(/POST campaign +mismatch +key "text"/);
  });
});

test("the Zapier zip sends a text when unpacked elsewhere, through Zapier's own entry point", async () => {
  const cwd = folder(outside, 'zapier');
  await run('npm', ['run', 'build:zapier']);
  await run('unzip', ['-q', join(ROOT, 'zapier/build/build.zip')], { cwd });
  const event = {
    command: 'execute',
    method: 'creates.send_sms.operation.perform',
    bundle: {
      authData: { consumer_key: 'sandbox-key', consumer_secret: 'sandbox-secret' },
      inputData: { to: '+61491570156', message: 'Hi {{name}}', sender_id: 'FernCafe' },
    },
  };
  const script = `require('./zapierwrapper').handler(${JSON.stringify(event)}, {}).then(({ results }) => console.log(results.status))`;

  expect(await run((await ensureRuntime('checks')).node, ['-e', script], { cwd, env })).toMatch(
    /^sent$/m,
  );
  expect(sandbox.store.texts).toMatchObject([{ message: 'Hi {{name}}' }]);
});
