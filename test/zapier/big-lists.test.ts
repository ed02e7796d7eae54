import { fillList } from '../support/big-list';
import { LIST_ID, phone, SENDER_ID } from '../support/data';
import { useZapier } from '../support/zapier';

const zap = useZapier();
const A_STEP_AND_ITS_SET_UP_MS = 60_000;

describe.each([
  [100_000, 1_000],
  [20_000, 100],
])('the last of %i contacts, in pages of %i that take 250 ms', (count, pageCap) => {
  const search = { list_id: LIST_ID, phone_number: phone(count - 1) };
  let last;
  beforeEach(() => {
    last = fillList(zap.list, count).at(-1);
    Object.assign(zap.sandbox.settings, { pageCap, latencyMs: 250 });
  }, A_STEP_AND_ITS_SET_UP_MS);

  test(
    'is found by phone',
    async () => {
      expect(await zap.perform('find_contact_by_phone', search)).toMatchObject([{ id: last.id }]);
    },
    A_STEP_AND_ITS_SET_UP_MS,
  );

  test(
    'is matched by an upsert by phone',
    async () => {
      expect(await zap.perform('upsert_contact', search)).toMatchObject({
        status: 'unchanged',
        customId: last.id,
      });
    },
    A_STEP_AND_ITS_SET_UP_MS,
  );

  test(
    'is skipped when unsubscribed',
    async () => {
      last.unsubscribed = true;
      const input = {
        to: search.phone_number,
        message: 'Hi',
        sender_id: SENDER_ID,
        skip_unsubscribed_in: LIST_ID,
      };

      expect(await zap.perform('send_sms', input)).toMatchObject({ skippedCount: 1 });
      expect(zap.sandbox.store.texts).toEqual([]);
    },
    A_STEP_AND_ITS_SET_UP_MS,
  );
});
