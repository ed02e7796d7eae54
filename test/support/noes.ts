import { actions, addAllToDoNotText, syncContacts } from 'sentlyplus-core/hosted';
import { withSends } from './sends';

export const NEW_STEP = { rulesVersion: 5 };

/** An account in which people say no, in each of the ways that there are. */
export function withNoes(app) {
  const world = withSends(app);
  const { host, account, open, act, send } = world;
  const stopLists = () =>
    account.store.visibleLists().filter(({ name }) => /^DO NOT TEXT/.test(name));
  let texts = 0;

  async function statusOf(to, purpose, options) {
    const row = { to, purpose, message: `Text ${texts++}`, sendingHours: '00:00-24:00' };
    return (await send('text', row, options)).results[0].status;
  }

  return {
    ...world,
    stopLists,
    statusOf,
    put: (list, number, id) => list.add(new Map([[list.mobile, number]]), id),
    rows: () => stopLists().flatMap((list) => list.items.map((item) => list.row(item))),
    addAll: (rows, options) => host.clock.through(addAllToDoNotText(open(options), rows)),
    add: async (phoneNumber, more) =>
      (await act(actions.addToDoNotText, { phoneNumber, ...more })).output,
    remove: async (phoneNumber, more) =>
      (await act(actions.removeFromDoNotText, { phoneNumber, ...more })).output,
    lookUp: async (phoneNumber) => (await act(actions.getDoNotText, { phoneNumber })).outputs,

    /** Each person is [customId, number, consent]. */
    async sync(list, people, settings = {}, options = NEW_STEP) {
      const rows = people.map(([customId, phoneNumber, consent]) => ({
        ...{ listId: list.id, customId, phoneNumber },
        ...{ consentField: 'sms', record: { sms: consent }, ...settings },
      }));
      return (await host.clock.through(syncContacts(open(options), rows))).results;
    },

    /** Which texts reach the number: 'all', 'notices' or 'none'. */
    async gets(to) {
      const sent = [await statusOf(to, 'offer'), await statusOf(to, 'notice')].join();
      return (
        { 'sent,sent': 'all', 'skipped,sent': 'notices', 'skipped,skipped': 'none' }[sent] ?? sent
      );
    },
  };
}
