import { DateTime } from 'luxon';
import { TextWithGaps } from 'sentlyplus-core/hosted';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { phone, times } from '../data';
import { DAY, HOUR, MINUTE } from '../simulated-host';
import { leaveToPurpose } from './purposes';

// The steps of an account's workflows, and the sheets that they are fed. A line of a sheet is
// { to, topic, wording, key, sendAt }, from which `rowOf` makes the step's row.

export const REGULARS = times(6, phone);
export const ABROAD = '+6581234567';
export const LANDLINE = '+61255501234';
export const NO_NUMBER = 'n/a';
const ODD_ONES = [ABROAD, LANDLINE, NO_NUMBER, TEST_NUMBERS.rejected, TEST_NUMBERS.fails];

export const WORDINGS = { plain: 'is ready', other: 'is waiting', curly: 'isn’t late' };
const [DATED, GAPPED] = ['is due vendredi 15 janvier', 'is at .'];
export const LONG = 'is long'.padEnd(200, ' and long');

export const CAPS = { '2 hours': 2 * HOUR, '3 days': 3 * DAY };

/** Each setting of a step, by the name of its field. The other fields come from the sheet. */
const SETTINGS = {
  purpose: (random, { purposes }) => random.maybe(50, ...purposes),
  sender: (random) => random.pick(['FernCafe', '55501']),
  defaultCountry: (random) => random.maybe(30, 'AU'),
  dateOrder: (random, { dateOrders }) => random.maybe(40, ...dateOrders),
  unsubscribeLink: (random) => random.chance(50),
  callbackUrl: (random) => random.maybe(20, 'https://example.com/delivery'),
  reference: (random) => random.maybe(20, 'ref-1'),
  description: (random) => random.maybe(20, 'Notices'),
  maxSegments: (random) => random.maybe(20, 1),
  replaceLookalikes: (random) => random.maybe(20, true),
  separateJobs: (random) => random.maybe(40, true, false),
  waitSeconds: (random) => random.maybe(25, 3, 15, 90),
  checkCredits: (random) => random.maybe(40, true, true, false),
  repeatWindowMinutes: (random) => random.pick([0, 10, 10, 600]),
  rememberIn: (random, { memoryLists }) => random.maybe(55, ...memoryLists),
  allowDuplicates: (random) => random.maybe(20, true),
  skipOptedOut: (random, { optOutChoices }) => random.maybe(45, ...optOutChoices),
  removeOptedOut: (random) => random.maybe(50, true),
  skipUnsubscribedIn: (random, { contactLists }) => random.maybe(15, ...contactLists),
  mobileOnly: (random) => random.chance(50),
  allowedCountries: (random) => random.maybe(20, ['AU'], ['AU', 'SG']),
  maxRecipients: (random) => random.maybe(20, 2, 4),
  dailyLimit: (random) => random.maybe(20, 3, 8, 150),
  sendingHours: (random) => random.maybe(20, '09:00-20:00'),
  recipientTimeZone: (random) => random.maybe(50, 'Australia/Perth'),
  atMostEvery: (random) => random.maybe(10, ...Object.keys(CAPS)),
};

const OF_CAMPAIGNS = [
  ...['purpose', 'sender', 'dateOrder', 'repeatWindowMinutes', 'rememberIn', 'allowDuplicates'],
  ...['maxRecipients', 'dailyLimit', 'sendingHours', 'maxSegments'],
  ...['checkCredits', 'mobileOnly', 'allowedCountries', 'recipientTimeZone'],
  ...['skipOptedOut', 'removeOptedOut', 'atMostEvery'],
];

/** The first steps share all settings out between them, so that every life has each one set. */
export const SENDING_STEPS = 5;

function drawSetting(draw, random, choices, mustBeSet) {
  let value = draw(random, choices);
  for (let tries = 0; mustBeSet && value === undefined && tries < 50; tries++)
    value = draw(random, choices);
  return value;
}

export function drawStep(random, host, choices, operation, index) {
  const step = host.addStep(random.weighted({ n8n: 3, zapier: 1 }));
  const settings = Object.fromEntries(
    Object.entries(SETTINGS)
      .filter(([name]) => operation === 'send' || OF_CAMPAIGNS.includes(name))
      .map(([name, draw], place) => [
        name,
        drawSetting(
          draw,
          random,
          choices,
          operation === 'send'
            ? (place + random.seed) % SENDING_STEPS === index
            : (place + random.seed) % 4 === index % 4,
        ),
      ]),
  );
  if (operation === 'send') settings.removeOptedOut = undefined;
  else if (settings.skipOptedOut === 'withLink') settings.skipOptedOut = true;
  if (!step.store) settings.dailyLimit = undefined;
  // The others stand for scripts.
  step.hasAutomaticList = !step.store && !settings.rememberIn && random.chance(60);
  const hasMemory = step.store || settings.rememberIn || step.hasAutomaticList;
  if (!hasMemory) Object.assign(settings, { repeatWindowMinutes: 0, atMostEvery: undefined });
  return Object.assign(step, {
    operation,
    settings,
    leftOut: leaveToPurpose(random, { ...step, operation, settings }),
    timeZone: random.pick(['UTC', 'Australia/Sydney', 'America/Chicago']),
    keys: hasMemory ? random.weighted({ none: 4, fixed: 1, byTopic: 4, byExecution: 1 }) : 'none',
    times: random.weighted({ now: 4, soon: 2, ahead: 3, fromNow: 1 }),
  });
}

