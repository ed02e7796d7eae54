import { ProcessState, sendOnChange } from 'sentlyplus-core/hosted';
import { KIM, withSends } from './sends';
import { liveTexts, MINUTE } from './simulated-host';

/** An account with a Send on Change step. With `redis`, its connection has that. */
export function withChanges(app = 'n8n', redis = undefined) {
  const world = withSends(app);
  const { host, account } = world;
  host.redis = redis;
  const process = new ProcessState();

  /** A row may be just its state. Each text's words are its state, unless the row has others. */
  const rowOf = (given) => {
    const row = typeof given === 'object' ? given : { state: given };
    return { to: KIM, message: `Now ${String(row.state)}`, ...row };
  };
  const report = (rows, options) =>
    world.send('change', [rows].flat().map(rowOf), { process, ...options });
  const tell = async (rows, options) => (await report(rows, options)).results;

  return {
    ...world,
    report,
    tell,
    /** A run that goes on while the clock lets time pass. */
    startChange: (run, state) =>
      sendOnChange(run, [{ sender: 'FernCafe', about: 'tank', ...rowOf(state) }]),
    /** One run for each state, a minute apart. Gives their statuses. */
    async poll(states, settings = {}, options) {
      const statuses = [];
      for (const state of states) {
        statuses.push((await tell({ state, ...settings }, options))[0].status);
        host.pass(MINUTE);
      }
      return statuses.join(' ');
    },
    /** The words of the texts that went to a number, or still will. */
    heardBy: (number = KIM) =>
      liveTexts(account).flatMap(({ to, message }) => (to === number ? message : [])),
    memoryList: () => account.store.visibleLists().find(({ name }) => /^Connector mem/.test(name)),
  };
}
