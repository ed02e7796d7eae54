import {
  actions,
  fields,
  InputError,
  previewSend,
  runRows,
  startRun,
} from 'sentlyplus-core/hosted';
import { NOW, setUp } from '../../support/core';
import { phone, writesIn } from '../../support/data';
import { KIM, SAM, withSends } from '../../support/sends';
import { DAY, HOUR, statusesOf } from '../../support/simulated-host';

const outcomesOf = ({ results }) =>
  results.map(({ status, reasonCode }) => `${status} ${reasonCode}`);
const stop = ({ act }, phoneNumber) => act(actions.addToDoNotText, { phoneNumber });

/** What a sheet or a failed expression can do to one row. */
const FAULTS = {
  'an empty message': [{ message: '' }, 'bad_message'],
  'a broken formula': [{ message: '#N/A' }, 'bad_message'],
  'a failed expression': [
    { message: new InputError('Message', 'the expression failed.') },
    'bad_value',
  ],
  'a time that is no time': [{ sendAt: 'soon' }, 'bad_time'],
  'an unknown sender': [{ sender: 'Nobody' }, 'not_found'],
  'an unreadable option': [{ skipOptedOut: 'perhaps' }, 'bad_value'],
  'a bad callback URL': [{ callbackUrl: 'my hook' }, 'bad_value'],
};

describe.each(Object.entries(FAULTS))('a row with %s', (_, [fault, code]) => {
  const row = { to: SAM, sendOnceKey: 'order-7' };

  test('fails by itself, and so does its error', async () => {
    const { results, problem } = await withSends().send('text', { ...row, ...fault });
    expect([results[0].reasonCode, problem.reasonCode]).toEqual([code, code]);
  });

  test('is skipped for a no, and stops nobody else', async () => {
    const world = withSends();
    await stop(world, SAM);
    const rows = [{ ...row, ...fault }, { to: KIM }];
    const report = await world.send('text', rows, { stopOnError: true });
    expect(outcomesOf(report)).toEqual(['skipped do_not_text', 'sent null']);
    expect(world.texted()).toEqual([KIM]);
  });

  test('is a repeat if an earlier row has its key', async () => {
    const report = await withSends().send('text', [row, { ...row, ...fault }]);
    expect(outcomesOf(report)).toEqual(['sent null', 'skipped repeat']);
  });

  test.each(['text', 'campaign'])('is a repeat if its %s went in an earlier run', async (kind) => {
    const world = withSends();
    await world.send(kind, row);
    expect(outcomesOf(await world.send(kind, { ...row, ...fault }))).toEqual(['skipped repeat']);
    expect(world.texted()).toEqual([SAM]);
  });
});

test('a keyed row that was skipped for Do Not Text is skipped again once its Send At has passed', async () => {
  const world = withSends();
  await stop(world, SAM);
  const row = { to: SAM, sendOnceKey: 'visit-1', sendAt: new Date(NOW + HOUR) };
  await world.send('text', row);
  world.host.pass(DAY);

  const rows = [row, { to: KIM, sendOnceKey: 'visit-2' }];
  const filled = rows.map((one) => ({ sender: 'FernCafe', message: 'Hello', ...one }));
  const preview = await world.host.clock.through(previewSend(world.open(), filled));
  const report = await world.send('text', rows, { stopOnError: true });

  expect(outcomesOf(preview)).toEqual(['skipped do_not_text', 'ready null']);
  expect(outcomesOf(report)).toEqual(['skipped do_not_text', 'sent null']);
  expect(report.problem).toBeUndefined();
});

test("a key that lacks its ID is a fault, though another step's row has used that key", async () => {
  const { send } = withSends();
  await send('text', { to: KIM, sendOnceKey: 'order-' });
  const report = await send('text', { to: KIM, sendOnceKey: 'order-' }, { strictChecks: true });
  expect(outcomesOf(report)).toEqual(['rejected bad_value']);
});

test("a time that can't be read does not pass for a repeat of a text that went at once", async () => {
  const { send } = withSends();
  const row = { to: KIM, repeatWindowMinutes: 10 };
  await send('text', row);
  expect(outcomesOf(await send('text', { ...row, sendAt: 'soon' }))).toEqual(['rejected bad_time']);
});

test('the error leads with the first bad row, whatever is wrong with it', async () => {
  const { problem } = await withSends().send('text', [{ to: KIM, message: '' }, { to: 'none' }]);
  expect(problem).toMatchObject({ row: 1, reasonCode: 'bad_message' });
});

