import fc from 'fast-check';
import { setUp } from '../../support/core';
import { phone, times, writesIn } from '../../support/data';
import { runs } from '../../support/long-runs';

// An invented population is synced into three lists. The oracle knows whom each row and each
// contact stands for, and judges by the sandbox's lists alone.

// Neighbours may share a number. Some share a first name or a surname, or the start of one.
const NAMES = ['Ada', 'Ada', 'Adam', 'Dee', 'Dee', 'Fay'];
const SURNAMES = ['Ito', 'Wu', 'Wu', 'Ng', 'Ngata', 'Ngata'];
const LISTS = 3;
const SAVED = /^(created|updated|unchanged)$/;
const RUNS = runs(100);

const oftenFirst = (usual, ...others) =>
  fc.oneof({ weight: 2, arbitrary: fc.constant(usual) }, fc.constantFrom(...others));

const anyPerson = fc.record({
  /** How each list holds them before the run. */
  heldAs: fc.array(oftenFirst('own ID', 'generated ID', 'absent', 'absent'), {
    minLength: LISTS,
    maxLength: LISTS,
  }),
  sharesNumber: oftenFirst(false, false, true),
  hasMoved: oftenFirst(false, false, true),
  hasOptedOut: oftenFirst(false, false, false, true),
});

const anyRow = fc.record({
  who: fc.nat(NAMES.length - 1),
  list: fc.nat(LISTS - 1),
  id: oftenFirst('own', '', 0, -1, 'guest', '#N/A', '1.23457E+17'),
  consent: oftenFirst(
    'yes',
    'no',
    'no',
    'blank',
    'null group',
    'yes, misspelt',
    'unclear',
    'twice',
    'error',
  ),
  shape: fc.constantFrom(
    'flat',
    'flat',
    'wrapped',
    'mother',
    'contact',
    'guest',
    'order',
    'none',
    'relative',
    'relative',
  ),
  /** The answer that a relative gives in their own group. */
  relativeAgrees: fc.boolean(),
  /** Whose number is nested in the record. */
  other: fc.nat(NAMES.length - 1),
});

const anyStory = fc.record({
  people: fc.array(anyPerson, { minLength: NAMES.length, maxLength: NAMES.length }),
  rows: fc.array(anyRow, { minLength: 1, maxLength: 12, size: 'max' }),
  settings: oftenFirst({}, {}, { consentField: 'consent.text' }, { customIdField: 'idd' }),
  isInverted: fc.boolean(),
  /** Whether the answer is at `sms`, which a relative's group has too, or at `consent.sms`. */
  isBare: fc.boolean(),
  /** A broken look-up left every answer blank. */
  isBlanked: oftenFirst(false, false, false, true),
  strictChecks: fc.boolean(),
});

function answerOf({ isInverted, isBare }, consent) {
  const [yes, no] = [!isInverted, isInverted];
  const fields = {
    yes: { sms: yes },
    no: { sms: no },
    blank: { sms: '' },
    'null group': null,
    'yes, misspelt': { smss: yes },
    unclear: { sms: 'pending' },
    twice: { SMS: yes, Sms: no },
    error: { error: 'Too many requests' },
  }[consent];
  return isBare ? fields : { consent: fields };
}

/** A box that is left blank says no to texts, or no to "Do Not Text". */
const AGREES = { false: /^yes$/, true: /^(yes|blank|null group)$/ };
const DECLINES = { false: /^(no|blank|null group)$/, true: /^no$/ };

const oldNumber = (people, who) => phone(people[who].sharesNumber && who > 0 ? who - 1 : who);
const numberOf = (people, who) => (people[who].hasMoved ? phone(50 + who) : oldNumber(people, who));

function recordOf(story, { who, id, consent, shape, other, relativeAgrees }) {
  const [own, theirs] = [numberOf(story.people, who), numberOf(story.people, other)];
  const [name, theirName] = [who, other].map((one) => ({
    first_name: NAMES[one],
    last_name: SURNAMES[one],
  }));
  const sms = story.isBlanked ? '' : relativeAgrees !== story.isInverted;
  const shapes = {
    flat: { ...name, phone: own },
    wrapped: { properties: { firstname: NAMES[who], lastname: SURNAMES[who], mobilephone: own } },
    mother: { ...name, Telephone: own, contact: { relation: 'mother', mobile: theirs } },
    contact: { ...name, contact: { ...theirName, mobile: theirs } },
    guest: { body: { ...name, phone: own, guest_name: NAMES[other], guest_mobile: theirs } },
    order: { ...name, phone: '', shipping: { ...theirName, phone: theirs } },
    none: name,
    relative: {
      ...name,
      phone: own,
      ...(who !== other && { contact: { ...theirName, phone: theirs, sms } }),
    },
  };
  return { id: id === 'own' ? `p${who}` : id, ...answerOf(story, consent), ...shapes[shape] };
}

function populate({ store }, people) {
  const whoIs = new Map();
  const lists = times(LISTS, (index) => {
    const list = store.addList(`List ${index}`);
    const name = { name: 'First Name', type: 'text', isRequired: false, defaultValue: null };
    const surname = { ...name, name: 'Last Name' };
    list.columns.push(name, surname);
    for (const [who, { heldAs, hasOptedOut }] of people.entries()) {
      if (heldAs[index] === 'absent' || list.itemWithPhone(oldNumber(people, who))) continue;
      const values = new Map([
        [list.mobile, oldNumber(people, who)],
        [name, NAMES[who]],
        [surname, SURNAMES[who]],
      ]);
      const item = list.add(values, heldAs[index] === 'own ID' ? `p${who}` : undefined);
      item.unsubscribed = hasOptedOut && index === 0;
      whoIs.set(item.id, who);
    }
    return list;
  });
  return { lists, whoIs };
}

