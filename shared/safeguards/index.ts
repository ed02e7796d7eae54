import { allowedCountries } from './allowed-countries';
import { duplicates } from './duplicates';
import { maxRecipients } from './max-recipients';
import { maxSegments } from './max-segments';
import { mobileOnly } from './mobile-only';
import { optedOut } from './opted-out';
import type { Rule } from './rule';
import { sendTime } from './send-time';
import { sendingHours } from './sending-hours';
import { unsubscribedInList } from './unsubscribed-in-list';

/** In this order: duplicates are told by their final time, and only what is left is counted. */
export const RULES: Rule[] = [
  maxSegments,
  sendTime,
  allowedCountries,
  mobileOnly,
  unsubscribedInList,
  optedOut,
  sendingHours,
  duplicates,
  maxRecipients,
];
