import { LIST_ID, phone, writesIn } from '../support/data';
import { newZap, useZapier } from '../support/zapier';

const zap = useZapier();
const BAD = '0491 570';
const SKIP = 'Turn on Skip Bad Rows to do the rest.';
const TEXTS = [
  { to: phone(0), message: 'Hi undefined' },
  { to: BAD, message: 'Hi' },
];
const OLD = { sender_id: 'FernCafe', default_country: 'AU', check_credits: 'false' };
const NEW = { ...newZap('send_many_sms'), ...OLD, purpose: 'notice', sending_hours: '00:00-24:00' };

const send = (input, texts = TEXTS) => zap.perform('send_many_sms', { ...input, texts });
const errorOf = (promise) =>
  promise.then(
    () => 'no error',
    ({ message }) => JSON.parse(message).message,
  );

test.each([
  ['a new Zap', NEW],
  ['a released Zap', OLD],
])(
  'in %s, what Zapier shows of the error has both fixes, and the warnings follow',
  async (_what, input) => {
    const message = await errorOf(send(input));

    expect(message.slice(0, 250)).toContain(`1 rejected. ${SKIP} Row 2: To: `);
    expect(message.slice(0, 250)).toContain('[bad_number]');
    expect(message).toMatch(/\nWarning for row 1: .*"undefined"/);
    expect(await send({ ...input, skip_bad_rows: 'true' })).toMatchObject({ sentCount: 1 });
  },
);

test('Skip Bad Rows is not named where no row is good', async () => {
  const message = await errorOf(send(NEW, [TEXTS[1], TEXTS[1]]));

  expect(message).toMatch(/^Nothing was sent or changed: 2 rejected\. Row 1: /);
});

test("a new Zap's preview gives every row, and says that the run would fail", async () => {
  const output = await send({ ...NEW, dry_run: 'true' });

  expect(output).toMatchObject({
    warning: expect.stringContaining(
      `A real run would fail at row 2, before it sends or changes anything. ${SKIP}`,
    ),
    warningCodes: expect.arrayContaining(['would_fail']),
    results: [
      { status: 'ready', message: expect.stringContaining('Hi undefined') },
      { status: 'rejected', reasonCode: 'bad_number' },
    ],
  });
  expect(writesIn(zap.sandbox)).toEqual([]);
});

test('so does its sync', async () => {
  const contacts = [phone(0), BAD].map((phone_number) => ({ phone_number }));
  const input = { ...newZap('upsert_contacts'), list_id: LIST_ID, dry_run: 'true', contacts };

  expect(await zap.perform('upsert_contacts', input)).toMatchObject({
    warning: 'A real run would fail at row 2, after doing whatever else it can.',
    results: [{ status: 'would_create' }, { status: 'rejected' }],
  });
});

test('with Skip Bad Rows the run would not fail, and the preview does not say so', async () => {
  const output = await send({ ...NEW, dry_run: 'true', skip_bad_rows: 'true' });

  expect(output).toMatchObject({ readyCount: 1, rejectedCount: 1 });
  expect(output.warningCodes).not.toContain('would_fail');
});

test("a released Zap's preview still fails", async () => {
  expect(await errorOf(send({ ...OLD, dry_run: 'true' }))).toMatch(/^Nothing was sent or changed/);
});
