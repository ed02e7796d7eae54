import { InputError, toError } from '../errors';
import type { Finding } from '../errors/findings';
import type { SafeguardRow } from '../fields/campaigns';
import { filledCheck, type Row } from '../fields/define';
import { sendFields } from '../fields/send';
import { callbackWarning } from '../input/callback-url';
import { expectNoInvalidDate, messageWarning } from '../input/message';
import { checkSendTime, readAskedTime } from '../input/send-time';
import { optional, readScalar, show } from '../input/values';
import type { Remembering } from '../memory';
import type { Run } from '../run/run';
import { readRemembering } from './remembering';

type Options = SafeguardRow & Partial<Row<typeof sendFields>>;

/** What every kind of send reads from its row in the same way. */
export interface SendSettings {
  /** One object for neighbouring rows that differ only in their recipients. */
  options: Options;
  message: string;
  remembering: Remembering;
  /** Send At as the row gave it, even if it has passed. */
  askedTime?: Date;
  /** Undefined means now. */
  sendAt?: Date;
  /** A time that has passed is a fault only if the text was not sent before, which is found out later. */
  timeFault?: Error;
  checksCredits: boolean;
  waitSeconds: number;
  warnings: Finding[];
}

const expectFilled = filledCheck(sendFields);

/** What is left of `order-1042` when code joins the word to a missing ID. A host sees the empty part itself. */
const LACKS_ITS_ID = /^\p{L}\p{Ll}*[-_:#/ ]+$|(?<![\p{L}\d])(?:undefined|null|NaN)(?![\p{L}\d])/u;

function expectWholeKey(row: Options): void {
  const key = sendFields.sendOnceKey.read(row);
  if (!key || !LACKS_ITS_ID.test(key)) return;
  throw new InputError(
    sendFields.sendOnceKey.label,
    `${show(key)} lacks its ID, so other rows could get the same key. Check the field that is mapped into it.`,
  );
}

export function expectNoDoubt({ policy }: Run, row: Options, message: string): void {
  if (policy.refuses('bad_value.emptySafeguard')) expectFilled(row);
  if (policy.refuses('bad_message.invalidDate')) expectNoInvalidDate(message);
  if (policy.refuses('bad_value.partialKey')) expectWholeKey(row);
}

export function readSendSettings(run: Run, row: Options, message: string): SendSettings {
  const { now, timeZone, howToSetZone } = run;
  expectNoDoubt(run, row, message);
  const slip = messageWarning(message);
  const warnings: Finding[] = slip ? [{ code: 'bad_message', message: slip }] : [];
  const onDoubt = run.policy.weighing((finding) => warnings.push(finding));
  const time = { now, timeZone, dateOrder: row.dateOrder, howToSetZone, onDoubt };
  const settings: SendSettings = {
    options: row,
    message,
    askedTime: readAskedTime(row.sendAt, time),
    checksCredits: sendFields.checkCredits.read(row),
    waitSeconds: sendFields.waitSeconds.read(row),
    remembering: readRemembering(row, run),
    warnings,
  };
  try {
    settings.sendAt = checkSendTime(settings.askedTime, time);
  } catch (error) {
    settings.timeFault = toError(error);
  }
  return settings;
}

const LONGEST = 200;

const NO_WAY_BACK: Finding = {
  code: 'bad_value',
  message:
    'A reference only comes back in a delivery event. Set Callback URL, or leave Reference empty.',
};

export const readReference = (value: unknown): string | undefined =>
  optional(value, 'Reference', (given, field) => {
    const reference = readScalar(given, field);
    if (reference.length <= LONGEST && reference.isWellFormed()) return reference;
    throw new InputError(
      field,
      `${show(given)} can't travel in a web address. Use an ID of up to ${LONGEST} characters.`,
    );
  });

/** The address that a send's delivery events go to, and what is odd about it. */
export function callbackOf(url?: string, reference?: string): { url?: string; warning?: Finding } {
  const warning = callbackWarning(url);
  if (reference === undefined) return { url, warning };
  if (url === undefined) return { warning: NO_WAY_BACK };
  const [address = ''] = url.split('#');
  const joint = address.includes('?') ? '&' : '?';
  return { url: `${address}${joint}reference=${encodeURIComponent(reference)}`, warning };
}
