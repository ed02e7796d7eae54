import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../../scripts/lib/shell';

/** A file, a piece of it, and the same piece with a slip. */
const SLIPS = [
  ['nodes/SentlyPlus/versions.ts', '  separateJobs:', '  separateJob:'],
  ['nodes/SentlyPlus/actions/campaign.ts', 'listId: forText', 'listID: forText'],
  ['nodes/SentlyPlus/actions/contact-fields.ts', 'customIdField:', 'customIDField:'],
  ['nodes/SentlyPlus/actions/campaign.ts', 'fields.jobRef', 'fields.listRef'],
  ['zapier/creates/sms.ts', "'sendOnceKey'", "'sendOnceKy'"],
  ['zapier/creates/campaigns.ts', 'sendToListForm.listId', 'sendToListForm.list'],
  ['zapier/creates/lists.ts', 'replace: { columns:', 'replace: { colums:'],
  ['zapier/creates/contacts.ts', '  consentField:', '  consentFeld:'],
  ['shared/sending/safeguards/each-text.ts', '.mobileOnly', '.mobilOnly'],
  ['shared/fields/contacts.ts', 'neverEmpty:', 'neverEmty:'],
  ['shared/triggers/polled-events.ts', "statuses: 'failed'", "status: 'failed'"],
  [
    'shared/triggers/polled-events.ts',
    'newContact: polled(listRef',
    'newContact: polled(jobFilterForm',
  ],
  ['nodes/SentlyPlusTrigger/events.ts', "value: 'jobFailed'", "value: 'jobFaild'"],
  ['nodes/SentlyPlusDeliveryTrigger/properties.ts', 'statuses: context', 'statusses: context'],
  ['nodes/SentlyPlusDeliveryTrigger/attachment.ts', '.campaignId.key', '.campaignID.key'],
  ['zapier/triggers/polling.ts', 'polledEvents.jobCompleted', 'polledEvents.jobDone'],
  ['zapier/triggers/delivery.ts', '{ campaignId } = readRow', '{ campaign: campaignId } = readRow'],
  ['zapier/common/input.ts', 'sendFields.purpose', 'sendFields.purpos'],
  ['shared/triggers/followed-jobs.ts', '.skipDirectSends', '.skipDirectSend'],
].map(([file, right, wrong], index) => ({
  file,
  right,
  wrong,
  // Each slip is made in a copy beside its file, so that no slip causes another's error.
  copy: join(ROOT, file.replace(/\.ts$/, `-slip${index}.ts`)),
}));

let program;

beforeAll(() => {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const copies = new Map(
    SLIPS.map(({ file, copy, right, wrong }) => [
      copy,
      readFileSync(join(ROOT, file), 'utf8').replace(right, wrong),
    ]),
  );
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => copies.get(path) ?? ts.sys.readFile(path);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  program = ts.createProgram([...copies.keys()], options, host);
}, 120_000);

test.each(SLIPS)(
  '$wrong in $file fails the type check',
  ({ copy, wrong }) => {
    const source = program.getSourceFile(copy);
    const lineOf = (position) => source.getLineAndCharacterOfPosition(position).line;
    const slip = lineOf(source.text.indexOf(wrong));
    const errors = program.getSemanticDiagnostics(source).map(({ start }) => lineOf(start));

    // A form that does not fit is reported where it is used, a few lines on.
    expect(errors.filter((line) => line >= slip && line <= slip + 3)).not.toEqual([]);
  },
  120_000,
);
