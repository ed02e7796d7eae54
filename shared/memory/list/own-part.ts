import { createHash } from 'node:crypto';
import type { Identity } from '../identity';
import type { Reservation } from '../memory';

/** The hundred numbers that follow this are set aside for fiction. */
const ROWS = '+120255501';

/**
 * A send as one n8n step keeps it in the automatic list, which the whole account shares. Other steps
 * don't meet it. A campaign takes a row whose few entries have to last for one step and list only.
 */
export function inOwnPart(stepId: string, reservation: Reservation): Reservation {
  const { listId, identities } = reservation;
  const row = createHash('sha256').update(`${stepId} ${listId}`).digest().readUInt32BE() % 100;
  return {
    ...reservation,
    ...(listId && { phoneNumber: `${ROWS}${String(row).padStart(2, '0')}` }),
    identities: identities.map((one) => ({
      ...one,
      id: `${stepId} ${one.id}`,
      formerId: undefined,
    })),
  };
}

/** An identity of the step's own part, under the name that other stores give it. */
export const outOfOwnPart = (stepId: string, identity: Identity): Identity => ({
  ...identity,
  id: identity.id.slice(`${stepId} `.length),
});
