import { readExample } from '../../../scripts/n8n/examples';
import { waitFor } from '../../../scripts/lib/shell';
import { useStack } from '../support/stack';
import { openBrowser, screenshot } from './browser';

const stack = useStack();

test('a third time is typed into the form of Send Reminders, and saved in its list', async () => {
  const { api, credential, n8n, sandbox } = stack;
  const start = new Date(Date.now() + 60 * 3_600_000).toISOString();
  sandbox.settings.jobStepMs = 20;
  sandbox.crm.save('calendar', {
    id: 1,
    name: 'Priya',
    mobile: '0491 570 110',
    start,
    status: 'Booked',
  });
  const { id } = await api.createWorkflow(readExample('appointment-reminders', stack), credential);
  const { browser, page } = await openBrowser(stack);
  const byId = (name) => page.locator(`[data-test-id="${name}"]`);
  try {
    await page.setViewportSize({ width: 1500, height: 1500 });
    await page.goto(`${n8n.url}/workflow/${id}`);
    await byId('canvas-node').filter({ hasText: 'Send Reminders' }).last().dblclick();
    await page.getByText('Add entry').click();
    await screenshot(page, 'reminders-added');
    const added = page.getByPlaceholder('e.g. 1 day').last();
    expect(await added.inputValue()).toBe('');
    await added.fill('3 days');
    await added.blur();
    await byId('node-execute-button').first().click();
    await waitFor('the reminder', async () => sandbox.store.texts.length > 0);
    await byId('output-panel').getByText('Hi Priya').first().waitFor();

    expect(sandbox.store.texts).toMatchObject([
      { message: expect.stringMatching(/^Hi Priya, see you at Fern Cafe on \w+day.* [ap]m\.$/) },
    ]);
    const saved = async () =>
      (await api.call('GET', `/workflows/${id}`)).nodes.at(-1).parameters.leadTime;
    await waitFor('the save', async () => (await saved()).includes('3 days'));
    expect(await saved()).toEqual(['1 day', '2 hours', '3 days']);
  } finally {
    await screenshot(page, 'reminders');
    await browser.close();
  }
});
