export { awaitDeliveries, type SentText, type Wait } from './await-deliveries';
export { type Delivery, type DeliveryOutcome, NO_OUTCOME } from './outcome';
export {
  type DeliveryInput,
  type DeliveryResult,
  type DeliveryRow,
  getDeliveries,
} from './get-deliveries';
