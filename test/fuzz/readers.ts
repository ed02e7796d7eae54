// Each reader, with good values to start from. `names` are for fields, with # for a serial number.

import { SentlyPlusError } from '../../shared/errors';
import { foldName } from '../../shared/input/column-names';
import { readStatusWords } from '../../shared/input/booking-status';
import { readRowId, readThingName, standsForNoId } from '../../shared/input/custom-id';
import { isStop, readFollowUps } from '../../shared/input/follow-ups';
import { readHours } from '../../shared/input/hours';
import { settleGaps, TextWithGaps } from '../../shared/input/gaps';
import { replaceLookalikes } from '../../shared/input/lookalikes';
import { resolveMergeTags } from '../../shared/input/merge-tags';
import { readCountry, readPhone, splitRecipients } from '../../shared/input/phone';
import { readAskedTime, readEventTime } from '../../shared/input/send-time';
import { readAnniversary } from '../../shared/input/send-time/anniversary';
import { readDuration } from '../../shared/input/send-time/duration';
import { readTimeZone } from '../../shared/input/send-time/zones';
import * as slips from '../../shared/input/slips';
import { readStates } from '../../shared/input/state';
import { measureText } from '../../shared/input/text-length';
import { ifReadable, readName, readNumber, readSwitch, whyBroken } from '../../shared/input/values';
import { LIMITS } from '../../shared/limits';
import { Policy } from '../../shared/run/policy';
import { gapFinder } from '../../zapier/common/mappings';
import { NOW, setUp } from '../support/core';

const [A, C] = ['+61491570156', '0491 570 158'];
const PHONE_NAMES = ['Phone # - Value', 'phone#', 'label#', 'mobile_#', 'Field #'];

const CELL_READERS = [
  readName,
  readNumber,
  readSwitch,
  readRowId,
  readStates,
  readStatusWords,
  readThingName,
  readCountry,
  readTimeZone,
];
const TEXT_READERS = [
  whyBroken,
  foldName,
  standsForNoId,
  measureText,
  (text) => resolveMergeTags(text, [{ name: 'Name' }], new Policy({}).weighing()),
];

/** A sync reports a row's error as its reason, so a crash shows only in the engine's wording. */
const ENGINE_ERROR =
  /Cannot (?:read|convert|destructure|use)|is not (?:a function|iterable)|call stack|Invalid (?:regular|string|array|time)|URI malformed|serialize a BigInt/;

async function syncRecord(fields, isStrict, variant) {
  const { client, list } = setUp();
  const named = [
    {},
    { consentField: 'ok', removeWithoutConsent: true },
    { consentField: 'ok', invertConsent: true },
    { phoneField: 'phone', customIdField: 'custom_id' },
  ][variant];
  const row = {
    listId: list.id,
    fields,
    defaultCountry: 'AU',
    ignoreUnknownFields: true,
    ...named,
  };
  let reason;
  try {
    reason = (await client.syncContacts([row], { strictChecks: isStrict })).results[0].reason;
  } catch (error) {
    if (!(error instanceof SentlyPlusError)) throw error;
    reason = error.message;
  }
  if (ENGINE_ERROR.test(reason ?? '')) throw new Error(reason);
}

