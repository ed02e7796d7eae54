import { setUp } from '../../support/core';
import { contactsIn, countBy, LIST_ID, phone, times, writesIn } from '../../support/data';

const MOBILE = 'Mobile phone number';
// The sample list has crm-1 (Alex Example) with A.
const [A, C, D] = [6, 8, 9].map((digit) => `+6149157015${digit}`);
const ASK = { consentField: 'ok' };
const REMOVE = { ...ASK, removeWithoutConsent: true };
const STRICT = { strictChecks: true };

function world(usual) {
  const { client, sandbox, list } = setUp();
  const report = (records, more, options) =>
    client.syncContacts(
      records.map((fields) => ({
        listId: LIST_ID,
        defaultCountry: 'AU',
        ignoreUnknownFields: true,
        fields,
        ...more,
      })),
      { ...usual, ...options },
    );
  return {
    list,
    report,
    sync: async (...given) => (await report(...given)).results,
    writes: () => writesIn(sandbox),
    stored: (id = 'crm-1') => contactsIn(sandbox)[id],
  };
}
const statuses = (results) => results.map(({ status }) => status);
const people = (count, more) =>
  times(count, (i) => ({ custom_id: `c${i}`, phone: phone(i), ...more }));

describe.each([{}, STRICT])('with %j', (options) => {
  test.each(['', ' ', null, []])('a column that is %j in every row removes nobody', async (ok) => {
    const { sync, list } = world(options);
    await sync(people(200));

    for (const { warning } of await sync(people(200, { ok }), REMOVE))
      expect(warning).toContain('no row has a yes or a no in "ok"');
    expect(list.items).toHaveLength(204);
    expect(statuses(await sync(people(1, { ok }), REMOVE))).toEqual(['removed']);
  });

  describe.each([true, false])('Yes Means Do Not Text: %s', (invertConsent) => {
    const [yes, no] = [!invertConsent, invertConsent];
    test.each([
      [{ properties: { sms_flag: no }, data: { sms_flag: no } }, /twice/],
      [{ properties: { sms_flag: yes }, data: { sms_flag: yes } }, /twice/],
      [{ sms_flag: yes, fields: { 'SMS Flag': no } }, /twice/],
      [{ 'SMS Flag': yes, smsFlag: no }, /twice/],
      [{ error: 'Too many requests' }, /error/],
      [{ sms_flag: '', error: { code: 429 } }, /error/],
      [{ sms_flag: yes, errors: ['timeout'] }, /error/],
      [{ body: { errorMessage: 'timeout' } }, /error/],
      [{ sms_flg: no }, /no field named/],
      [{ SMS_Flag__c: no }, /no field named/],
      [{ preferences: { sms_flag: no } }, /no field named/],
    ])('%j adds nobody, and removes nobody', async (fields, words) => {
      const { sync, list } = world(options);
      const results = await sync(
        [
          { phone: C, ...fields },
          { phone: A, ...fields },
          { phone: D, sms_flag: yes, error: null },
        ],
        { ...REMOVE, consentField: 'sms_flag', invertConsent },
      );
      expect(statuses(results)).toEqual(['skipped', 'skipped', 'created']);
      expect(results[0].reason).toMatch(words);
      expect([A, C].map((number) => !!list.itemWithPhone(number))).toEqual([true, false]);
    });
  });

  test('a path that fits two fields adds nobody', async () => {
    const record = { phone: C, consent: { SMS: true, Sms: false } };
    const [{ reason }] = await world(options).sync([record], { consentField: 'consent.sms' });
    expect(reason).toContain('twice');
  });

  describe("another person's answer", () => {
    test.each([
      ['ok', (ok) => ({ contact: { first_name: 'Bob', phone: D, ok } })],
      ['ok', (ok) => ({ member: { cell: '0491 570 159', ok } })],
      ['ok', (ok) => ({ data: { phone: D, ok } })],
      ['ok', (ok) => ({ first_name: 'Alex', contact: { first_name: 'Bob', ok } })],
      ['ok', (ok) => ({ first_name: 'Alex', contact: { first_name: 'Bob', phones: [A, C], ok } })],
      ['contact.ok', (ok) => ({ contact: { phones: [{ value: D }], ok } })],
      ['kin[0].consent.ok', (ok) => ({ kin: [{ mobile: D, consent: { ok } }] })],
    ])('in %s neither adds nor removes (%#)', async (consentField, group) => {
      const { sync, writes } = world(options);
      const results = await sync(
        [
          { custom_id: 'crm-1', phone: A, ...group(false) },
          { phone: C, ...group(true) },
        ],
        { ...REMOVE, consentField },
      );
      for (const { reason } of results) expect(reason).toContain("someone else's answer");
      expect(writes()).toEqual([]);
    });

    test('removes nobody through an ID alone', async () => {
      const { sync, writes } = world(options);
      await sync([{ custom_id: 'crm-1', contact: { phone: D, ok: false } }], REMOVE);
      await sync([{ custom_id: 'crm-1', contact: { ok: false } }], REMOVE);
      await sync([{ ok: false, contact: { phone: A } }], REMOVE);
      expect(writes()).toEqual([]);
    });

    test("does not outweigh a person's own", async () => {
      const bob = (ok) => ({ contact: { first_name: 'Bob', phone: D, ok } });
      const records = [
        { phone: C, ok: true, ...bob(false) },
        { body: { mobile: A, ok: false, ...bob(true) } },
      ];
      expect(statuses(await world(options).sync(records, REMOVE))).toEqual(['created', 'removed']);
    });

    test.each([
      [(number, ok) => ({ customer: { phone: number, ok } }), 'ok'],
      [(number, ok) => ({ phone: number, customer: { mobile: number, ok } }), 'ok'],
      [(number, ok) => ({ phone: number, customer: { ok } }), 'customer.ok'],
      [(number, ok) => ({ phone: number, fields: { 'Work Phone': D, ok } }), 'ok'],
    ])('is not one that stands with their number, or is named (%#)', async (make, consentField) => {
      expect(
        await world(options).sync([make(C, true), make(A, false)], { ...REMOVE, consentField }),
      ).toMatchObject([{ status: 'created', warning: null }, { status: 'removed' }]);
    });
  });

  test.each([
    [{ first_name: 'Alexandra', last_name: 'Other' }, 'skipped'],
    [{ first_name: 'Alexandra' }, 'skipped'],
    [{ first_name: 'Al', last_name: 'Example' }, 'skipped'],
    [{ first_name: 'Alex', last_name: 'Other' }, 'skipped'],
    [{ last_name: 'Other' }, 'skipped'],
    [{ Surname: 'Examples' }, 'skipped'],
    [{ name: 'Alex Other' }, 'skipped'],
    [{ first_name: 'Alex', 'Full Name': 'Alex Other' }, 'skipped'],
    [{ name: 'Alex Example Jr' }, 'skipped'],
    [{ first_name: ' ALEX', last_name: 'Éxample' }, 'removed'],
    [{ name: 'Example, Alex' }, 'removed'],
    [{ last_name: 'Example' }, 'removed'],
  ])("a no with Alex Example's number and %j is %s", async (name, status) => {
    const [result] = await world(options).sync([{ phone: A, ...name, ok: 'no' }], REMOVE);
    expect(result.status).toBe(status);
    expect(/another name/.test(result.warning)).toBe(status === 'skipped');
  });

  test.each([
    [
      { first_name: 'John', last_name: 'Smith' },
      { first_name: 'John', last_name: 'Wu' },
    ],
    [{ name: 'John Smith' }, { name: 'John Wu' }],
    [{ name: 'John Smith' }, { given_name: 'John', family_name: 'Wu' }],
    [{ first_name: 'John' }, { first_name: 'Johnny' }],
  ])('one ID on %j and %j rejects both', async (one, other) => {
    const { sync, writes } = world(options);
    const records = [
      { custom_id: 7, phone: C, ...one },
      { custom_id: 7, phone: D, ...other },
    ];
    expect(statuses(await sync(records))).toEqual(['rejected', 'rejected']);
    expect(writes()).toEqual([]);
  });

  test("a namesake's number is not taken", async () => {
    const contact = { first_name: 'John', last_name: 'Wu', phone: D };
    const records = [{ first_name: 'John', last_name: 'Smith', contact }];
    expect(statuses(await world(options).sync(records))).toEqual(['rejected']);
  });

  test('a row that changes both a name and a number says so', async () => {
    expect(
      await world(options).sync([{ custom_id: 'crm-1', phone: C, last_name: 'Wu' }]),
    ).toMatchObject([
      { status: 'updated', warning: expect.stringContaining('both the name and the number') },
    ]);
  });

  describe('a stored number', () => {
    test.each([
      [{ contact: { name: 'Mary Smith', type: 'emergency', phone: D } }, {}],
      [{ contact: { first_name: 'Mary', phone: D } }, {}],
      [{ contact: { first_name: 'Mary', phone: D } }, { phoneField: 'phone' }],
      [{ body: { person: { [MOBILE]: D, last_name: 'Smith' } } }, {}],
    ])('is not replaced from %j, with %j', async (fields, more) => {
      const { sync, stored } = world(options);
      const [{ warning }] = await sync([{ custom_id: 'crm-1', ...fields }], more);
      expect(warning).toMatch(/stored number was kept.*Phone Number Field/);
      expect(stored()).toMatchObject({ [MOBILE]: A, 'First Name': 'Alex', 'Last Name': 'Example' });
    });

    test("is not replaced through a relative's ID", async () => {
      const { sync, writes } = world(options);
      await sync([{ phone: D, contact: { id: 'crm-1', phone: A } }], { customIdField: 'id' });
      expect(writes()).toEqual([]);
    });

    test.each([
      [{ id: 'crm-1', properties: { mobilephone: D } }, {}],
      [{ id: 'crm-1', contact: { phone: D } }, { phoneField: 'contact.phone' }],
      [{ id: 'crm-1', Telephone: D, customer: { mobile: D } }, {}],
      [{ contact: { id: 'crm-1', phone: D } }, {}],
    ])('is replaced from %j, with %j', async (record, more) => {
      const { sync, stored } = world(options);
      await sync([record], { customIdField: 'id', ...more });
      expect(stored()[MOBILE]).toBe(D);
    });
  });

  test.each([
    { mobile: false, phone: C, first_name: false },
    { [MOBILE]: false, phone: C, first_name: 'False' },
    { properties: { mobile: false, phone: C, firstname: { value: false } } },
  ])('for a name or a number, false is blank: %j', async (record) => {
    const { sync, stored } = world(options);
    const [{ customId }] = await sync([record, { mobile: A, first_name: false }]);
    expect(stored(customId)).toMatchObject({ [MOBILE]: C, 'First Name': null });
    expect(stored()['First Name']).toBe('Alex');
  });
});

