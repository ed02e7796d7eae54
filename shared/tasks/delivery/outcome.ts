import type { deliveryOutcome } from '../../outputs/delivery';
import type { Output } from '../../outputs/shape';

type Fields = Output<typeof deliveryOutcome>;

export type Delivery = NonNullable<Fields['delivery']>;

/** What became of one text. */
export interface DeliveryOutcome extends Fields {
  delivery: Delivery;
  deliveryReason: string;
}

/** For a text that nobody asked about. */
export const NO_OUTCOME = { delivery: null, deliveryReason: null, optedOut: null } as const;

export const outcome = (
  delivery: Delivery,
  deliveryReason: string,
  optedOut: boolean | null = null,
): DeliveryOutcome => ({ delivery, deliveryReason, optedOut });
