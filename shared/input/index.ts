export { isUnsafeKey } from './column-names';
export { countryChoices, normalizePhone, splitRecipients } from './phone';
export { readSendTime, showTime } from './send-time';
export { type Encoding, measureText, type TextMeasure } from './text-length';
export { EMPTY_MAPPING, EMPTY_PART, isBlank, readSwitch } from './values';
