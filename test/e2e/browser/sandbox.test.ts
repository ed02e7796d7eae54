import { addSampleBookings } from '../../../sandbox/calendar';
import { addSamplePeople } from '../../../sandbox/people';
import { addSampleData } from '../../../sandbox/sample-data';
import { startSandbox } from '../../../sandbox/server';
import { phone, SENDER_ID } from '../../support/data';
import { clientFor } from '../support/triggers';
import { openBrowser, screenshot } from './browser';

const WORDS = `Your order is ready. See https://example.com/orders/${'a1b2c3'.repeat(12)} for more.`;
let sandbox;
let browser;
let page;

const part = (name) => page.getByRole('region', { name, exact: true });
const rowOf = (table, id) => part(table).locator('tr').filter({ hasText: id });
const press = (where, name) => where.getByRole('button', { name, exact: true }).click();

async function send(count) {
  const phoneNumbers = Array.from({ length: count }, (_, index) => phone(index));
  await clientFor(sandbox).sms.send({ phoneNumbers, message: WORDS, senderId: SENDER_ID });
  sandbox.advance(5);
}

beforeAll(async () => {
  sandbox = await startSandbox({ jobStepMs: 0 });
  addSampleData(sandbox.store);
  addSampleBookings(sandbox.crm);
  addSamplePeople(sandbox.crm);
  await send(90);
  ({ browser, page } = await openBrowser());
  await page.goto(sandbox.url);
});
afterAll(async () => {
  await browser?.close();
  await sandbox?.close();
});

test('a booking is cancelled, and confirmed again', async () => {
  const booking = rowOf('Pretend CRM: calendar', 'B-1041');
  await press(booking, 'Cancel booking');
  await booking.getByText('Cancelled').waitFor();
  expect(sandbox.crm.find('calendar', 'B-1041').status).toBe('Cancelled');

  await press(booking, 'Confirm booking');
  await booking.getByText('Confirmed').waitFor();
  expect(sandbox.crm.find('calendar', 'B-1041').status).toBe('Confirmed');
});

test('a consent is withdrawn, and given again', async () => {
  const person = rowOf('Pretend CRM: people', 'crm-7');
  await press(person, 'Withdraw consent');
  await person.getByText('Give consent').waitFor();
  expect(sandbox.crm.find('people', 'crm-7').sms_consent).toBe('no');

  await press(person, 'Give consent');
  await person.getByText('Withdraw consent').waitFor();
  expect(sandbox.crm.find('people', 'crm-7').sms_consent).toBe('yes');
});

test('a few credits run out, and are refilled', async () => {
  const says = (words) => part('Credits').getByText(`Credits: ${words}`).waitFor();
  await press(part('Credits'), 'Leave 3 credits');
  await says('3 left');
  await send(2);
  await says('1 left');
  await send(2);
  await part('Jobs').getByText('failed: too few credits').waitFor();
  await press(part('Credits'), 'Use up all credits');
  await says('none left');
  await press(part('Credits'), 'Refill credits');
  await says('plenty');
  await send(1);

  expect(sandbox.store.texts.slice(90).map(({ status }) => status)).toEqual([
    'delivered',
    'delivered',
    'cancelled',
    'cancelled',
    'delivered',
  ]);
});

test.each([
  [1440, 900],
  [375, 667],
])(
  'at %i pixels and 90 texts, nothing is cut off, and the calendar is one click away',
  async (width, height) => {
    await page.setViewportSize({ width, height });
    await page.goto(sandbox.url);
    const calendar = part('Pretend CRM: calendar');
    const isInView = async (element) => {
      const { y } = await element.boundingBox();
      return y > -1 && y < height;
    };
    await calendar.waitFor();
    await screenshot(page, `sandbox at ${width}`);
    const cutOff = await page
      .locator('html, section, td')
      .evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth).length);

    expect(cutOff).toBe(0);
    expect(await isInView(page.getByText('Refill credits'))).toBe(true);
    expect(await isInView(calendar)).toBe(false);
    await page.getByRole('link', { name: 'Texts' }).click();
    await screenshot(page, `sandbox at ${width}, texts`);
    await page.getByRole('link', { name: 'Pretend CRM: calendar' }).click();
    await screenshot(page, `sandbox at ${width}, calendar`);
    expect(await isInView(calendar)).toBe(true);
    await calendar.getByRole('link', { name: 'Back to top' }).click();
    expect(await isInView(part('Credits'))).toBe(true);
  },
);
