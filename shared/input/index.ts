export { isUnsafeKey } from './column-names';
export { countryChoices, normalizePhone, splitRecipients } from './phone';
export { isBlankRecord } from './record/blank';
export type { ContactRow } from './record/types';
export { readSendTime, showTime } from './send-time';
export { type Encoding, measureText, type TextMeasure } from './text-length';
export { EMPTY_MAPPING, isBlank, readSwitch } from './values';
