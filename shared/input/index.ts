export { isUnsafeKey } from './column-names';
export type { ContactRow } from './contact-row';
export { countryChoices, normalizePhone, splitRecipients } from './phone';
export { readSendTime } from './send-time';
export { type Encoding, measureText, type TextMeasure } from './text-length';
export { EMPTY_MAPPING, isBlank, NEVER_LEFT_EMPTY, readSwitch } from './values';
