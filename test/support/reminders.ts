import { DateTime } from 'luxon';
import { sendFollowUps, sendReminders } from 'sentlyplus-core/hosted';
import { setUp } from './core';
import { hostStore } from './host-store';

export const SYDNEY = 'Australia/Sydney';

/** A step that reminds, on a sandbox whose jobs move on while the core waits. */
export function setUpReminders({ timeZone = SYDNEY, memory = 'host', ...settings } = {}) {
  const sleep = async (ms) => {
    core.clock.now += ms;
    core.sandbox.advance();
  };
  const core = setUp(settings, { runtime: { sleep } });
  const store = memory === 'host' ? hostStore() : undefined;
  const rememberIn = memory === 'list' ? core.sandbox.store.addList('Memory').id : undefined;
  const usual = { to: '+61491570156', sender: 'FernCafe', message: 'See you.', leadTime: '1 day' };

  /** One run, at an instant or at a time on the workflow's clock. */
  const runner =
    (task, fields) =>
    (time, rows, options = {}) => {
      core.clock.now =
        typeof time === 'number' ? time : DateTime.fromSQL(time, { zone: timeZone }).toMillis();
      return task(
        core.run({ timeZone, store, ...options }),
        rows.map((row) => (row instanceof Error ? row : { ...fields, rememberIn, ...row })),
      );
    };
  const { to, sender } = usual;
  const [runAt, followAt] = [runner(sendReminders, usual), runner(sendFollowUps, { to, sender })];
  return { ...core, store, rememberIn, runAt, followAt };
}

/** Follow-ups whose words are their times. */
export const series = (...afters) => afters.map((after) => ({ after, message: `After ${after}` }));

export const statusesOf = ({ results }) => results.map(({ status }) => status);
