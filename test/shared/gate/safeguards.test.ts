import { actions, fields } from 'sentlyplus-core/hosted';
import { RULES } from '../../../shared/sending/safeguards';
import { NOW } from '../../support/core';
import { writesIn } from '../../support/data';
import { KIM, KINDS_OF_SEND, SAM, withSends } from '../../support/sends';
import { DAY, HOUR, statusesOf } from '../../support/simulated-host';

const [ABROAD, LANDLINE] = ['+6581234567', '+61255501234'];

const NEXT_MONTH = new Date(NOW + 23 * DAY);

const KINDS = [...KINDS_OF_SEND, 'followUp', 'change'];

/** The step's form does not have the safeguard. */
const NOT_OFFERED = 'not offered';

/** The statuses of the run, and who has a text within the hour. */
const gives = (statuses, ...texted) => ({ statuses: statuses.split(' '), texted });
const NOBODY = gives('rejected');

const leavesOut = (status) => ({
  text: gives(`sent ${status}`, KIM),
  reminder: gives(`sent ${status}`, KIM),
  campaign: NOBODY,
});
const forAll = (status) => ({
  text: gives(`${status} ${status}`),
  reminder: gives(`${status} ${status}`),
  campaign: gives(status),
});
const sendFirst = (row) => async (world, kind) => void (await world.send(kind, row));
const WITH_TAG = `Hi *|Name|*. ${'Long. '.repeat(40)}`;
function withBlankColumn({ listOf }, to = [KIM, SAM]) {
  const list = listOf(to);
  list.columns.push({ name: 'Name', type: 'text', isRequired: false, defaultValue: null });
  return list;
}
const addSam = ({ act }) => act(actions.addToDoNotText, { phoneNumber: SAM });

/** What each safeguard does for each kind of send. A saved campaign's job is like a campaign, a follow-up like a reminder, and a change like a text. */
const SAFEGUARDS = {
  doNotText: { before: addSam, rows: {}, ...leavesOut('skipped') },
  skipOptedOut: {
    before: ({ optOut }) => optOut(SAM),
    rows: { skipOptedOut: true },
    ...leavesOut('skipped'),
    change: NOT_OFFERED,
  },
  removeOptedOut: {
    before: addSam,
    rows: { removeOptedOut: true },
    text: NOT_OFFERED,
    reminder: NOT_OFFERED,
    campaign: gives('sent', KIM),
  },
  skipUnsubscribedIn: {
    before: ({ optOut }) => optOut(SAM),
    rows: (list) => ({ skipUnsubscribedIn: list.id }),
    ...leavesOut('skipped'),
    change: NOT_OFFERED,
    campaign: NOT_OFFERED,
  },
  allowedCountries: {
    rows: { to: [KIM, ABROAD], allowedCountries: ['AU'], recipientTimeZone: 'Australia/Sydney' },
    ...leavesOut('rejected'),
  },
  mobileOnly: { rows: { to: [KIM, LANDLINE], mobileOnly: true }, ...leavesOut('rejected') },
  maxSegments: { rows: { message: 'Long. '.repeat(40), maxSegments: 1 }, ...forAll('rejected') },
  mergeGaps: {
    before: (world) => withBlankColumn(world),
    rows: (list) => ({ listId: list.id, message: WITH_TAG, purpose: 'notice' }),
    text: NOT_OFFERED,
    reminder: NOT_OFFERED,
    campaign: NOBODY,
  },
  maxRecipients: { rows: { maxRecipients: 1 }, ...forAll('rejected') },
  dailyLimit: { rows: { dailyLimit: 1 }, ...leavesOut('not_sent'), campaign: gives('not_sent') },
  sendTime: {
    rows: { sendAt: new Date(NOW - DAY) },
    ...forAll('rejected'),
    reminder: NOT_OFFERED,
    change: NOT_OFFERED,
  },
  monthEnd: {
    rows: { purpose: 'notice', sendAt: NEXT_MONTH },
    ...forAll('rejected'),
    reminder: NOT_OFFERED,
    change: NOT_OFFERED,
    campaign: gives('sent'),
  },
  sendingHours: {
    rows: { sendingHours: '15:00-20:00' },
    ...forAll('sent'),
    reminder: gives('not_due not_due'),
  },
  recipientTimeZone: {
    rows: { sendingHours: '09:00-20:00', recipientTimeZone: 'Asia/Dubai' },
    ...forAll('sent'),
    reminder: gives('not_due not_due'),
  },
  duplicates: {
    rows: [{ to: KIM }, { to: KIM }],
    ...leavesOut('skipped'),
    change: gives('skipped sent', KIM),
    campaign: gives('sent skipped', KIM),
  },
  allowDuplicates: {
    rows: [1, 2].map(() => ({ to: KIM, allowDuplicates: true, repeatWindowMinutes: 10 })),
    text: gives('sent sent', KIM, KIM),
    reminder: NOT_OFFERED,
    change: NOT_OFFERED,
    campaign: gives('sent sent', KIM, KIM),
  },
  repeatWindowMinutes: {
    before: sendFirst({ repeatWindowMinutes: 10 }),
    rows: { repeatWindowMinutes: 10 },
    ...forAll('skipped'),
    reminder: NOT_OFFERED,
    change: NOT_OFFERED,
  },
  sendOnceKey: {
    rows: ['Hello', 'Hi'].map((message) => ({ to: KIM, message, sendOnceKey: 'welcome' })),
    text: gives('sent skipped', KIM),
    reminder: NOT_OFFERED,
    change: NOT_OFFERED,
    campaign: gives('sent skipped', KIM),
  },
  atMostEvery: {
    before: sendFirst({ message: 'Hi', bookingId: 'B-1', atMostEvery: '1 day' }),
    rows: { atMostEvery: '1 day' },
    ...forAll('skipped'),
  },
  // It needs Redis, which these steps lack.
  shareWithAllSteps: { rows: { shareWithAllSteps: true }, ...forAll('rejected') },
  rememberIn: {
    async before({ send, listOf, host }, kind) {
      const list = listOf([]);
      await send(kind, { rememberIn: list.id }, { step: host.addStep() });
      return list;
    },
    rows: (list) => ({ rememberIn: list.id }),
    ...forAll('skipped'),
  },
};

