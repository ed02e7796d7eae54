/** In the order of the service's codes, from 1. "other" is any code that it does not document. */
export const DELIVERY_STATUSES = ['sent', 'failed', 'delivered', 'other'] as const;

export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

export const DEFAULT_DELIVERY_STATUSES: DeliveryStatus[] = ['delivered', 'failed'];
