import { InputError, toError } from '../errors';
import { filledCheck, type Row } from '../fields/define';
import { sendFields } from '../fields/send';
import { expectNoInvalidDate, messageWarning } from '../input/message';
import { checkSendTime, readAskedTime } from '../input/send-time';
import { show } from '../input/values';
import type { Remembering } from '../memory';
import type { Run } from '../run/run';
import { readRemembering } from './remembering';

type GateRow = Partial<Row<typeof sendFields>>;

/** What every kind of send reads from its row in the same way. */
export interface GateSettings {
  remembering: Remembering;
  /** Send At as the row gave it, even if it has passed. */
  askedTime?: Date;
  /** Undefined means now. */
  sendAt?: Date;
  /** A time that has passed is a fault only if the text was not sent before, which is found out later. */
  timeFault?: Error;
  checksCredits: boolean;
  waitSeconds: number;
  warnings: string[];
}

const expectFilled = filledCheck(sendFields);

/** What is left of `order-1042` when code joins the word to a missing ID. A host sees the empty part itself. */
const LACKS_ITS_ID = /^\p{L}\p{Ll}*[-_:#/ ]+$|(?<![\p{L}\d])(?:undefined|null|NaN)(?![\p{L}\d])/u;

/** The refusals of Strict Checks that take no request. */
export function expectNoDoubt(row: GateRow, message: string): void {
  expectFilled(row);
  expectNoInvalidDate(message);
  const key = sendFields.sendOnceKey.read(row);
  if (!key || !LACKS_ITS_ID.test(key)) return;
  throw new InputError(
    sendFields.sendOnceKey.label,
    `${show(key)} lacks its ID, so other rows could get the same key. Check the field that is mapped into it.`,
  );
}

export function readGateSettings(run: Run, row: GateRow, message: string): GateSettings {
  const { now, timeZone, strictChecks, howToSetZone } = run;
  if (strictChecks) expectNoDoubt(row, message);
  const warnings = [messageWarning(message) ?? []].flat();
  const warn = (warning: string): void => void warnings.push(warning);
  const time = { now, timeZone, dateOrder: row.dateOrder, strictChecks, howToSetZone, warn };
  const settings: GateSettings = {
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
