import { HOLDS, isFreed } from './holds';
import { isInDoubt } from './judge-statuses';
import { isUnsubscribedIn, mayHaveAsked, maySkip } from './opt-outs';
import { knowsJobs, knowsOf, mayKnowOf } from './places';
import { hasFailed, neverWent } from './record';

/** The manual's limit: a large run that is cut off in n8n's database can turn a doubt into a skip. */
const mayHaveLostDoubt = (record, run, to) =>
  record.runs.some(
    ({ place, writes, isTroubled, lines, linesTo, trouble }) =>
      place === 'database' &&
      knowsOf(run, { writes }) &&
      isTroubled &&
      (trouble.crash ?? trouble.storeFault) &&
      lines.length > 100 &&
      linesTo.has(to),
  );

function* judgeRepeat(record, run, name, { line, reason, jobId }) {
  const causes = (record.byRecipient.get(line.to) ?? []).filter(
    (other) => mayKnowOf(record, run, other.run) && HOLDS[name].may(other, line, run),
  );
  if (mayHaveLostDoubt(record, run, line.to)) return;
  // A cap also rests on a text in doubt, and in a preview on an earlier row.
  const isCap = name === 'At Most Once Every';
  if (
    isCap &&
    /may have gone/.test(reason) &&
    (run.isTroubled || run.hasRival || isInDoubt(record, run, line))
  )
    return;
  if (isCap && run.isPreview && run.linesTo.get(line.to).length > 1) return;
  const isElsewhere = record.byRecipient
    .get(line.to)
    ?.some((other) => other.run.step === run.step && HOLDS[name].may(other, line, run));
  if (causes.length === 0)
    yield [
      `skipped for a text that ${isElsewhere ? 'another account sent' : 'never was'}: ${name}`,
    ];
  else if (causes.every((other) => isFreed(other, line, run)))
    yield [
      `skipped for a text that ${causes.some(hasFailed) ? 'failed' : 'was cancelled'}: ${name}`,
    ];
  else if (/already went/.test(reason) && causes.every(neverWent))
    yield [`told "already went" of a text that never did: ${name}`];
  else if (
    causes.every((other) => knowsJobs(other.run)) &&
    !run.isPreview &&
    !isCap &&
    !causes.some(({ job }) => job.id === jobId)
  )
    yield ['a repeat in a list or in Redis does not give its job'];
}

function* judgeSkip(record, run, result) {
  const { line, reason, row } = result;
  const twin = run.lines[/^(?:Send Once Key: r|R)ow (\d+)/.exec(reason)?.[1] - 1];
  const name = Object.keys(HOLDS).find((one) => reason.startsWith(one));
  if (twin) {
    const isSame = reason.startsWith('Row') ? twin.topic === line.topic : twin.key === line.key;
    if (!isSame || twin.to !== line.to || reason.includes(`ow ${row} `))
      yield ['skipped as the duplicate of another text'];
  } else if (name) {
    yield* judgeRepeat(record, run, name, result);
  } else if (reason.startsWith('Do Not Text')) {
    if (!mayHaveAsked(record, run, line.to)) yield ['skipped with no entry in Do Not Text'];
  } else if (/^(Skip Opted Out|Unsubscribed)/.test(reason)) {
    if (!run.skipsOptedOut || !maySkip(record, run, line.to)) yield ['skipped with no opt-out'];
  } else if (!isUnsubscribedIn(run, line.to)) {
    yield ['skipped for no known reason'];
  }
}

/** No skip whose reason is false. */
export function* judgeSkips(record, run) {
  for (const result of run.results.filter(({ status, reason }) => status === 'skipped' && reason))
    for (const [kind] of judgeSkip(record, run, result)) yield [kind, result];
}
