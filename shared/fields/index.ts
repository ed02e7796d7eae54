export * from './campaigns';
export * from './changes';
export * from './common';
export * from './contacts';
export {
  choicesOf,
  type Field,
  fieldsIn,
  type Form,
  fullLabel,
  type Group,
  isSafeguard,
  type Look,
  needsList,
  omit,
  pick,
  type Row,
  rowOf,
  SAFEGUARD_GROUPS,
  type Source,
} from './define';
export * from './delivery';
export * from './do-not-text';
export * from './follow-ups';
export { type Purpose, WITH_LINK } from './purpose';
export * from './reminders';
export { readBookingsReadAt } from '../released-readers';
export * from './records';
export * from './repeats';
export * from './safeguards';
export * from './send';
export * from './triggers';
