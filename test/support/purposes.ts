import { phone } from './data';

// What each purpose does, for every kind of send. Each host runs this table with a driver of its own.

const PURPOSES = ['offer', 'notice', 'alert'];
const [GOES, STOPS] = [true, false];
const TO_LISTS = ['campaign', 'job'];

/** A zone in which it is now this hour. Their names have the opposite sign. */
export function zoneAt(hour) {
  const ahead = ((hour - new Date().getUTCHours() + 36) % 24) - 12;
  return `Etc/GMT${ahead > 0 ? '-' : '+'}${Math.abs(ahead)}`;
}

/**
 * `sees` gives one answer for each purpose. Under a kind's name stands where that kind differs, and
 * null where it has no such case. `zapier` is for a host that has no Repeat Window by default.
 */
const TABLE = {
  'a person who said nothing': { all: [GOES, GOES, GOES], sees: (w) => w.reaches() },
  'a no to all texts': {
    all: [STOPS, STOPS, STOPS],
    sees: (w) => w.block().then(() => w.reaches()),
  },
  'a no to offers': {
    all: [STOPS, GOES, GOES],
    sees: (w) => w.unsubscribe().then(() => w.reaches()),
  },
  'a no to offers, for a text with a link': {
    all: [STOPS, STOPS, GOES],
    sees: (w) => w.unsubscribe().then(() => w.reaches({ unsubscribeLink: true })),
  },
  'a no to offers, for a text with the link turned off': {
    all: [STOPS, GOES, GOES],
    sees: (w) => w.unsubscribe().then(() => w.reaches({ unsubscribeLink: false })),
  },
  'the unsubscribe link': {
    all: [true, false, false],
    job: null,
    sees: (w) => w.reaches().then(w.hasLink),
  },
  'at 2 in the morning': {
    all: [STOPS, GOES, GOES],
    reminder: [STOPS, STOPS, GOES],
    sees: (w) => w.reaches({ recipientTimeZone: zoneAt(2) }),
  },
  'at 2 in the morning, with Sending Hours set to any': {
    all: [GOES, GOES, GOES],
    sees: (w) => w.reaches({ recipientTimeZone: zoneAt(2), sendingHours: 'any' }),
  },
  'the same run again': {
    all: ['20 hours', '10 minutes', GOES],
    zapier: [GOES, GOES, GOES],
    reminder: [STOPS, STOPS, STOPS],
    async sees(w) {
      await w.reaches();
      const goes = await w.reaches();
      return /Repeat Window: within (?:about )?the last (\d+ \w+)/.exec(w.last.said)?.[1] ?? goes;
    },
  },
  'a landline': {
    all: [STOPS, STOPS, GOES],
    campaign: [GOES, GOES, GOES],
    job: [GOES, GOES, GOES],
    sees: (w) => w.reaches({}, { to: w.landline }),
  },
  'words that look broken': {
    all: [STOPS, STOPS, 'warned'],
    job: null,
    async sees(w) {
      const goes = await w.reaches({}, { message: 'Load is #N/A since Invalid Date' });
      return goes && /"warningCodes":\["bad_message"/.test(w.last.said) ? 'warned' : goes;
    },
  },
  'a good row after a bad one, in a step that fails': {
    all: [STOPS, STOPS, GOES],
    reminder: [GOES, GOES, GOES],
    needsRows: true,
    async sees(w) {
      const goes = await w.reaches({}, w.badRow, {});
      return w.last.hasFailed ? goes : 'no failure';
    },
  },
};

let people = 0;

/** One new person, and a new step that texts them. */
function worldOf(host, kind, purpose) {
  const { sandbox } = host;
  const { store } = sandbox;
  const to = phone(9_000 + ++people);
  const made = new Map();
  const once = (key, make) => made.get(key) ?? made.set(key, make()).get(key);

  function listOf(number) {
    const list = store.addList(`List ${store.nextId()}`);
    list.add(new Map([[list.mobile, number]]));
    return list.id;
  }
  function savedCampaign(listId, text, hasLink) {
    const [id, [sample]] = [store.nextId(), store.campaigns.values()];
    const own = { id, name: `No. ${id}`, listId, text, suppressUnsubscribe: !hasLink };
    store.campaigns.set(id, { ...sample, ...own });
    return id;
  }
  function rowOf({ to, message }, hasLink) {
    if (!TO_LISTS.includes(kind)) return { to, message };
    const listId = once(to, () => listOf(to));
    if (kind === 'campaign') return { listId, message };
    return { campaignId: once(listId, () => savedCampaign(listId, message, hasLink)) };
  }
  function textsTo(number) {
    sandbox.advance(5);
    return store.texts.filter((text) => text.to === number && text.status === 'delivered');
  }

  const world = {
    landline: `+6125550${1_000 + people}`,
    badRow: TO_LISTS.includes(kind) ? { raw: { listId: 'x', campaignId: 'x' } } : { to: '12' },
    block: () => host.block(to),
    async unsubscribe() {
      await host.sendOutside(to);
      expect(sandbox.optOut(textsTo(to).at(-1))).toBe(true);
    },
    hasLink() {
      const { campaignId } = store.jobs.get(textsTo(to).at(-1).jobId);
      return !store.campaigns.get(campaignId).suppressUnsubscribe;
    },
    /** Runs the step, and tells whether the person of its last row has a new text now. */
    async reaches({ unsubscribeLink, ...own } = {}, ...given) {
      const rows = (given.length > 0 ? given : [{}]).map((row) => ({ to, message: 'Hi', ...row }));
      const link = kind !== 'job' && unsubscribeLink !== undefined && { unsubscribeLink };
      const settings = { purpose, recipientTimeZone: zoneAt(13), ...own, ...link };
      const run = await once('step', () => host.step(kind, settings));
      const before = textsTo(rows.at(-1).to).length;
      world.last = await run(rows.map((row) => row.raw ?? rowOf(row, unsubscribeLink)));
      return textsTo(rows.at(-1).to).length > before;
    },
  };
  return world;
}

/**
 * `hostNow` gives `{ sandbox, block(to), sendOutside(to), step(kind, settings) }`. A step is a
 * function that takes rows, and gives `{ hasFailed, said }`.
 */
export function testPurposes(app, hostNow) {
  const cases = Object.entries(TABLE).flatMap(([what, row]) =>
    ['text', 'reminder', ...TO_LISTS].flatMap((kind) => {
      const expected = kind in row ? row[kind] : (row[app] ?? row.all);
      // A Zap's run has one campaign.
      const isAbsent = row.needsRows && app === 'zapier' && TO_LISTS.includes(kind);
      return expected && !isAbsent ? [{ what, kind, expected, sees: row.sees }] : [];
    }),
  );
  test.each(cases)('$what: a $kind gives $expected', async ({ kind, expected, sees }) => {
    const seen = [];
    for (const purpose of PURPOSES) seen.push(await sees(worldOf(hostNow(), kind, purpose)));
    expect(seen).toEqual(expected);
  });
}

export const inThreeHours = () => new Date(Date.now() + 3 * 3_600_000).toISOString();