test.each(['text', 'reminder'])(
  'a bad row of a %s hides no other failure from the error',
  async (kind) => {
    const { account, send } = withSends();
    const rows = [{ to: 'none' }, { to: KIM, sendOnceKey: 'a', checkCredits: true }];
    const codeOf = async () => (await send(kind, rows)).problem.reasonCode;
    account.settings.credits = 0;
    expect(await codeOf()).toBe('no_credits');

    account.faults.add({ endpoint: 'POST sms', kind: 'drop' });
    expect([await codeOf(), await codeOf()]).toEqual(['outcome_unknown', 'outcome_unknown']);
    rows[1].message = '';
    expect(outcomesOf(await send(kind, rows))).toEqual([
      'rejected bad_number',
      'unknown outcome_unknown',
    ]);
  },
);

test("a script's bare value or null is a bad row, and no empty one", async () => {
  const { client } = setUp();
  const rows = [KIM, null];
  const reports = await Promise.all([
    ...['sendBulk', 'sendReminders', 'syncContacts', 'getDeliveries'].map((task) =>
      client[task](rows),
    ),
    runRows(startRun(client), actions.getDoNotText, rows),
  ]);
  for (const report of reports)
    expect(outcomesOf(report)).toEqual(['rejected bad_value', 'rejected bad_value']);
});

describe.each([
  ['a foreign number', '+6581234567', 'country_not_allowed'],
  ['a landline', '+61255501234', 'not_mobile'],
])('a reminder for %s', (_, to, code) => {
  const row = { to, allowedCountries: ['AU'], mobileOnly: true, sendingHours: '00:00-24:00' };
  const later = { ...row, eventTime: new Date(NOW + 5 * DAY) };

  test('fails when it is due, and warns before', async () => {
    const { results } = await withSends().send('reminder', [row, later]);
    expect(results).toMatchObject([
      { status: 'rejected', reasonCode: code },
      { status: 'not_due', warningCodes: [code] },
    ]);
  });

  test('does neither if the number is on Do Not Text', async () => {
    const world = withSends();
    await stop(world, to);
    const { results, problem } = await world.send('reminder', [row, later]);
    expect(problem).toBeUndefined();
    expect(results).toMatchObject([
      { status: 'skipped', reasonCode: 'do_not_text', phoneNumber: to },
      { status: 'not_due', warning: null },
    ]);
  });
});

test("a booking whose time can't be read fails no run if its person said no", async () => {
  const world = withSends();
  const row = { to: SAM, eventTime: 'next week' };
  expect(outcomesOf(await world.send('reminder', row))).toEqual(['rejected bad_time']);
  await stop(world, SAM);
  expect(outcomesOf(await world.send('reminder', row))).toEqual(['skipped do_not_text']);
  expect(outcomesOf(await world.send('reminder', [row, { to: KIM }]))).toEqual([
    'skipped do_not_text',
    'sent null',
  ]);
});

test('a reminder that went is a repeat after its message has broken', async () => {
  const { send } = withSends();
  await send('reminder', { to: KIM, bookingId: 'B-1' });
  const rows = ['B-1', 'B-2'].map((bookingId) => ({ to: KIM, bookingId, message: '#REF!' }));
  expect(outcomesOf(await send('reminder', rows))).toEqual([
    'skipped repeat',
    'rejected bad_message',
  ]);
});

describe.each(['text', 'campaign'])('Send At in the small hours, for a %s', (kind) => {
  const run = (sendAt, rulesVersion) =>
    withSends().send(
      kind,
      { to: KIM, sendAt, purpose: rulesVersion === 5 ? 'notice' : undefined },
      { rulesVersion },
    );

  test.each([1, 2, 3, 4])('goes with a warning under rules %i', async (version) => {
    const [result] = (await run('2027-01-16 03:30', version)).results;
    expect(result).toMatchObject({ status: 'sent', warningCodes: ['bad_time'] });
    expect(result.warning).toMatch(/^Send At: "2027-01-16 03:30" is at night/);
  });

  test('is refused by a new step, unless it says am', async () => {
    expect(outcomesOf(await run('2027-01-16 03:30', 5))).toEqual(['rejected bad_time']);
    expect(outcomesOf(await run('2027-01-16 03:30 am', 5))).toEqual(['sent null']);
  });
});

