import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, waitFor } from '../lib/shell';
import type { Stack } from '../lib/stack';
import type { Workflow } from './api';

export const FORM_PATH = '/form/sentlyplus-sms';

/** The addresses that the files name, which are those of `npm start` with its usual ports. */
const USUAL = { n8n: 'http://127.0.0.1:5678', sandbox: 'http://127.0.0.1:4010' };

const STARTED_BY_HAND = [
  'campaign-to-list',
  'sms-with-fallback',
  'review-request',
  'invoice-chaser',
  'welcome-series',
  'birthday-text',
  'schedule-with-log',
];

/** The file has settings for real use. Here a reminder should be seen within a minute, at any hour. */
const forTryingNow = (json: string): string =>
  json
    .replace('"minutesInterval": 15', '"minutesInterval": 1')
    .replace('"sendingHours": "09:00-20:00"', '"sendingHours": "any"');

export function readExample(
  name: string,
  { api, sandbox }: Pick<Stack, 'api' | 'sandbox'>,
): Workflow {
  const json = readFileSync(join(ROOT, 'examples', `${name}.json`), 'utf8');
  return JSON.parse(
    (name === 'appointment-reminders' ? forTryingNow(json) : json)
      .replaceAll(`${USUAL.n8n}/`, `${api.url}/`)
      .replaceAll(`${USUAL.sandbox}/`, `${sandbox.url}/`),
  ) as Workflow;
}

/** A workflow that is there already is left as its user has it. Gives each example's ID. */
export async function loadExamples(
  stack: Pick<Stack, 'api' | 'sandbox' | 'credential'>,
): Promise<Record<string, string>> {
  const { api, credential } = stack;
  const ids: Record<string, string> = {};
  // By name, the log comes before the order notice, which n8n publishes only once the log is.
  for (const file of readdirSync(join(ROOT, 'examples')).sort()) {
    const name = file.replace(/\.json$/, '');
    const workflow = readExample(name, stack);
    const known = await api.find('workflows', workflow.name);
    const { id } = known ?? (await api.createWorkflow(workflow, credential));
    ids[name] = id;
    if (known || STARTED_BY_HAND.includes(name)) continue;
    await api.activate(id);
    if (name === 'form-to-sms')
      await waitFor('the form', async () => (await fetch(api.url + FORM_PATH)).ok);
  }
  return ids;
}

export function submitForm(n8nUrl: string, name: string, mobile: string): Promise<Response> {
  const body = new FormData();
  body.set('field-0', name);
  body.set('field-1', mobile);
  return fetch(n8nUrl + FORM_PATH, { method: 'POST', body });
}
