import { fields } from 'sentlyplus-core/hosted';
import { times } from '../../support/data';
import { Life } from '../../support/months/life';
import { runs } from '../../support/long-runs';

const LIVES = runs(10);

jest.setTimeout(120_000);

const lives = [];

test.each(times(LIVES, (index) => index + 1))(
  'months of one account break no promise: seed %i',
  async (seed) => {
    const { findings, counts, fieldsDrawn } = await new Life(seed).live();
    lives.push({ counts, fieldsDrawn });
    expect(findings.map(({ kind, story }) => `${kind}\n${story}`)).toEqual([]);
  },
);

test('between them, those months draw every field of a text and of a campaign', () => {
  const drawn = new Set(lives.flatMap(({ fieldsDrawn }) => [...fieldsDrawn]));
  const all = [
    ...Object.keys(fields.sendFields).map((field) => `text ${field}`),
    ...Object.keys(fields.scheduleFields).map((field) => `campaign ${field}`),
  ];
  // That one needs Redis, whose months draw it.
  const missing = all.filter((field) => !drawn.has(field) && !field.endsWith('shareWithAllSteps'));
  expect(missing).toEqual([]);
});

test('and they meet every kind of step, event and outcome', () => {
  const met = (what) => lives.some(({ counts }) => counts[what] > 0);
  const expected = [
    ...['send', 'campaign'].flatMap((kind) => [`${kind} with list`, `${kind} with database`]),
    ...['cancel', 'opt-out', 'job without credits', 'month end', 'full store', 'crash'],
    ...['send foretold', 'campaign foretold', 'schedule foretold'],
    ...['withdrawn consent', 'new yes', 'website mark', 'cleared mark', 'import', "client's link"],
    ...['in', 'out of'].map((where) => `new number of a no, ${where} its list`),
    'offer after a no was taken back',
    ...['stop', 'typed stop', 'copied step', 'deleted contact'],
    ...['offer', 'notice', 'alert'].map((purpose) => `send as ${purpose}`),
    ...['notice', 'alert'].map((purpose) => `${purpose} past a no to offers`),
    ...['sent', 'ready', 'rejected', 'not_sent', 'unknown'],
    ...[
      'Send Once Key',
      'Repeat Window',
      'Retry',
      'At Most Once Every',
      'Skip Opted Out',
      'Unsubscribed',
      'Do Not Text',
    ].map((why) => `skipped: ${why}`),
  ];
  expect(expected.filter((what) => !met(what))).toEqual([]);
});

test('with a memory that forgets, the same months text someone twice', async () => {
  const { findings } = await new Life(1, { forgets: true, rounds: 20 }).live();
  expect(findings.map(({ kind }) => kind)).toContainEqual(expect.stringMatching(/^texted twice/));
});
