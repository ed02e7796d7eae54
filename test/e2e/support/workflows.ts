import { randomUUID } from 'node:crypto';
import { parse } from 'flatted';
import { RESOURCES } from '../../../nodes/SentlyPlus/actions';
import { waitFor } from '../../../scripts/lib/shell';

export const pick = (value) => ({ __rl: true, mode: 'id', value: String(value) });

export function node(name, type, parameters, more = {}) {
  return { id: randomUUID(), name, type, typeVersion: 1, position: [0, 0], parameters, ...more };
}

/** Lets one test serve every version: each value goes where that version shows its field. */
function placed(version, resource, operation, { options = {}, safeguards = {}, ...main }) {
  const { properties } = RESOURCES.find(({ option }) => option.value === resource)
    .operations.find(({ value }) => value === operation)
    .formIn(version);
  const parameters = { ...main };
  for (const [name, value] of Object.entries({ ...options, ...safeguards })) {
    const isNamed = (property) => property.name === name;
    const group = properties.find((one) => one.type === 'collection' && one.options.some(isNamed));
    const property = (group?.options ?? properties).find(isNamed);
    if (!property) throw new Error(`Version ${version} of ${operation} has no field ${name}.`);
    const holder = group ? (parameters[group.name] ??= {}) : parameters;
    holder[name] = property.type === 'options' ? String(value) : value;
  }
  return parameters;
}

/** The node under test, named "Step". */
export const step = (resource, operation, parameters = {}, more = {}) =>
  node(
    'Step',
    'n8n-nodes-sentlyplus.sentlyPlus',
    {
      resource,
      operation,
      ...(more.typeVersion >= 3
        ? placed(more.typeVersion, resource, operation, parameters)
        : parameters),
    },
    more,
  );

export const sendStep = (parameters = {}, more = {}) =>
  step(
    'sms',
    'send',
    { sender: pick('FernCafe'), to: '={{ $json.to }}', message: 'Hello', ...parameters },
    more,
  );

export const AUTO_MAP = {
  mappingMode: 'autoMapInputData',
  value: {},
  matchingColumns: [],
  schema: [],
};

export const to = (name, type = 'main') => [{ node: name, type, index: 0 }];

export const chain = (nodes) =>
  Object.fromEntries(
    nodes.slice(0, -1).map(({ name }, index) => [name, { main: [to(nodes[index + 1].name)] }]),
  );

/** n8n sorts by start time but its cursor goes by ID, which skips runs that started out of turn. */
export async function listExecutions(api, workflowId) {
  const found = new Map();
  let startedBefore;
  do {
    const filter = encodeURIComponent(JSON.stringify({ workflowId, startedBefore }));
    const { results, nextCursor } = await api.call('GET', `/executions?filter=${filter}&limit=100`);
    for (const execution of results) found.set(execution.id, execution);
    startedBefore = nextCursor ? results.at(-1).startedAt : undefined;
  } while (startedBefore);
  return [...found.values()].sort((a, b) => a.id - b.id);
}

export const isOver = ({ status }) => !['new', 'running'].includes(status);

export async function readExecution(api, id) {
  const saved = await api.call('GET', `/executions/${id}`);
  const { runData, error } = parse(saved.data).resultData;
  const items = (name = 'Step', branch = 0) =>
    (runData[name] ?? []).flatMap((run) => run.data?.main[branch] ?? []);
  return {
    id,
    status: saved.status,
    error,
    runData,
    raw: JSON.stringify(saved),
    items,
    output: (name, branch) => items(name, branch).map(({ json }) => json),
  };
}

/** Waits until a workflow has ended at least `count` executions, and gives them all, oldest first. */
export async function executionsOf(api, workflowId, count = 1, timeoutMs = 200_000) {
  const ended = await waitFor(
    `${count} executions`,
    async () => {
      const all = await listExecutions(api, workflowId);
      return all.length >= count && all.every(isOver) && all;
    },
    timeoutMs,
  );
  const executions = [];
  for (const { id } of ended) executions.push(await readExecution(api, id));
  return executions;
}

export async function turnOn(
  { api, credential },
  nodes,
  connections = chain(nodes),
  settings = {},
) {
  const { id } = await api.createWorkflow(
    { name: randomUUID(), nodes, connections, settings },
    credential,
  );
  await api.activate(id);
  return id;
}

/** n8n registers a webhook a moment after it reports the workflow as on. */
export const callWebhook = (url, init) =>
  waitFor(`the webhook ${url}`, async () => {
    const response = await fetch(url, init);
    await response.clone().text();
    return response.status !== 404 && response;
  });

export const postJson = (url, body) =>
  callWebhook(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', connection: 'close' },
    body: JSON.stringify(body),
  });

/** A live workflow that feeds posted rows, one item each, to the nodes. */
export async function rowsWorkflow(stack, nodes, { connections, settings } = {}) {
  const path = randomUUID();
  const intake = [
    node(
      'Hook',
      'n8n-nodes-base.webhook',
      { httpMethod: 'POST', path },
      { typeVersion: 2, webhookId: path },
    ),
    node('Rows', 'n8n-nodes-base.splitOut', { fieldToSplitOut: 'body.rows' }),
  ];
  const links = connections
    ? { ...chain([...intake, nodes[0]]), ...connections }
    : chain([...intake, ...nodes]);
  const id = await turnOn(stack, [...intake, ...nodes], links, settings);
  let runs = 0;
  const start = (rows) => postJson(`${stack.n8n.url}/webhook/${path}`, { rows });
  return {
    id,
    start,
    async run(rows = [{ row: 1 }]) {
      await start(rows);
      const index = runs++;
      const ended = await waitFor(
        'the execution',
        async () =>
          [(await listExecutions(stack.api, id))[index]].find((found) => found && isOver(found)),
        600_000,
      );
      return readExecution(stack.api, ended.id);
    },
  };
}

export const runRows = async (stack, nodes, rows, options) =>
  (await rowsWorkflow(stack, [nodes].flat(), options)).run(rows);

/** What the editor's "Execute workflow" button does. */
export const runByHand = (api, workflowId, trigger) =>
  api.call('POST', `/workflows/${workflowId}/run`, { triggerToStartFrom: { name: trigger } });

/** These make a step that version of the node, with its defaults. */
export const VERSION_3 = { typeVersion: 3 };
export const VERSION_4 = { typeVersion: 4 };
export const VERSION_5 = { typeVersion: 5 };
