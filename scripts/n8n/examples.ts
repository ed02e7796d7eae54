import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, waitFor } from '../lib/shell';
import type { N8nApi, Saved, Workflow } from './api';

export const FORM_PATH = '/form/sentlyplus-sms';

/** The others need a CRM's address first, or start by hand. */
const TURNED_ON = ['form-to-sms', 'crm-to-list'];

export const readExample = (name: string): Workflow =>
  JSON.parse(readFileSync(join(ROOT, 'examples', `${name}.json`), 'utf8')) as Workflow;

/** A workflow that is there already is left as its user has it. Gives each example's ID. */
export async function loadExamples(
  api: N8nApi,
  credential: Saved,
): Promise<Record<string, string>> {
  const ids: Record<string, string> = {};
  for (const file of readdirSync(join(ROOT, 'examples'))) {
    const name = file.replace(/\.json$/, '');
    const workflow = readExample(name);
    const known = await api.find('workflows', workflow.name);
    const { id } = known ?? (await api.createWorkflow(workflow, credential));
    ids[name] = id;
    if (known || !TURNED_ON.includes(name)) continue;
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