test('Send to a List with Preview Only has the warnings of Preview Campaign', async () => {
  const world = withSends();
  const { id: listId } = world.listOf([KIM, SAM]);
  await world.act(actions.addColumn, { listId, name: 'Name', type: 'text' });
  await stop(world, SAM);
  const row = { listId, sender: 'FernCafe', message: 'Hi *|Name|*!', removeOptedOut: true };
  world.account.requests = [];

  const { output: preview } = await world.act(actions.previewCampaign, row);
  const { output: dryRun } = await world.act(actions.sendToList, row, { dryRun: true });

  expect(preview.warning).toMatch(/\*\|Name\|\* is blank or broken for .* Would delete 1 contact/);
  expect(preview.warningCodes).toEqual(['bad_message', 'contacts_deleted']);
  expect(dryRun).toMatchObject({ warning: preview.warning, warningCodes: preview.warningCodes });
  expect(writesIn(world.account)).toEqual([]);
});

test("a saved campaign with a tag that can't be filled goes, so its preview only warns", async () => {
  const { send } = withSends();
  const row = { to: KIM, message: 'Hi *|Nickname|*' };
  const preview = await send('job', row, { dryRun: true });
  expect(preview.results).toMatchObject([{ status: 'ready', warningCodes: ['bad_message'] }]);
  expect(outcomesOf(await send('job', row))).toEqual(['sent null']);
});

test('a faulty row that was skipped keeps its place, so a retry takes no text for another', async () => {
  const { account, send } = withSends();
  const old = { to: KIM, sendOnceKey: 'old' };
  await send('text', old);
  const rows = [
    { ...old, message: '' },
    { to: KIM, message: 'Part 1' },
    { to: KIM, message: 'Part 2' },
  ];
  const options = { journal: {}, execution: 'second' };
  account.faults.add({ endpoint: 'POST sms', kind: 'rateLimit', skip: 1, times: 4 });
  expect(statusesOf((await send('text', rows, options)).results)).toEqual([
    'skipped',
    'sent',
    'not_sent',
  ]);

  await send('text', rows, { ...options, isRetry: true });
  expect(account.store.texts.map(({ message }) => message)).toEqual(['Hello', 'Part 1', 'Part 2']);
});

test('Max Recipients counts what an earlier try of the execution sent, though its journal is lost', async () => {
  const { send, texted } = withSends();
  const row = { maxRecipients: 2 };
  await send('text', { ...row, to: [KIM, SAM] }, { execution: 'first' });
  const retry = { execution: 'first', isRetry: true };
  const report = await send('text', { ...row, to: [KIM, SAM, phone(2)] }, retry);

  expect(outcomesOf(report)).toEqual(['skipped repeat', 'skipped repeat', 'rejected too_many']);
  expect(texted()).toEqual([KIM, SAM]);
});

test("a person's second text waits for a first one that a retry may still send", async () => {
  const { account, send, texted } = withSends();
  const rows = ['Part 1', 'Part 2'].map((message) => ({ to: KIM, message }));
  const journal = {};
  account.faults.add({ endpoint: 'POST sms', kind: 'rateLimit', times: 4 });
  const first = await send('text', rows, { journal });
  expect(outcomesOf(first)).toEqual(['not_sent service_error', 'not_sent not_tried']);
  expect(texted()).toEqual([]);

  expect(statusesOf((await send('text', rows, { journal })).results)).toEqual(['sent', 'sent']);
  expect(account.store.texts.map(({ message }) => message)).toEqual(['Part 1', 'Part 2']);
});

describe.each([
  ['text', fields.sendFields, {}],
  ['reminder', fields.reminderFields, {}],
  ['reminder', fields.reminderFields, { bookingStatus: 'cancelled' }],
  ['followUp', fields.followUpFields, { eventTime: 'nonsense' }],
])('case %#, a %s', (kind, form, more) => {
  test("a script's error in any field is that row's fault, and the next row goes", async () => {
    for (const key of Object.keys(form)) {
      const { send, texted } = withSends();
      const { results } = await send(kind, [
        { to: KIM, ...more, [key]: new Error('boom') },
        { to: SAM },
      ]);
      expect([key, results[0].status, texted()]).toEqual([
        key,
        expect.stringMatching(/rejected|skipped/),
        [SAM],
      ]);
    }
  });
});

test.each([
  ['campaign', fields.sendToListForm],
  ['job', fields.omit(fields.scheduleJobForm, 'campaignId')],
])(
  'a failed expression in any field of a %s is named, and nothing is written',
  async (kind, form) => {
    for (const [key, { label }] of Object.entries(form)) {
      const { send, account } = withSends();
      const failure = new InputError(label, 'the expression failed.');
      const { results } = await send(kind, { [key]: failure });
      expect([results[0].reason, writesIn(account)]).toEqual([failure.message, []]);
    }
  },
);
