export { awaitDeliveries, type SentText, type Wait } from './await-deliveries';
export { type Delivery, type DeliveryOutcome, NO_OUTCOME } from './outcome';
