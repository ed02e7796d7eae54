import type { DeliveryOutcome } from '../delivery/judge';
import type { Sending } from '../memory';
import type { Candidate } from './safeguards/rule';
import type { GateSettings } from './settings';

/** What a kind of send gives the gate: a text to one person, or a campaign to a list. */
export interface Send extends Candidate, Sending {
  settings: GateSettings;
  /** How many sends of the run its recipient has before this one. */
  position: number;
  /** An earlier try of this very execution sent it, or may have. */
  wasTriedBefore: boolean;
  /** The job that this run made for it. */
  madeJobId?: number;
  /** In a preview: no safeguard has stopped it. The memory may still hold it back. */
  markReady(): void;
  /** For a send that waits for delivery. */
  report?(outcome: DeliveryOutcome): void;
  /** The service took it, and then provably sent nothing. */
  takeBack(why: Error): void;
}

/** A person's first text goes in the first wave, the second in the next, which keeps their order. */
export function toWaves<S extends Send>(sends: S[]): S[][] {
  const waves: S[][] = [];
  for (const send of sends) (waves[send.position] ??= []).push(send);
  return waves.filter(Boolean);
}
