import { properties } from '../../nodes/SentlyPlus/actions';
import { currentSurface } from '../../scripts/release/surface';
import { openAccount, playHalf, pollAs } from '../../scripts/release/trigger-story';
import { fixture, RELEASES } from './releases';

/** New Zaps are not offered these. test/zapier/retired.test.ts shows that stored Zaps still work. */
const RETIRED = /^creates \w+ input (skip_opted_out|skip_unsubscribed_in|strict_checks)\b/;

describe.each(RELEASES)('release %s', (release) => {
  function lostNames() {
    const kept = new Set(Object.values(currentSurface()).flat());
    return Object.values(fixture(release, 'surface'))
      .flat()
      .filter((name) => !kept.has(name) && !RETIRED.test(name));
  }

  test('every export, parameter, option, key and output field is still there', () => {
    expect(lostNames()).toEqual([]);
  });

  test('a renamed parameter is noticed', () => {
    const field = properties.find(({ name }) => name === 'to');
    field.name = 'recipient';
    const lost = lostNames();
    field.name = 'to';

    expect(lost).toContain('sentlyPlus v1 sms send to: string = ""');
  });

  test.each(Object.entries(fixture(release, 'triggers')))(
    'the stored state of %s repeats no event and loses none',
    async (event, { state, laterEventIds }) => {
      const account = openAccount();
      await playHalf(account, 1);
      expect((await pollAs(event, account, state)).eventIds).toEqual([]);

      await playHalf(account, 2);
      expect(laterEventIds).not.toEqual([]);
      expect((await pollAs(event, account, state)).eventIds).toEqual(laterEventIds);
    },
  );
});
