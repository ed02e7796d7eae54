import { FAULT_CODES, SKIP_CODES, WARNING_CODES } from '../../shared/errors/findings';
import { code, GENERATED, page, table } from './markdown';

const tableOf = (codes: Record<string, string>): string =>
  table(
    ['Code', 'Meaning'],
    Object.entries(codes).map(([name, meaning]) => [code(name), meaning]),
  );

export const codesPage = (): string =>
  page(
    '# Codes',
    GENERATED,
    'A result says why in two ways. `reason` and `warning` are words for people, and may change. `reasonCode` and `warningCodes` are for an If, a Filter or a Path, and keep their meaning. To tell your CRM about those who said no, for example, go on only where `reasonCode` is `do_not_text` or `opted_out`.',
    table(
      ['Where', 'The code is in'],
      [
        [
          'A result',
          '`reasonCode`, which is empty if the row went through. `warningCodes` is a list',
        ],
        ['A failed item in n8n', '`details.reasonCode`'],
        [
          "n8n's error workflow",
          '`execution.error.context.reasonCode`, for the row that the error names',
        ],
        ["A Zap's error", "The end of the message's first line, as in `[no_credits]`"],
        ["A script's error", '`reasonCode`'],
      ],
    ),
    'One thing has one code, whether it skips a row, fails it or is only a warning. A landline is `not_mobile` when Mobile Numbers Only rejects it, and also when it is texted with a warning. Records that are only read or renamed, such as a list, have no codes.',
    '## The row was left out',
    tableOf(SKIP_CODES),
    "A campaign can't leave anyone out, so there `do_not_text` and `opted_out` fail the step.",
    '## Something has to be corrected, or tried again',
    tableOf(FAULT_CODES),
    '## Only warnings',
    tableOf(WARNING_CODES),
  );
