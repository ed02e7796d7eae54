import { defineApp, version as platformVersion } from 'zapier-platform-core';
import { authentication } from './authentication';
import { accountCreates } from './creates/account';
import { campaignCreates } from './creates/campaigns';
import { contactCreates, createContactIfNew } from './creates/contacts';
import { doNotTextCreates, findDoNotText } from './creates/do-not-text';
import { sendFollowUpsStep } from './creates/follow-ups';
import { listCreates } from './creates/lists';
import { upsertContacts } from './creates/many-contacts';
import { sendRemindersStep } from './creates/reminders';
import { smsCreates } from './creates/sms';
import { version } from './package.json';
import { contactSearches, findContactByPhone } from './searches/contacts';
import { recordSearches } from './searches/records';
import { deliveryTriggers } from './triggers/delivery';
import { dropdownTriggers } from './triggers/dropdowns';
import { pollingTriggers } from './triggers/polling';

const byKey = <T extends { key: string }>(steps: T[]): Record<string, T> =>
  Object.fromEntries(steps.map((step) => [step.key, step]));

export const app = defineApp({
  version,
  platformVersion,
  // Cleaning would drop empty line items in silence, and hide a blank that is meant to erase.
  flags: { cleanInputData: false },
  authentication,
  triggers: byKey([...pollingTriggers, ...deliveryTriggers, ...dropdownTriggers]),
  creates: byKey([
    ...smsCreates,
    sendRemindersStep,
    sendFollowUpsStep,
    ...contactCreates,
    createContactIfNew,
    upsertContacts,
    ...doNotTextCreates,
    ...campaignCreates,
    ...listCreates,
    ...accountCreates,
  ]),
  searches: byKey([...contactSearches, ...recordSearches, findDoNotText]),
  searchOrCreates: byKey([
    {
      key: findContactByPhone.key,
      display: {
        label: 'Find or Create Contact',
        description:
          'Finds the contact with a phone number in a list, and adds it if it is not there.',
      },
      search: findContactByPhone.key,
      create: createContactIfNew.key,
    },
  ]),
});
