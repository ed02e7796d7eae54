export { DEFAULT_DELIVERY_STATUSES, DELIVERY_STATUSES } from '../../model/delivery-status';
export { recentDeliveryEvents } from './delivery-samples';
export { type Callback, parseCallback } from './callback';
export { attachCallback, detachCallback } from './callback-attachment';
export { CONTACT_WINDOW, watchNewContacts, watchUnsubscribes } from './contact-events';
export {
  type DeliveryEvent,
  type DeliveryOptions,
  passesFilter,
  possibleEvents,
  toDeliveryEvent,
} from './delivery-events';
export { DeliveryLookups } from './delivery-lookups';
export { FAILURE_WINDOW, watchFailedMessages } from './failed-message-events';
export { JOB_WINDOW, watchJobStatus, watchNewJobs } from './job-events';
export { pollForEvents } from './poll';
export { fingerprint, type PollState, type TriggerEvent, type Watcher } from './watcher';
