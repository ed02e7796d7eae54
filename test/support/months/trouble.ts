import { networkError } from '../core';

const ENDPOINTS = [
  ...['POST sms', 'POST sms', 'POST sms', 'POST campaignjob', 'POST campaign', 'POST token'],
  ...['GET identity', 'GET list/{id}', 'POST listschema', 'GET listitem/{id}/{id}'],
  ...['GET listitem/{id}', 'POST listitem', 'PUT listitem', 'PUT listitem'],
  ...['GET campaignjob', 'GET campaignjob/{id}', 'GET failedmessages/{id}'],
];
/** These can strike before or after the service accepts a request. */
const LOST = ['drop', 'hang', 'serverError', 'html', 'empty', 'internalError', 'databaseError'];

export function drawFault(random) {
  const placed = { endpoint: random.pick(ENDPOINTS), skip: random.pick([0, 0, 1, 2, 4]) };
  const kind = random.pick([...LOST, 'expireToken', 'rateLimit', 'rateLimit', 'rejectFirstRow']);
  const afterWork = LOST.includes(kind) && random.chance(50);
  return { ...placed, kind, afterWork, times: 1 + random.below(5) };
}

export const drawCall = (random, most) => ({
  at: random.below(most),
  afterWork: random.chance(50),
});

/**
 * Wraps a run's calls. Its process dies at the call `crash`, to the service or the store, and no
 * later call has any effect. The store's call `storeFault` fails alone.
 */
export function mortalCalls(run, clock, { crash, storeFault, storeMs }) {
  let [calls, storeCalls] = [0, 0];
  async function call(work, fault) {
    if (run.hasCrashed) throw networkError('ECONNRESET');
    run.hasCrashed = calls++ === crash?.at;
    const failure = run.hasCrashed ? crash : fault;
    if (!failure) return work();
    run.isTroubled = true;
    if (failure.afterWork) await work();
    throw networkError('ECONNRESET');
  }
  return {
    callService: (work) => call(work),
    async callStore(work) {
      if (storeMs) await clock.sleep(storeMs);
      return call(work, storeCalls++ === storeFault?.at && storeFault);
    },
  };
}
