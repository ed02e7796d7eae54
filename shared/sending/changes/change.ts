import type { Finding } from '../../errors/findings';
import type { changeFields } from '../../fields/changes';
import type { Input, Row } from '../../fields/define';
import type { Reservation } from '../../memory';
import type { Thing } from '../../memory/states/telling';
import type { change } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import type { SendRow } from '../sms/settings';

/** The present state of one thing. In a script, `dailyLimit` needs Redis. */
export interface ChangeInput extends Input<
  Omit<typeof changeFields, 'about' | 'state' | 'normalState' | 'changedAt'>
> {
  /** The thing, such as a server's name or a booking's ID. */
  about: string | number;
  /** Such as `down` or `shipped`. Default: the message's words. */
  state?: string | number | boolean | Date;
  /** The state that needs no text. It goes only to someone who was told of another. */
  normalState?: string | number | boolean | readonly (string | number)[];
  /** When the thing got this state. A row is skipped if the person was told of a later one. */
  changedAt?: Date | string;
}

/** The fields of `ChangeInput`, with values as a form, a sheet or a monitor delivers them. */
export interface ChangeRow extends Row<typeof changeFields>, Pick<SendRow, 'isBlankRecord'> {}

export type ChangeResult = Output<typeof change>;

/** A thing's present state, for one person. It is also what the gate reserves. */
export interface Change extends Reservation, Thing {
  /** A hash. */
  state: string;
  isNormal: boolean;
  /** The person was last told of this very state. */
  isKnown?: boolean;
  repeatMs: number;
  /** When the thing had this state. */
  asOf: number;
  /** The row says so itself, in Changed At. */
  isDated: boolean;
  isRetry: boolean;
  tellsInDoubt: boolean;
  skipsOptedOut: boolean;
  warnings: Finding[];
}
