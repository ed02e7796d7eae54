import { ChangingStates } from '../../support/changing-states';
import { times } from '../../support/data';
import { runs } from '../../support/long-runs';

const lives = [];

test.each(times(runs(30), (index) => index + 1))(
  "each person's last text gives the present state, and none is a repeat: seed %i",
  async (seed) => {
    const life = await new ChangingStates(seed).live();
    lives.push(life);
    expect(life.broken).toEqual([]);
  },
);

test('between them, those weeks meet every outcome and every kind of retry', () => {
  const expected = [
    ...['sent', 'not_sent', 'unknown', 'no_change', 'too_late', 'no_credits'],
    ...['second try', 'retry'],
  ];
  expect(expected.filter((what) => !lives.some(({ counts }) => counts[what]))).toEqual([]);
});

test.each([
  ['goes by its words', ({ state, ...row }) => row, /told twice/],
  ['never sees a change', (row) => ({ ...row, state: 'on' }), /last heard/],
])('the judge fails a step that %s', async (_what, spoil, finding) => {
  const { broken } = await new ChangingStates(1, { spoil }).live();
  expect(broken).toContainEqual(expect.stringMatching(finding));
});
