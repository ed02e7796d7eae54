import { allowedCountries } from './allowed-countries';
import { doNotText } from './do-not-text';
import { duplicates } from './duplicates';
import { maxRecipients } from './max-recipients';
import { maxSegments } from './max-segments';
import { mobileOnly } from './mobile-only';
import type { Rule } from './rule';
import { sendTime } from './send-time';
import { sendingHours } from './sending-hours';
import { unsubscribedInList } from './unsubscribed-in-list';

/** In this order: duplicates are told by their final time, and only what is left is counted. */
export const RULES = {
  sendTime,
  doNotText,
  maxSegments,
  allowedCountries,
  mobileOnly,
  unsubscribedInList,
  sendingHours,
  duplicates,
  maxRecipients,
} satisfies Record<string, Rule>;
