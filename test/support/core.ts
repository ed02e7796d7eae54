import { createClient } from 'sentlyplus-core';
import { runRows, startRun } from 'sentlyplus-core/hosted';
import { addSampleData } from '../../sandbox/sample-data';
import { Service } from '../../sandbox/service';

export const NOW = Date.parse('2027-01-10T00:00:00Z');

export const networkError = (code) => Object.assign(new Error(`${code} in a test`), { code });

/** The core on a sandbox with no sockets between them, and a clock that only sleeping moves. */
export function setUp(settings = {}, { runtime, wrap = (transport) => transport } = {}) {
  const clock = { now: NOW };
  const sandbox = new Service(settings, () => clock.now);
  const list = addSampleData(sandbox.store);
  const transport = async ({ method, url, headers, body }) => {
    const answer = sandbox.handle({ method, url, authorization: headers.Authorization, body });
    if (typeof answer === 'string')
      throw networkError(answer === 'drop' ? 'ECONNRESET' : 'ETIMEDOUT');
    return answer;
  };
  const client = createClient({
    ...sandbox.settings,
    baseUrl: 'http://127.0.0.1',
    transport: wrap(transport),
    runtime: {
      now: () => clock.now,
      sleep: async (ms) => void (clock.now += ms),
      random: () => 0.5,
      ...runtime,
    },
  });
  const run = (options) => startRun(client, options);

  /** Runs an action on one row. Gives its outputs, or throws its problem. */
  async function act(action, input = {}) {
    const { results, problem } = await runRows(run(), action, [input]);
    if (problem) throw problem;
    return results[0].outputs;
  }
  return { sandbox, list, client, clock, run, act };
}