/** The rules that have no field of their own name, with the field that shows where they apply. */
const FIELD_OF = {
  doNotText: 'maxRecipients',
  monthEnd: 'sendAt',
  sendTime: 'sendAt',
  duplicates: 'maxRecipients',
  mergeGaps: 'removeOptedOut',
};
const RULE_OF = {
  unsubscribedInList: 'skipUnsubscribedIn',
  rowFaults: 'sendTime',
  rejectUnlessSent: 'sendOnceKey',
};

const FORMS = {
  text: fields.sendForm,
  reminder: fields.reminderForm,
  followUp: fields.followUpForm,
  change: fields.changeForm,
  campaign: fields.sendToListForm,
  job: fields.scheduleJobForm,
};

test('the table has every safeguard', () => {
  const keys = Object.values(FORMS)
    .flatMap((form) => Object.values(form).filter(fields.isSafeguard))
    .map(({ key }) => key);
  const rules = Object.keys(RULES).map((name) => RULE_OF[name] ?? name);
  expect(Object.keys(SAFEGUARDS).sort()).toEqual([...new Set([...keys, ...rules])].sort());
});

describe.each(Object.entries(SAFEGUARDS))('%s', (name, { before, rows, ...outcomes }) => {
  test.each(KINDS)('for a %s, and its preview', async (kind) => {
    const expected =
      outcomes[kind] ?? outcomes[{ job: 'campaign', followUp: 'reminder' }[kind] ?? 'text'];
    expect((FIELD_OF[name] ?? name) in FORMS[kind]).toBe(expected !== NOT_OFFERED);
    if (expected === NOT_OFFERED) return;

    const world = withSends();
    const made = await before?.(world, kind);
    const given = typeof rows === 'function' ? rows(made) : rows;
    world.texted();
    world.account.requests = [];

    const preview = await world.send(kind, given, { dryRun: true });
    expect(writesIn(world.account)).toEqual([]);
    const run = await world.send(kind, given);
    world.host.pass(HOUR);

    expect({ statuses: statusesOf(run.results), texted: world.texted() }).toEqual(expected);
    expect(statusesOf(preview.results)).toEqual(
      expected.statuses.map((status) => (status === 'sent' ? 'ready' : status)),
    );
  });
});

