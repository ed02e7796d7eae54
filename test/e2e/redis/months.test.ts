import { times } from '../../support/data';
import { runs } from '../../support/long-runs';
import { Life } from '../../support/months/life';
import { useBlockingRedis } from '../../support/with-redis';
import { KIM, SAM, withSends } from '../../support/sends';

const redis = useBlockingRedis();

const lives = [];

test.each(times(runs(18), (index) => index + 1))(
  'months of an account that connects Redis break no promise: seed %i',
  async (seed) => {
    const life = await new Life(seed, { redis }).live();
    lives.push(life);
    expect(life.findings.map(({ kind, story }) => `${kind}\n${story}`)).toEqual([]);
  },
);

test('between them, they send each kind through Redis, share it, and meet keys from before it', () => {
  const expected = [
    ...['send', 'campaign', 'schedule'].map((kind) => `${kind} with redis`),
    'held from before Redis',
  ];
  expect(expected.filter((what) => !lives.some(({ counts }) => counts[what] > 0))).toEqual([]);
  expect(lives.some(({ fieldsDrawn }) => fieldsDrawn.has('text shareWithAllSteps'))).toBe(true);
});

test('a campaign that an n8n step kept in the automatic list still holds once it has Redis', async () => {
  const { host, send, texted } = withSends();
  const offer = { purpose: 'offer', sendOnceKey: 'spring' };
  await send('campaign', offer);
  host.redis = redis;

  expect((await send('campaign', offer)).results).toMatchObject([{ reasonCode: 'repeat' }]);
  expect(texted()).toEqual([KIM, SAM]);
});