export const READERS = {
  phone: {
    good: [
      A,
      `Mobile: ${C}, Work: (02) 5550 1234`,
      `${A}; ${C}\n0061 491 570 159`,
      '6.1491570156E10',
      [A, C],
      { country: 'AU', area: '0491', phone: '570158' },
      [{ label: 'mobile', value: C, primary: true }],
      `[{"label":"mobile","value":"${A}"}]`,
    ],
    names: PHONE_NAMES,
    read(value, strictChecks) {
      for (const to of splitRecipients(value, new Policy({ strictChecks }).weighing()))
        ifReadable(() => readPhone(to, { defaultCountry: 'AU' }));
    },
  },
  time: {
    good: [
      '2027-01-15T09:00:00+11:00',
      'Friday, January 15, 2027 2:00 - 3:00pm (Pacific Time - US & Canada)',
      'Fri Jan 15 2027 09:00:00 GMT+1100 (Australian Eastern Daylight Time)',
      '15.01.27 um 9 Uhr',
      '46402.375',
      '17 May',
      '2027/1/14 下午7:47',
      '14/01/27 18.00 AEDT',
      'in twenty-two hours',
      { month: 2, day: 29 },
      'DTSTART;TZID=Australia/Perth:20270115T110000',
      { dateTime: '2027-01-15T03:00:00.0000000', timeZone: 'Pacific Standard Time' },
      { start: '2027-01-15', end: '2027-01-16', time_zone: 'Asia/Tokyo' },
    ],
    names: ['date#', 'Field #'],
    read(value, strictChecks) {
      const onDoubt = new Policy({ strictChecks }).weighing(() => {});
      const settings = { now: NOW, timeZone: 'Australia/Sydney', onDoubt };
      ifReadable(() => readAskedTime(value, settings));
      ifReadable(() => readEventTime(value, settings));
      ifReadable(() => readAnniversary(value, settings));
    },
  },
  duration: {
    good: [
      '1 week, 2 days and 3 mins',
      '1.5h',
      'two days and forty five minutes',
      'a day before',
      '09:00-20:00',
      '9am to 8 p.m.',
      'Mon-Wed, Fri 09:00-12:00 and 2pm-6pm; Sun closed',
      [{ after: '1 day', message: 'Hi' }],
    ],
    names: ['Field #'],
    read(value) {
      ifReadable(() => readDuration(value, 'How Long Before'));
      ifReadable(() => readHours(value));
      ifReadable(() => readFollowUps(value, 'Follow-Ups'));
      ifReadable(() => isStop(value, 'Stop When'));
    },
  },
  cell: {
    good: ['First Name', '1.234,50', '="1001"', 'Australia (+61)', 'Hi *|Name|*, {{ a.b }} é 👍🏽'],
    names: ['Field #'],
    read(value) {
      for (const read of CELL_READERS) ifReadable(() => read(value, 'Cell'));
      if (typeof value !== 'string') return;
      for (const read of TEXT_READERS) ifReadable(() => read(value));
    },
  },
  words: {
    good: [
      'Fern Cafe: Hi , it’s 21°C 🎉 – reply YES or text STOP to 1300 555 010',
      '```json\n{"text": "Booked.\\nSee you"}\n```',
      'We open at 9am【4:0†source】 %0a [Appointment link] @contact.fields.name {{ $json.a }}',
    ],
    names: ['Field #'],
    read(value, isStrict) {
      // The readers of words never get more.
      if (typeof value !== 'string' || value.length > LIMITS.textLength) return;
      const { messageWarning, doubtsAboutWords, asksForReply, costOfCharacters } = slips;
      for (const read of [messageWarning, doubtsAboutWords, asksForReply, replaceLookalikes])
        read(value);
      costOfCharacters(value, isStrict);
      const gap = { field: 'name', at: value.length, typedBefore: value };
      settleGaps(new TextWithGaps(value, [gap]), 'send', () => {});
      gapFinder({ message: 'Fern Cafe: Hi {{1__a}}, {{1__b}} {{1__c}}{{1__d}}' }, 'message')(value);
    },
  },
  record: {
    good: [
      { custom_id: 'crm-1', phone: A, first_name: 'Alex', last_name: 'Example', ok: 'no' },
      { 'Mobile Number': C, 'First Name': 'Wren', Visits: '1,234.5', Country: 'AU', ok: 'yes' },
      { id: 7, contact: { name: 'Wren Hallow', phones: [{ type: 'mobile', value: C }] }, ok: true },
      { properties: { phone: { value: C }, firstname: { value: 'Wren' } }, notes: 'Rang twice' },
      { answers: [{ label: 'Phone', value: C }], 'Phone 1 - Type': 'Mobile', 'Phone 1 - Value': A },
    ],
    names: [...PHONE_NAMES, 'contact #', 'Phone # - Type', 'first_name_#', 'opt_out_#', 'id#'],
    read: syncRecord,
  },
};