const WINDOW = { repeatWindowMinutes: 600 };
const LONG = { message: 'Long. '.repeat(40) };

/**
 * The same rules, each so set up that it applies to the last of two people, strongest first. `same`
 * is part of an earlier send too, if the other rule needs one, `otherwise` only of that, and `row` only
 * of the run.
 */
const RANKED = {
  doNotText: {
    code: 'do_not_text',
    isNo: true,
    prepare: ({ act }, phoneNumber) =>
      act(actions.addToDoNotText, { phoneNumber }).then(() => ({})),
  },
  skipOptedOut: {
    code: 'opted_out',
    isNo: true,
    prepare: ({ optOut }, number) => optOut(number).then(() => ({ skipOptedOut: true })),
  },
  skipUnsubscribedIn: {
    code: 'opted_out',
    isNo: true,
    prepare: ({ optOut }, number) => optOut(number).then(({ id }) => ({ skipUnsubscribedIn: id })),
  },
  sendOnceKey: { code: 'repeat', wasSent: true, same: () => ({ sendOnceKey: 'spring' }) },
  repeatWindowMinutes: { code: 'repeat', wasSent: true, same: () => WINDOW },
  rememberIn: {
    code: 'repeat',
    wasSent: true,
    same: ({ listOf }) => ({ ...WINDOW, rememberIn: listOf([]).id }),
  },
  atMostEvery: {
    code: 'too_soon',
    wasSent: true,
    same: () => ({ atMostEvery: '1 day' }),
    otherwise: { message: 'Hi', bookingId: 'B-1' },
  },
  shareWithAllSteps: { code: 'bad_value', row: { shareWithAllSteps: true } },
  sendTime: { code: 'bad_time', same: () => ({ sendAt: new Date(NOW + HOUR) }) },
  maxSegments: { code: 'too_long', same: () => LONG, row: { maxSegments: 1 } },
  allowedCountries: { code: 'country_not_allowed', row: { allowedCountries: ['AU'] } },
  mobileOnly: { code: 'not_mobile', row: { mobileOnly: true } },
  monthEnd: {
    code: 'bad_time',
    isForTexts: true,
    same: () => ({ sendAt: NEXT_MONTH }),
    row: { purpose: 'notice' },
  },
  mergeGaps: {
    code: 'bad_message',
    same: (world, to) => ({ listId: withBlankColumn(world, to).id, message: WITH_TAG }),
    row: { whenEmpty: 'refuse' },
  },
  duplicates: { code: 'repeat' },
  maxRecipients: { code: 'too_many', row: { maxRecipients: 1 } },
  dailyLimit: { code: 'daily_limit', row: { dailyLimit: 1 } },
  // These hold nobody back.
  sendingHours: { row: { sendingHours: '00:00-23:00' } },
  recipientTimeZone: { row: { recipientTimeZone: 'Australia/Brisbane' } },
  allowDuplicates: { row: { allowDuplicates: true }, lifts: ['duplicates'] },
  removeOptedOut: { row: { removeOptedOut: true }, lifts: ['doNotText', 'skipOptedOut'] },
};

function numbersFor(pair) {
  const [isAbroad, isLandline] = ['allowedCountries', 'mobileOnly'].map((one) =>
    pair.includes(one),
  );
  if (isAbroad) return isLandline ? ['+6561234567', '+6561234568'] : [ABROAD, '+6581234568'];
  return isLandline ? [LANDLINE, '+61255501235'] : [KIM, SAM];
}

