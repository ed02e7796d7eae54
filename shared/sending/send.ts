import type { DeliveryOutcome } from '../delivery/judge';
import { InputError, toError } from '../errors';
import type { Code } from '../errors/findings';
import type { PhoneFacts } from '../input/phone/readings';
import type { Earlier, Reservation } from '../memory/memory';
import type { Obstacle, Reach } from '../run/ledger';
import { FOR_GOOD } from '../run/report';
import type { SendSettings } from './settings';

/** A text to one person, or a campaign to a list, on its way through the gate. */
export class Send {
  /** How many people it would reach. */
  count = 1;
  /** How many copies of it the run sends before this one. */
  copy = 0;
  /** A safeguard may put it off. Undefined means now. */
  sendAt?: Date;
  /** The job that this run made for it. */
  jobId?: number;
  /** Set by the gate. */
  reservation!: Reservation;
  // The others take no room until they are set, as a script may hold 100,000 sends.
  /** Why it does not go, or did not. */
  declare obstacle?: Obstacle;
  /** What has to be corrected. It becomes the obstacle only if the send would otherwise go. */
  declare fault?: Error;
  /** The send of an earlier run or try that holds it back. */
  declare earlier?: Earlier;
  /** The row of this run that it repeats. */
  declare duplicateOf?: number;
  /** The numbers whose contacts a campaign deletes before it goes. */
  declare toRemove?: Set<string>;
  /** The request that sends it was made, and nobody knows whether it went. */
  declare isInDoubt?: boolean;

  constructor(
    readonly row: number,
    /** A phone number, or a list's ID. */
    readonly recipient: string,
    readonly settings: SendSettings,
    /** How many sends of the run its recipient has before this one. */
    readonly position: number,
    /** A campaign has none. */
    readonly phone?: PhoneFacts,
  ) {
    this.sendAt = settings.sendAt;
  }

  get message(): string {
    return this.settings.message;
  }

  /** As a reason names the recipient. */
  get whom(): string {
    return this.phone ? 'this number' : 'this list';
  }

  /** The reach is for a kind of send that writes each outcome in its ledger at once. */
  hold(obstacle: Obstacle, reach?: Reach): void;
  hold(obstacle: Obstacle): void {
    this.obstacle = obstacle;
  }

  /** A fault of the row waits for the gate's last word on it. A check that failed stops it now. */
  refuse(thrown: unknown): void {
    if (thrown instanceof InputError) this.fault ??= thrown;
    else this.hold(toError(thrown));
  }

  /** A campaign has its settings to itself. A text writes in its result instead. */
  warn(code: Code, message: string): void {
    this.settings.warnings.push({ code, message });
  }

  /** For a send that waits for delivery. */
  report?(outcome: DeliveryOutcome): void;
}

export const isFree = ({ obstacle }: Send): boolean => obstacle === undefined;

/**
 * Until when a new run would leave this send out. Undefined if neither this run nor an earlier one
 * has sent it.
 */
export function heldUntil(
  { settings, earlier, jobId, isInDoubt }: Send,
  now: number,
): number | undefined {
  if (!earlier && jobId === undefined && !isInDoubt) return undefined;
  const { key, windowMs = 0, capMs = 0 } = settings.remembering;
  if (key) return FOR_GOOD;
  // The window of an earlier run's text began at a time that this run does not know.
  return earlier ? now : now + Math.max(windowMs, capMs);
}

/** A person's first text goes in the first wave, the second in the next, which keeps their order. */
export function toWaves<S extends Send>(sends: S[]): S[][] {
  const waves: S[][] = [];
  for (const send of sends) (waves[send.position] ??= []).push(send);
  return waves.filter(Boolean);
}
