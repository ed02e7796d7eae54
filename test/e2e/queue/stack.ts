import { freePort } from '../../../scripts/lib/shell';
import { startN8n } from '../../../scripts/n8n/process';
import { phone, times } from '../../support/data';
import { executionsOf, pick, rowsWorkflow, sendStep, VERSION_4 } from '../support/workflows';

export const startWorker = async ({ userFolder }, { env }, more) =>
  startN8n({ userFolder, port: await freePort(), command: 'worker', env: { ...env, ...more } });

export const people = (from, count) => times(count, (index) => ({ to: phone(from + index) }));

export const resultsIn = (executions) =>
  executions.flatMap((run) => run.output().map((json) => json.details ?? json));

/** A workflow that sends with a key. `runAtOnce` gives the results of each run. */
export async function keyedWorkflow(stack, { credential = stack.credential, ...parameters } = {}) {
  const { safeguards, options } = parameters;
  const send = sendStep(
    {
      sender: pick('FernCafe'),
      safeguards: { sendOnceKey: 'offer', ...safeguards },
      options: { checkCredits: false, ...options },
    },
    { ...VERSION_4, onError: 'continueRegularOutput', credentials: { sentlyPlusApi: credential } },
  );
  const workflow = await rowsWorkflow(stack, [send]);
  let runs = 0;
  async function runAtOnce(...inputs) {
    await Promise.all(inputs.map(workflow.start));
    const all = await executionsOf(stack.api, workflow.id, (runs += inputs.length));
    return all.slice(-inputs.length).map((run) => resultsIn([run]));
  }
  return { ...workflow, runAtOnce };
}

/** Six runs at once of 150 different people each, and then one run of all 900. */
export async function overlapThenRepeat(stack, options) {
  const { runAtOnce } = await keyedWorkflow(stack, options);
  const first = (await runAtOnce(...times(6, (run) => people(150 * run, 150)))).flat();
  const [repeat] = await runAtOnce(people(0, 900));
  return { first, repeat };
}