/** The code of the last result. `pair` has the stronger rule first. */
function codeOf(pair, kind) {
  const isCampaign = kind === 'campaign' || kind === 'job';
  const [strong, weak] = pair.map((name) => RANKED[name]);
  if (kind === 'change') {
    // No change is like a reminder that is not due: nothing else is looked at, if the memory can be.
    if (pair.includes('rememberIn'))
      return pair[1] === 'shareWithAllSteps' ? 'bad_value' : 'no_change';
    if (pair[1] === 'shareWithAllSteps' && strong.wasSent) return 'bad_value';
    // Of two copies, the last one counts.
    if (pair[0] === 'duplicates') return weak.code ?? null;
  }
  // A copy is told so before the memory is asked.
  if (String(pair) === 'atMostEvery,duplicates' && kind !== 'change') return 'repeat';
  if (weak.lifts?.includes(pair[0])) return null;
  if (!isCampaign) return strong.code ?? null;
  // A no stops a campaign and does not skip it, so one that went is still just a repeat.
  if (strong.isNo && weak.wasSent) return weak.code;
  // Each campaign is counted alone, so the first of two copies fails too.
  if (pair[0] === 'duplicates' && weak.code === 'too_many') return 'too_many';
  return strong.code ?? null;
}

test('the ranking has every rule of the table', () => {
  expect(Object.keys(RANKED).sort()).toEqual(Object.keys(SAFEGUARDS).sort());
});

describe.each(KINDS)('every pair of rules, for a %s and its preview', (kind) => {
  const isCampaign = kind === 'campaign' || kind === 'job';
  const names = Object.keys(RANKED).filter(
    (name) => (FIELD_OF[name] ?? name) in FORMS[kind] && !(isCampaign && RANKED[name].isForTexts),
  );
  const pairs = names.flatMap((name, index) =>
    names.slice(index + 1).map((other) => [name, other]),
  );

  test.each(pairs)('%s with %s', async (...pair) => {
    const world = withSends();
    const rules = pair.map((name) => RANKED[name]);
    const to = numbersFor(pair);
    const row = Object.assign(
      { to },
      ['reminder', 'followUp'].includes(kind) && { sendingHours: '00:00-24:00' },
      ...rules.map(({ same }) => same?.(world, to)),
    );
    const earlier = rules.find(({ wasSent }) => wasSent);
    if (earlier) await world.send(kind, { ...row, ...earlier.otherwise });
    world.host.pass(3 * HOUR);
    // An opt-out needs a text, so it comes before Do Not Text.
    for (const rule of rules.toReversed())
      Object.assign(row, rule.row, await rule.prepare?.(world, to[1]));
    const rows = pair.includes('duplicates') ? [row, row] : [row];
    world.texted();
    world.account.requests = [];

    const preview = await world.send(kind, rows, { dryRun: true });
    expect(writesIn(world.account)).toEqual([]);
    const run = await world.send(kind, rows);

    const code = codeOf(pair, kind);
    const outcomes = ({ results }) => results.map((one) => [one.status, one.reasonCode]);
    expect(run.results.at(-1).reasonCode).toBe(code);
    expect(outcomes(preview)).toEqual(
      outcomes(run).map(([status, why]) => [status === 'sent' ? 'ready' : status, why]),
    );
    const sent = run.results.filter(({ status }) => status === 'sent');
    const texted = sent.flatMap(({ phoneNumber, removedContacts }) =>
      isCampaign ? to.filter((number) => !removedContacts.includes(number)) : phoneNumber,
    );
    expect(world.texted()).toEqual(texted.sort());
  });
});

test.each(KINDS)(
  'with Check Credits, a %s from an empty account fails, and goes after a top-up',
  async (kind) => {
    const { account, send, texted } = withSends();
    const row = { checkCredits: true, sendOnceKey: 'spring', name: 'Spring', dailyLimit: 2 };
    account.settings.credits = 0;
    const { results, problem } = await send(kind, row, { journal: {} });
    expect(problem.message).toMatch(/too few credits\. Buy credits/);
    expect(new Set(statusesOf(results))).toEqual(new Set(['not_sent']));

    account.settings.credits = 10;
    expect((await send(kind, row)).problem).toBeUndefined();
    expect((await send(kind, row)).results[0].status).toBe('skipped');
    expect(texted()).toEqual([KIM, SAM]);
  },
);
