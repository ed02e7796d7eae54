import { InputError, toError } from '../errors';
import type { Finding, OnDoubt } from '../errors/findings';
import type { SafeguardRow } from '../fields/campaigns';
import { filledCheck, type Row } from '../fields/define';
import {
  noPurpose,
  readPurpose,
  type SendKind,
  startingValues,
  USUAL_PURPOSE,
} from '../fields/purpose';
import { sendFields } from '../fields/send';
import { callbackWarning } from '../input/callback-url';
import { TextWithGaps } from '../input/gaps';
import { checkSendTime, readAskedTime } from '../input/send-time';
import {
  asksForReply,
  costOfCharacters,
  doubtsAboutWords,
  INVALID_DATE,
  messageWarning,
} from '../input/slips';
import { ifReadable, isBlank, optional, readScalar, readSwitch, show } from '../input/values';
import type { OwnMemory, Remembering } from '../memory';
import { skipsOptedOut } from '../opt-outs/held-back';
import type { Policy } from '../run/policy';
import type { Run } from '../run/run';
import { doubtsAboutSharing, readLimitAndSharing, readRemembering } from './remembering';

type Options = SafeguardRow & Partial<Row<typeof sendFields>>;

/** What every kind of send reads from its row in the same way. */
export interface SendSettings {
  /** One object for neighbouring rows that differ only in their recipients. */
  options: Options;
  /** The run's rules, as the row's purpose changes them. */
  policy: Policy;
  /** Empty if it can't be read. */
  message: string;
  remembering: Remembering & { own?: OwnMemory };
  /** Send At as the row gave it, even if it has passed. */
  askedTime?: Date;
  /** Undefined means now. */
  sendAt?: Date;
  /** The first thing that is wrong with the row. The rest is then only what could be read. */
  fault?: Error;
  checksCredits: boolean;
  waitSeconds: number;
  warnings: Finding[];
}

/** These are no safeguards, so an empty one is not set. */
const OPTIONS = ['unsubscribeLink', 'whenEmpty', 'replaceLookalikes'] as const;

/** Gives the row with its purpose's starting values in the fields that it does not set. */
export function withPurpose<R extends SafeguardRow>(run: Run, row: R, kind: SendKind): R {
  // No release had these two without a purpose.
  const hasOne =
    kind === 'change' || kind === 'followUp' || run.policy.refuses('bad_value.noPurpose');
  const usual = hasOne ? USUAL_PURPOSE[kind] : undefined;
  const purpose = isBlank(row.purpose) ? usual : ifReadable(() => readPurpose(row.purpose));
  if (!purpose) return row;
  const hasWindow = run.store !== undefined || !isBlank(row.rememberIn);
  const starts = startingValues(purpose, kind, hasWindow);
  // An older Zap may still have Skip Opted Out. That can hold more people back, but never fewer.
  const isStricter = ifReadable(() => sendFields.skipOptedOut.read(row)) !== false;
  const filled: Record<string, unknown> = Object.assign({}, row, { purpose });
  // An empty safeguard stays empty, and is refused: whoever added it counts on it.
  for (const [key, value] of Object.entries(starts))
    if (filled[key] === undefined) filled[key] = value;
  for (const key of OPTIONS) if (isBlank(row[key])) filled[key] = starts[key];
  if (starts.skipOptedOut === true || !isStricter) filled.skipOptedOut = starts.skipOptedOut;
  return filled as R;
}

const UNREAD = { message: '', checksCredits: false, waitSeconds: 0 };

/** Their rules see a faulty row too, or see it last, so their own faults are found here. */
const OTHER_OPTIONS = [
  { read: skipsOptedOut },
  sendFields.skipUnsubscribedIn,
  sendFields.maxRecipients,
];

const expectFilled = filledCheck(sendFields);

function expectPurpose(row: Options): void {
  if (!sendFields.purpose.read(row)) throw noPurpose();
}