const snapshot = (lists) =>
  lists.flatMap((list, index) =>
    list.items.map((item) => ({
      list: index,
      id: item.id,
      number: list.phoneOf(item),
      name: list.row(item)['First Name'],
      surname: list.row(item)['Last Name'],
      hasOptedOut: item.unsubscribed,
    })),
  );

const contactIn = (contacts, list, id) =>
  contacts.find((contact) => contact.list === list && contact.id === id);

function expectStatusesTrue(rows, results, before, after) {
  for (const [index, { status, customId, warning }] of results.entries()) {
    const { list } = rows[index];
    const [was, is] = [before, after].map((contacts) => contactIn(contacts, list, customId));
    if (status === 'created') expect(was).toBeUndefined();
    if (status === 'updated') expect(is).not.toEqual(was);
    // Rows for one contact are applied in order, so the last one tells its number.
    const last = results.findLast(
      (other, at) =>
        rows[at].list === list && other.customId === customId && SAVED.test(other.status),
    );
    if (SAVED.test(status)) expect(is?.number).toBe(last.phoneNumber);
    if (status === 'removed') expect([was?.id, is]).toEqual([customId, undefined]);
    if (warning?.includes('is in the list')) expect(is).toBeDefined();
  }
  // Nothing happens that no row reports.
  const reported = (id, ...statuses) =>
    results.some((result) => result.customId === id && statuses.includes(result.status));
  for (const was of before) {
    const is = contactIn(after, was.list, was.id);
    if (!is) expect(reported(was.id, 'removed')).toBe(true);
    else if (!reported(was.id, 'updated')) expect(is).toEqual(was);
  }
  for (const { list, id } of after)
    expect(Boolean(contactIn(before, list, id)) || reported(id, 'created')).toBe(true);
}

test(
  'a sync harms nobody, says what is true, is foretold by its preview, and settles',
  async () => {
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(anyStory, async (story) => {
        const { people, settings, isInverted, isBlanked, strictChecks } = story;
        const rows = story.rows.map((row) => (isBlanked ? { ...row, consent: 'blank' } : row));
        const { client, sandbox } = setUp();
        const { lists, whoIs } = populate(sandbox, people);
        const input = rows.map((row) => ({
          listId: lists[row.list].id,
          fields: recordOf(story, row),
          ignoreUnknownFields: true,
          customIdField: 'id',
          consentField: story.isBare ? 'sms' : 'consent.sms',
          invertConsent: isInverted,
          removeWithoutConsent: true,
          ...settings,
        }));
        const sync = async (options) =>
          (await client.syncContacts(input, { ...options, strictChecks })).results;
        const before = snapshot(lists);

        const preview = await sync({ dryRun: true });
        expect(writesIn(sandbox)).toEqual([]);
        const results = await sync();
        const after = snapshot(lists);
        for (const { status } of results) seen.add(status);

        expect(preview.map(({ status }) => status.replace(/^would_(.*)/, '$1d'))).toEqual(
          results.map(({ status }) => status),
        );
        expectStatusesTrue(rows, results, before, after);

        const said = (who, answers) =>
          rows.some((row) => row.who === who && answers[isInverted].test(row.consent));
        for (const { list, id, number, name, surname } of after) {
          const named = NAMES.findIndex((first, at) => first === name && SURNAMES[at] === surname);
          const who = whoIs.get(id) ?? (/^p\d$/.test(id) ? Number(id[1]) : named);
          expect([oldNumber(people, who), numberOf(people, who)]).toContain(number);
          if (!contactIn(before, list, id)) expect(said(who, AGREES)).toBe(true);
        }
        for (const { list, id, hasOptedOut } of before) {
          if (contactIn(after, list, id)) continue;
          expect(said(whoIs.get(id), DECLINES)).toBe(true);
          expect(isBlanked && rows.length > 1).toBe(false);
          expect(hasOptedOut).toBe(false);
        }
        // An empty group holds no "Do Not Text" under any name, so it can't show a mistyped one.
        const hasOnlyEmptyGroups = ({ list }) =>
          rows.every((row) => row.list !== list || row.consent === 'null group');
        const hidesSlip = isInverted && rows.some(hasOnlyEmptyGroups);
        if (settings.customIdField || (settings.consentField && !hidesSlip))
          expect(after).toEqual(before);

        // A row that was refused a number may get it once its holder has left or moved.
        const freed = before.filter(({ list, id, number }) => {
          return contactIn(after, list, id)?.number !== number;
        });
        const wasInTheWay = rows.some(({ who, list }) =>
          freed.some(
            (old) =>
              old.list === list &&
              old.number === numberOf(people, who) &&
              whoIs.get(old.id) !== who,
          ),
        );
        await sync();
        if (!wasInTheWay) expect(snapshot(lists)).toEqual(after);
      }),
      { seed: 18, numRuns: RUNS },
    );
    expect([...seen].sort().join(' ')).toBe('created rejected removed skipped unchanged updated');
  },
  RUNS * 1000,
);
