// Where the manual says that a run remembers its texts.

/** `place` is its kind of store. It writes to some spaces, and reads those and any from before Redis. */
export function placeOf(step, { baseUrl }, hasRedis) {
  const { id, store, settings, hasAutomaticList, operation, keys } = step;
  const at = (place, writes, before = []) => ({
    place,
    writes: writes.map((space) => `${baseUrl} ${space}`),
    reads: [...writes, ...before].map((space) => `${baseUrl} ${space}`),
    sharesCount: hasRedis && Boolean(!store || settings.shareWithAllSteps),
  });
  if (settings.rememberIn) return at('list', [settings.rememberIn]);
  if (!hasRedis) {
    const hasOwnPart =
      settings.purpose && operation !== 'send' && (keys !== 'none' || settings.repeatWindowMinutes);
    if (store) return at(hasOwnPart ? 'list' : 'database', [id]);
    return hasAutomaticList ? at('list', ['automatic']) : at(undefined, [id]);
  }
  if (store && !settings.shareWithAllSteps) return at('redis', [id]);
  return at('redis', store ? [id, 'shared'] : ['shared'], ['automatic']);
}

export const knowsOf = (run, earlier) => earlier.writes.some((space) => run.reads.includes(space));

/** It also counts what a step that shares may have met of its own, and so passed on. */
export const mayKnowOf = (record, run, earlier) =>
  knowsOf(run, earlier) ||
  record.runs.some(
    (other) => other.step === earlier.step && knowsOf(other, earlier) && knowsOf(run, other),
  );

export const knowsJobs = ({ place }) => place === 'list' || place === 'redis';