/** What is left of `order-1042` when code joins the word to a missing ID. A host sees the empty part itself. */
const LACKS_ITS_ID = /^\p{L}\p{Ll}*[-_:#/ ]+$|(?<![\p{L}\d])(?:undefined|null|NaN)(?![\p{L}\d])/u;

function expectWholeKey(row: Options, policy: Policy, onDoubt: OnDoubt): void {
  const { label: field } = sendFields.sendOnceKey;
  // A key that can't be read is refused with the other settings of the memory.
  const key = ifReadable(() => sendFields.sendOnceKey.read(row)) ?? '';
  const lacks = (part: string): string =>
    `${show(key)} lacks its ${part}, so other rows could get the same key. Check the field that is mapped into it.`;
  if (policy.refuses('bad_value.partialKey') && LACKS_ITS_ID.test(key))
    throw new InputError(field, lacks('ID'));
  if (INVALID_DATE.test(key))
    onDoubt({ check: 'bad_value.undatedKey', field, message: lacks('date') });
}

/** Gives the warnings about a text's words, or throws if the policy refuses them. */
export function slipsIn(message: string, row: Options, policy: Policy): Finding[] {
  const found: Finding[] = [];
  doubtsAboutWords(message).forEach(policy.weighing((one) => found.push(one)));
  const slip = messageWarning(message, 'message' in row && row.message instanceof TextWithGaps);
  if (slip) found.push({ code: 'bad_message', message: slip });
  if (!policy.has('advisesOnWords')) return found;
  const isReplacing = readSwitch(row.replaceLookalikes, sendFields.replaceLookalikes.label);
  return found.concat(costOfCharacters(message, isReplacing) ?? []);
}

/** `sender` is its name or ID. A phone shows a name with no way to answer it. */
export async function warnOfNoReplies(
  { lookups }: Run,
  settings: SendSettings,
  sender: unknown,
): Promise<void> {
  const request = settings.policy.has('advisesOnWords') && asksForReply(settings.message);
  // What is wrong with the sender is told elsewhere.
  const { name = '' } =
    (request && (await lookups.approvedSender(sender).catch(() => undefined))) || {};
  if (!/\p{L}/u.test(name)) return;
  const message = `The text asks for a reply (${show(request)}), but the sender ${show(name)} is a name, which nobody can reply to. Give a link or a number to call.`;
  settings.warnings.push({ code: 'no_replies', message });
}

/**
 * Reads on past a fault, as even a faulty row may be for someone who said no, or repeat an earlier
 * send. `fault` is one that the caller has found already.
 */
export function readSendSettings(
  run: Run,
  row: Options,
  readWords: (onDoubt: OnDoubt) => string,
  fault?: Error,
): SendSettings {
  const { now, timeZone, howToSetZone } = run;
  const policy = run.policy.for(row);
  function passes(read: () => unknown): boolean {
    try {
      read();
      return true;
    } catch (error) {
      settings.fault ??= toError(error);
      return false;
    }
  }
  const settings: SendSettings = {
    ...UNREAD,
    options: row,
    policy,
    remembering: {},
    warnings: [],
    fault,
  };
  const onDoubt = policy.weighing((finding) => settings.warnings.push(finding));
  const time = { now, timeZone, dateOrder: row.dateOrder, howToSetZone, onDoubt };

  if (policy.refuses('bad_value.noPurpose')) passes(() => expectPurpose(row));
  const hasWords = passes(() => (settings.message = readWords(onDoubt)));
  if (policy.refuses('bad_value.emptySafeguard')) passes(() => expectFilled(row));
  passes(() => settings.warnings.push(...slipsIn(settings.message, row, policy)));
  const isKeyWhole = passes(() => expectWholeKey(row, policy, onDoubt));
  const hasTime = passes(() => (settings.askedTime = readAskedTime(row.sendAt, time)));
  passes(() => (settings.checksCredits = sendFields.checkCredits.read(row)));
  passes(() => (settings.waitSeconds = sendFields.waitSeconds.read(row)));
  for (const read of [readLimitAndSharing, readRemembering])
    passes(() => Object.assign(settings.remembering, read(row, run)));
  passes(() => doubtsAboutSharing(row).forEach(onDoubt));
  passes(() => OTHER_OPTIONS.map((field) => field.read(row)));
  passes(() => (settings.sendAt = checkSendTime(settings.askedTime, time)));

  if (settings.remembering.key && policy.has('keyOutranksWindow'))
    settings.remembering.windowMs = undefined;
  // What is in doubt must not make the row pass for another.
  if (!isKeyWhole) settings.remembering.key = undefined;
  if (!hasWords || !hasTime) settings.remembering.windowMs = undefined;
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
