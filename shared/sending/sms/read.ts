import type { DeliveryOutcome } from '../../delivery/judge';
import { InputError, toError } from '../../errors';
import { type Code, EMPTY_ROW, type Finding } from '../../errors/findings';
import { isLandline, readPhone } from '../../input/phone';
import type { PhoneFacts } from '../../input/phone/readings';
import { splitRecipients } from '../../input/phone/recipients';
import { expectEvaluated, isBlank } from '../../input/values';
import { personKey } from '../../model/keys';
import { sms } from '../../outputs/sending';
import {
  blankOf,
  type Book,
  type Ledger,
  type Obstacle,
  type Reach,
  warn,
  warnOf,
} from '../../run/ledger';
import type { RowResult } from '../../run/report';
import type { Rows, Run } from '../../run/run';
import type { EarlierSend } from '../../run/run-rows';
import { differOnlyIn, reusingLast } from '../reuse';
import { Send } from '../send';
import { Tags } from '../tags';
import { readSettings, type RowSettings, type SendResult, type SendRow } from './settings';

export type SendLedger = Ledger<SendResult>;

export const SENDS: Book<SendResult> = {
  blank: blankOf(sms, { status: 'not_sent' }),
  hasPlaces: true,
  ifSkipped: { scheduledAt: null },
};

/** A send to one person, whose result follows all that happens to it. */
export class Text extends Send {
  declare readonly settings: RowSettings;

  constructor(
    phone: PhoneFacts,
    settings: RowSettings,
    position: number,
    readonly result: SendResult,
    private readonly ledger: SendLedger,
  ) {
    super(result.row, phone.number, settings, position, phone);
  }

  override hold(obstacle: Obstacle, reach?: Reach): void {
    super.hold(obstacle);
    if (this.earlier && !(obstacle instanceof Error))
      this.result.jobId = this.earlier.jobId ?? null;
    this.ledger.hold(this.result, obstacle, reach);
  }

  override warn(code: Code, message: string): void {
    warn(this.result, code, message);
  }

  override report(outcome: DeliveryOutcome): void {
    Object.assign(this.result, outcome);
  }
}

/** Opens a result for each recipient of each row, and gives it with the recipient as typed. */
export function* eachRecipient<Row extends { to: unknown; purpose?: unknown }, R extends RowResult>(
  run: Run,
  rows: Rows<Row>,
  ledger: Ledger<R>,
): Generator<[row: Row | Error, to: unknown, result: R]> {
  for (const [index, row] of rows.entries()) {
    const doubts: Finding[] = [];
    const policy = row instanceof Error ? run.policy : run.policy.for(row);
    const onDoubt = policy.weighing((finding) => doubts.push(finding));
    const recipients = splitRecipients(row instanceof Error ? null : row.to, onDoubt);
    for (const [place, to] of recipients.entries()) {
      const result = ledger.open(index + 1, place);
      warnOf(result, doubts);
      yield [row, to, result];
    }
  }
}

export function phoneOf(
  { policy }: Run,
  row: Pick<SendRow, 'defaultCountry' | 'purpose'>,
  to: unknown,
): PhoneFacts {
  const { defaultCountry } = row;
  expectEvaluated([to, defaultCountry]);
  const takesUnlisted = policy.for(row).has('takesUnlistedNumbers');
  return readPhone(to, { defaultCountry, field: 'To', takesUnlisted });
}

const isEmpty = (row: SendRow | Error, to: unknown, { phoneNumber }: SendResult): boolean =>
  !(row instanceof Error) &&
  phoneNumber === null &&
  (row.isBlankRecord === true || (isBlank(to) && isBlank(row.to) && isBlank(row.message)));

/** One text for each recipient whose number can be read, and what earlier tries sent. */
export async function readRows(
  run: Run,
  rows: Rows<SendRow>,
  ledger: SendLedger,
): Promise<{ texts: Text[]; sentBefore: EarlierSend[]; unread: [SendResult, Obstacle][] }> {
  const texts: Text[] = [];
  const sentBefore: EarlierSend[] = [];
  const unread: [SendResult, Obstacle][] = [];
  let hasFault = false;
  const tags = new Tags(run);
  const textsSoFar = new Map<string, number>();
  const settingsOf = reusingLast(
    (row: SendRow) => readSettings(run, row),
    (a, b) => differOnlyIn(['to'], a, b),
  );

  function nextPosition(phoneNumber: string): number {
    const position = textsSoFar.get(personKey(phoneNumber)) ?? 0;
    textsSoFar.set(personKey(phoneNumber), position + 1);
    return position;
  }

  function noteEarlier({ row, status, phoneNumber, message, scheduledAt }: SendResult): void {
    if (phoneNumber === null) return;
    nextPosition(phoneNumber);
    const sendAt = scheduledAt === null ? undefined : Date.parse(scheduledAt);
    if (status !== 'skipped' && message !== null)
      sentBefore.push({ row, recipient: personKey(phoneNumber), message, sendAt, count: 1 });
  }

  async function read(given: SendRow, to: unknown, result: SendResult): Promise<void> {
    const phone = phoneOf(run, given, to);
    const row = tags.inText(given, phone.country, (finding) => warnOf(result, [finding]));
    result.phoneNumber = phone.number;
    const position = nextPosition(phone.number);
    const settings = await settingsOf(row);
    result.message = settings.message || null;
    result.segments = settings.measure?.segments ?? null;
    result.encoding = settings.measure?.encoding ?? null;
    result.scheduledAt = settings.sendAt?.toISOString() ?? null;
    result.reference = settings.reference;
    warnOf(result, settings.warnings);
    if (phone.warning) warn(result, 'bad_number', phone.warning);
    if (isLandline(phone))
      warn(result, 'not_mobile', `${phone.number} is a landline, which may not receive texts.`);
    hasFault ||= settings.fault !== undefined;
    texts.push(new Text(phone, settings, position, result, ledger));
  }

  for (const [row, to, result] of eachRecipient(run, rows, ledger)) {
    try {
      if (ledger.recall(result)) noteEarlier(result);
      else if (row instanceof Error) throw row;
      else await read(row, to, result);
    } catch (error) {
      const why = isEmpty(row, to, result) ? EMPTY_ROW : toError(error);
      // The run's error leads with the first bad row, and the gate has yet to judge an earlier one.
      if (hasFault && why instanceof InputError) unread.push([result, why]);
      else ledger.hold(result, why);
    }
  }
  return { texts, sentBefore, unread };
}