test.each([
  [{ phone: C, customer: { ok: true } }, /"customer.ok".*set Consent Field/],
  [{ ok: true, customer: { phone: C } }, /"customer.phone".*set Phone Number Field/],
])('%j is added with a warning, and refused with Strict Checks', async (record, words) => {
  const said = expect.stringMatching(words);
  expect(await world().sync([record], ASK)).toMatchObject([{ status: 'created', warning: said }]);
  expect(await world(STRICT).sync([record], ASK)).toMatchObject([
    { status: 'rejected', reason: said },
  ]);
});

test.each([
  [{}, null],
  [STRICT, 'Wren'],
])('with %j, a flat given_name gives %j', async (options, name) => {
  const { sync, stored } = world(options);
  const [{ customId }] = await sync([{ given_name: 'Wren', phone_number: C }]);
  expect(stored(customId)['First Name']).toBe(name);
});

test.each(['consentField', 'maxRemovals'])('Strict Checks refuse an empty %s', async (key) => {
  const sync = (options) => world(options).sync([{ phone: C, ok: true }], { ...REMOVE, [key]: '' });
  expect((await sync(STRICT))[0].reason).toContain('left empty');
  expect(statuses(await sync())).toEqual(['created']);
});

describe("an app's own words", () => {
  const WORDS = { yesValues: 'active, Permanent', noValues: 'inactive' };
  test.each([
    ['active', {}, 'skipped', 'skipped'],
    [' ACTIVE', WORDS, 'created', 'unchanged'],
    ['permanent', WORDS, 'created', 'unchanged'],
    ['inactive', WORDS, 'skipped', 'removed'],
    ['paused', WORDS, 'skipped', 'skipped'],
    [1, { yesValues: 2 }, 'skipped', 'skipped'],
    [1, { noValues: [1] }, 'skipped', 'removed'],
    ['active', { ...WORDS, invertConsent: true }, 'skipped', 'removed'],
    ['No', { yesValues: "No, I don't mind" }, 'rejected', 'rejected'],
    ['No', { yesValues: "No I don't mind" }, 'skipped', 'removed'],
    ["No, I don't mind", { yesValues: "No I don't mind" }, 'created', 'unchanged'],
    ['No, thanks', { noValues: 'No, thanks' }, 'skipped', 'removed'],
    ['active', { ...WORDS, noValues: 'active' }, 'rejected', 'rejected'],
  ])('%j with %j: a newcomer is %s, and a contact %s', async (ok, more, ...expected) => {
    const results = await world().sync(
      [
        { phone: C, ok },
        { phone: A, ok },
      ],
      { ...REMOVE, ...more },
    );
    expect(statuses(results)).toEqual(expected);
  });
});

