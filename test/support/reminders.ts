import { DateTime } from 'luxon';
import { sendReminders } from 'sentlyplus-core/hosted';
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
  function runAt(time, rows, options = {}) {
    core.clock.now =
      typeof time === 'number' ? time : DateTime.fromSQL(time, { zone: timeZone }).toMillis();
    return sendReminders(
      core.run({ timeZone, store, ...options }),
      rows.map((row) => (row instanceof Error ? row : { ...usual, rememberIn, ...row })),
    );
  }
  return { ...core, store, rememberIn, runAt };
}

export const statusesOf = ({ results }) => results.map(({ status }) => status);
