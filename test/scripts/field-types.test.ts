import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../../scripts/lib/shell';

/** A file, a piece of it, and the same piece with a slip. */
const SLIPS = [
  ['nodes/SentlyPlus/versions.ts', '  mobileOnly:', '  mobilOnly:'],
  ['nodes/SentlyPlus/actions/campaign.ts', 'listId: forText', 'listID: forText'],
  ['nodes/SentlyPlus/actions/contact-fields.ts', 'customIdField:', 'customIDField:'],
  ['nodes/SentlyPlus/actions/job.ts', 'fields.jobRef', 'fields.listRef'],
  ['zapier/creates/sms.ts', "'sendOnceKey'", "'sendOnceKy'"],
  ['zapier/creates/campaigns.ts', 'sendToListForm.listId', 'sendToListForm.list'],
  ['zapier/creates/lists.ts', 'replace: { columns:', 'replace: { colums:'],
  ['zapier/creates/consent.ts', '  consentField:', '  consentFeld:'],
  ['shared/safeguards/mobile-only.ts', '.mobileOnly', '.mobilOnly'],
  ['shared/fields/contacts.ts', 'neverEmpty:', 'neverEmty:'],
].map(([file, right, wrong]) => ({ file, path: join(ROOT, file), right, wrong }));

let program;

beforeAll(() => {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  // Each slip is made in a copy beside its file, so that no slip causes another's error.
  const copies = new Map(
    SLIPS.map(({ path, right, wrong }) => [
      copyOf(path),
      readFileSync(path, 'utf8').replace(right, wrong),
    ]),
  );
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => copies.get(path) ?? ts.sys.readFile(path);
  program = ts.createProgram([...copies.keys(), ...SLIPS.map(({ path }) => path)], options, host);
}, 120_000);

const copyOf = (path) => path.replace(/\.ts$/, '-slip.ts');
const errorsIn = (path) => program.getSemanticDiagnostics(program.getSourceFile(path)).length;

test.each(SLIPS)(
  '$wrong in $file fails the type check',
  ({ path }) => {
    expect(errorsIn(path)).toBe(0);
    expect(errorsIn(copyOf(path))).toBeGreaterThan(0);
  },
  120_000,
);