/** A whole minute, as a sheet has it. */
export function drawTime(random, { times: style }, now) {
  const delay = {
    soon: () => 2 * MINUTE,
    ahead: () => random.pick([HOUR, DAY, 3 * DAY, 20 * DAY]),
  }[style]?.();
  return delay && Math.floor((now + delay) / MINUTE) * MINUTE;
}

const newTopic = (random) => `t${random.draws++}`;

/** A few topics come back again and again, also in other steps. Most are new. */
const drawTopic = (random) => (random.chance(30) ? `c${random.below(3)}` : newTopic(random));

export function drawSheet(random, step, now, { contactLists, clients }, shape) {
  const sendAt = drawTime(random, step, now);
  const line = (to, topic) => ({ to, topic, wording: WORDINGS.plain, sendAt });
  const topic = drawTopic(random);
  if (step.operation !== 'send') {
    const one = line(random.pick(contactLists), topic);
    return random.chance(15) ? [one, one] : [one];
  }
  switch (shape ?? random.weighted({ few: 50, crowd: 1, orders: 1 })) {
    case 'flood':
      return times(32_000, (index) => line(phone(1_000 + index), topic));
    case 'crowd':
      return times(101 + random.below(30), (index) => line(phone(index), topic));
    case 'orders':
      return times(45, () => line(REGULARS[0], newTopic(random)));
  }
  const wordings = new Map();
  return times(1 + random.below(5), () => {
    const own = random.chance(50) ? topic : drawTopic(random);
    if (!wordings.has(own))
      wordings.set(own, random.maybe(25, WORDINGS.curly, LONG, DATED, GAPPED) ?? WORDINGS.plain);
    // A sheet may still have a client's old number.
    const client = random.maybe(30, ...clients);
    const known = client && (random.maybe(30, ...client.numbers) ?? client.numbers.at(-1));
    const to = random.maybe(12, ...ODD_ONES) ?? known ?? random.pick(REGULARS);
    return { ...line(to, own), wording: wordings.get(own) };
  });
}

/** Whether the step stays to see its jobs pass the credit check. */
export const waitsForJobs = ({ settings }) => settings.waitSeconds || settings.checkCredits;

export const messageOf = ({ topic, wording }) => `Order ${topic} ${wording}`;
export const topicOf = (message) => message.split(' ')[1];

/** Fills in what a workflow works out anew in each execution. */
export function evaluate(step, sheet, now, executionNumber) {
  return sheet.map((line) => ({
    ...line,
    key: { fixed: 'welcome', byTopic: line.topic, byExecution: `e${executionNumber}` }[step.keys],
    ...(step.times === 'fromNow' && { sendAt: now + HOUR + 1, isFromNow: true }),
  }));
}

function spellTime({ sendAt, isFromNow }, { settings: { dateOrder, purpose }, timeZone }) {
  if (sendAt === undefined) return undefined;
  if (!dateOrder || isFromNow) return new Date(sendAt);
  const date = /^d/i.test(dateOrder) ? 'dd/MM/yyyy' : 'MM/dd/yyyy';
  // The newest rules refuse a time that could be read in two ways.
  const clock = purpose ? "h:mm a 'UTC'ZZ" : 'HH:mm ZZ';
  return DateTime.fromMillis(sendAt, { zone: timeZone }).toFormat(`${date} ${clock}`);
}

/** The sandbox's campaign with that text, as if someone had made it on the website. */
function campaignFor({ store }, listId, text) {
  const known = store.visibleCampaigns().find((one) => one.listId === listId && one.text === text);
  if (known) return known.id;
  const id = store.nextId();
  store.campaigns.set(id, { ...store.campaigns.get(1), id, name: `No. ${id}`, listId, text });
  return id;
}

export const hasLink = (line, step, account) =>
  step.operation === 'schedule'
    ? !account.store.campaigns.get(campaignFor(account, line.to, messageOf(line)))
        .suppressUnsubscribe
    : step.settings.unsubscribeLink;

/** A step with a purpose comes to some of the same words by a tag, or by an empty field. */
function spellWords(line, { settings }) {
  const message = messageOf(line);
  if (!settings.purpose) return { message };
  if (line.wording === DATED) {
    const tagged = messageOf({ ...line, wording: 'is due *|Date|*' });
    return { message: tagged, eventTime: '2027-01-15', language: 'fr' };
  }
  const gap = { field: 'shop', at: message.length - 1, typedBefore: message.slice(0, -1) };
  return line.wording === GAPPED
    ? { message: new TextWithGaps(message, [gap]), whenEmpty: 'send' }
    : { message, whenEmpty: 'refuse' };
}

export function rowOf(line, step, account) {
  const [{ to }, message, { settings }] = [line, messageOf(line), step];
  const target = {
    send: () => ({
      to: settings.defaultCountry ? to.replace('+61', '0') : to,
      ...spellWords(line, step),
    }),
    campaign: () => ({ listId: to, ...spellWords(line, step) }),
    schedule: () => ({ campaignId: campaignFor(account, to, message) }),
  }[step.operation]();
  const given = Object.entries(settings).filter(([name]) => !step.leftOut?.includes(name));
  return {
    ...Object.fromEntries(given),
    ...target,
    sendOnceKey: line.key,
    sendAt: spellTime(line, step),
  };
}
