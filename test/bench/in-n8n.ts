import { strictEqual } from 'node:assert';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { progress, scratchFolder } from '../../scripts/lib/shell';
import { startStack } from '../../scripts/lib/stack';
import { AUTO_MAP, node, pick, rowsWorkflow, sendStep, step } from '../e2e/support/workflows';
import { phone, SENDER_ID, times, writesIn } from '../support/data';

export const RUNS = 3;
export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

function scenariosFor({ sandbox, credential }) {
  const credentials = { sentlyPlusApi: credential };
  const httpRequest = (method, path, body) =>
    node(
      'Step',
      'n8n-nodes-base.httpRequest',
      {
        method,
        url: `${sandbox.url}/api/${path}`,
        authentication: 'predefinedCredentialType',
        nodeCredentialType: 'sentlyPlusApi',
        sendBody: true,
        specifyBody: 'json',
        jsonBody: `=${JSON.stringify(body, null, 1)}`,
      },
      { typeVersion: 4.2, credentials },
    );
  const oneByOne = (message) =>
    node(
      'Step',
      'CUSTOM.oneByOne',
      { url: `${sandbox.url}/api/sms`, senderId: SENDER_ID, to: '={{ $json.to }}', message },
      { credentials },
    );

  const sending = (count) => ({
    rows: times(count, (index) => ({ to: phone(index), name: `Guest ${index}` })),
    reset: () => (sandbox.store.texts.length = 0),
    check: () => strictEqual(sandbox.store.texts.length, count),
  });
  const personal = '=Hi {{ $json.name }}, your table is ready.';
  const toEveryRow = httpRequest('POST', 'sms', {
    phoneNumbers: ['{{ $json.to }}'],
    message: 'Hello',
    senderId: SENDER_ID,
  });

  const list = sandbox.store.addList('Bench');
  const name = { name: 'First Name', type: 'text', isRequired: false, defaultValue: null };
  list.columns.push(name);
  times(10_000, (index) => list.add(new Map([[list.mobile, phone(index)]]), `c${index}`));

  return {
    sameText10k: { ...sending(10_000), ours: sendStep(), baseline: toEveryRow },
    sameText10kComputed: {
      ...sending(10_000),
      ours: sendStep({ to: '={{ $json.to.trim() }}' }),
      baselineOf: 'sameText10k',
    },
    sameText1k: { ...sending(1_000), ours: sendStep(), baseline: oneByOne('Hello') },
    personal1k: {
      ...sending(1_000),
      ours: sendStep({ message: personal }),
      baseline: oneByOne(personal),
    },
    sync10k: {
      rows: times(10_000, (index) => ({
        custom_id: `c${index}`,
        phone: phone(index),
        first_name: index % 100 ? 'Old' : 'New',
      })),
      reset: () => list.items.forEach((item) => item.values.set(name, 'Old')),
      check: () =>
        strictEqual(list.items.filter((item) => item.values.get(name) === 'New').length, 100),
      ours: step('contact', 'upsert', { listId: pick(list.id), fields: AUTO_MAP }),
      baseline: httpRequest('PUT', 'listitem', {
        CustomId: '{{ $json.custom_id }}',
        rowData: { 'First Name': '{{ $json.first_name }}' },
      }),
    },
  };
}

/** The time is n8n's own figure for the node. A run counts only if the sandbox ended up right. */
async function measure({ sandbox }, workflow, { rows, reset, check }) {
  reset();
  sandbox.requests = [];
  sandbox.store.jobs.clear();
  for (const [id, { temporary }] of sandbox.store.lists)
    if (temporary) sandbox.store.lists.delete(id);
  const run = await workflow.run(rows);
  strictEqual(run.error?.message, undefined);
  check();
  return { ms: run.runData.Step[0].executionTime, writes: writesIn(sandbox).length };
}

export async function benchInN8n() {
  const userFolder = scratchFolder('bench');
  const stack = await startStack({
    userFolder,
    env: { N8N_CUSTOM_EXTENSIONS: join(__dirname, 'baseline') },
  });
  try {
    Object.assign(stack.sandbox.settings, { latencyMs: 50, jobStepMs: 0 });
    const results = {};
    for (const [name, scenario] of Object.entries(scenariosFor(stack))) {
      const sides = {};
      for (const side of ['ours', 'baseline'].filter((key) => scenario[key])) {
        sides[side] = { workflow: await rowsWorkflow(stack, [scenario[side]]), ms: [] };
      }
      for (let turn = 1; turn <= RUNS; turn++) {
        for (const [side, record] of Object.entries(sides)) {
          const { ms, writes } = await measure(stack, record.workflow, scenario);
          progress(`${name}, ${side}, run ${turn}: ${ms} ms, ${writes} writes`);
          Object.assign(record, { ms: [...record.ms, ms], writes });
        }
      }
      results[name] = {
        ms: median(sides.ours.ms),
        writes: sides.ours.writes,
        baselineMs: sides.baseline
          ? median(sides.baseline.ms)
          : results[scenario.baselineOf].baselineMs,
      };
    }
    return results;
  } finally {
    await stack.stop();
    rmSync(userFolder, { recursive: true, force: true });
  }
}
