import { LIST_ID, phone } from '../support/data';
import { useZapier } from '../support/zapier';

const zap = useZapier();
const HOUR = 3_600_000;
const inHours = (hours) => new Date(Date.now() + hours * HOUR).toISOString();
const LINES = [0, 1].map((index) => ({ to: phone(index), message: `Table ${index}` }));

const send = (input, inputDataRaw) =>
  zap.perform('send_many_sms', { sender_id: 'FernCafe', texts: LINES, ...input }, { inputDataRaw });
const hoursAhead = () =>
  zap.sandbox.store.texts
    .toSorted((a, b) => a.to.localeCompare(b.to))
    .map(({ sendAt }) => Math.round((sendAt - Date.now()) / HOUR) + 0);

describe('a Send At beside nested lines', () => {
  test.each([
    ['is for every line', () => ({ send_at: inHours(3) }), [3, 3]],
    [
      'is for lines that have the field empty',
      () => ({ send_at: inHours(3), texts: LINES.map((line) => ({ ...line, send_at: '' })) }),
      [3, 3],
    ],
    ['is paired with them, if it is a list', () => ({ send_at: [inHours(3), inHours(5)] }), [3, 5]],
    [
      "gives way to the lines' own",
      () => ({
        send_at: inHours(3),
        texts: LINES.map((line, index) => ({ ...line, send_at: inHours(3 + index) })),
      }),
      [3, 4],
    ],
  ])('%s', async (_what, input, hours) => {
    await send(input());
    expect(hoursAhead()).toEqual(hours);
  });

  test.each([
    ['a list of another length', [3, 4, 5].map(inHours), /different lengths \(2 and 3\)/],
    ['joined with commas', [3, 4].map(inHours).join(), /joined the values .* in Send At/],
  ])('sends nothing if it is %s', async (_what, send_at, problem) => {
    await expect(send({ send_at }, { send_at: '{{1__rows[]when}}' })).rejects.toThrow(problem);
    expect(zap.sandbox.store.texts).toEqual([]);
  });
});

test.each([
  ['no', { createdCount: 0, skippedCount: 2 }, 0],
  ['yes', { createdCount: 2, skippedCount: 0 }, 2],
])('a consent of "%s" beside nested lines is for every line', async (consent, counts, added) => {
  const before = zap.list.items.length;
  const contacts = [0, 1].map((index) => ({ phone_number: phone(index) }));

  expect(
    await zap.perform('upsert_contacts', { list_id: LIST_ID, contacts, consent_field: consent }),
  ).toMatchObject(counts);
  expect(zap.list.items).toHaveLength(before + added);
});