describe('Max Removals', () => {
  const LIMIT = { ...REMOVE, maxRemovals: 3 };
  const newcomer = { phone: C, ok: true };

  test.each([
    [true, 'would_create'],
    [false, 'created'],
  ])('removes nobody, does the rest and fails (preview: %s)', async (dryRun, status) => {
    const { report, sync, list } = world();
    await sync(people(4));
    const { results, problem } = await report([...people(4, { ok: false }), newcomer], LIMIT, {
      dryRun,
      stopOnError: true,
    });

    expect(countBy(results, 'status')).toEqual({ not_done: 4, [status]: 1 });
    expect(problem.message).toMatch(/Max Removals: .*raise the limit from 3 to 4/);
    expect(list.items).toHaveLength(dryRun ? 8 : 9);
  });

  test('fails a retry too, whose only answers were saved by the first try', async () => {
    const { report, sync } = world();
    await sync(people(4));
    const options = { journal: {} };
    for (let tries = 0; tries < 2; tries++) {
      const { problem } = await report([...people(4, { ok: '' }), newcomer], LIMIT, options);
      expect(problem.message).toContain('Max Removals');
    }
  });

  test('counts contacts that would go, not rows', async () => {
    const { sync, list } = world();
    await sync(people(4));
    list.item('c3').unsubscribed = true;
    const results = await sync([...people(9, { ok: false }), ...people(3, { ok: false })], LIMIT);
    expect(countBy(results, 'status')).toEqual({ removed: 6, skipped: 6 });
  });
});

describe("one row's fault is that row's", () => {
  const nested = (depth) => times(depth, () => 0).reduce((body) => ({ body }), { phone: D });
  const loop = { phone: D };
  loop.self = loop;
  const crowd = (count) => ({ people: times(count, (i) => ({ name: 'Kim', phone: phone(i) })) });
  const phones = (count) =>
    Object.fromEntries(times(count, (i) => [`Phone ${i} - Value`, phone(i)]));

  test.each([
    ['an array of people', () => crowd(50), /many people.*Split Out/],
    ['a huge array', () => crowd(40_000), /more than 100,000 values.*Split Out/],
    ['800 numbers', () => phones(800), /more than 100 fields.*Phone Number Field/],
    ['endless groups', () => nested(20_000), /more than 50 deep/],
    ['the same as JSON text', () => ({ data: JSON.stringify(nested(60)) }), /more than 50 deep/],
    ['a loop', () => loop, /more than 50 deep/],
    ['an endless name', () => ({ ['x'.repeat(6_000)]: 1 }), /field name of more than/],
    [
      'a value that throws',
      () => ({
        get phone() {
          throw new Error('gone');
        },
      }),
      /gone/,
    ],
  ])('%s', async (_, make, words) => {
    const results = await world().sync([{ phone: C }, make(), { phone: A }]);
    expect(results).toMatchObject([
      { status: 'created' },
      { reason: expect.stringMatching(words) },
      { status: 'unchanged' },
    ]);
  });

  test('two spellings of one number are one contact', async () => {
    const records = ['+5491123456789', '+541123456789', C].map((number) => ({ phone: number }));
    expect(statuses(await world().sync(records))).toEqual(['created', 'unchanged', 'created']);
  });
});

test('a no under another ID removes nobody, and says who stays', async () => {
  const { sync, stored } = world();
  const [{ warning }] = await sync([{ custom_id: 'merged-9', phone: A, ok: 'no' }], REMOVE);
  expect(warning).toMatch(/"crm-1" has this number, so campaigns/);
  expect(stored()).toBeDefined();
});

test.each([
  { answers: [{ label: 'Size', value: 'L', type: { toString: 1 } }] },
  { answers: [{ label: 'Size', value: 'a', options: [{ id: { toString: 1 }, text: 'L' }] }] },
])('a group that has a field named toString does not stop %j', async (more) => {
  expect(statuses(await world().sync([{ phone: C, ...more }]))).toEqual(['created']);
});
