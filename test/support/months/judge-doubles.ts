import { copiesOf, HOLDS, isPastBound, runsSince, stillCounts } from './holds';
import { PROMISES } from './promises';

/** The warning of a run that crashed reached nobody. */
const wasWarned = (record, earlier) =>
  runsSince(record, earlier).some(
    (run) => run.isTroubled || run.results.some(({ warning }) => PROMISES.dropOut.test(warning)),
  );

/** Tells the causes apart, so that each has its own story. */
function circumstanceOf({ run, line }, earlier) {
  if (run.lines.length > PROMISES.keysInListRow * 100) return ', in a large run';
  if (line.sendAt <= run.startedAt) return ', just after its Send At';
  const isRowFull = run.place === 'list' && earlier.length > PROMISES.keysInListRow;
  return isRowFull ? ", in a list's full row" : '';
}

/** No double: no handover that an earlier one had to hold back. */
export function* judgeDoubles(record, run) {
  for (const handover of run.handovers) {
    const { line, to } = handover;
    const before = record.knownTo(run, to).filter((other) => other.index < handover.index);
    // A key that went again after a cancel belongs to its latest job, so the first time is free again.
    const wasMoved = (one) =>
      one.job.isCancelled &&
      before.some(
        (other) => other.index > one.index && HOLDS['Send Once Key'].must(other, one.line),
      );
    const earlier = before.filter((other) => stillCounts(other, line) && !wasMoved(other));
    const twins = earlier.filter((other) => other.run === run && other.line === line);
    if (twins.length >= copiesOf(line, run)) yield ['texted twice in one run', line];
    if (!run.place) continue;

    for (const [name, { must }] of Object.entries(HOLDS)) {
      const holding = earlier.filter((other) => must(other, line, run, handover));
      const copies = [handover, ...holding].map((one) => copiesOf(one.line, one.run));
      const allowed = /Once/.test(name) ? 1 : Math.max(...copies);
      if (holding.length < allowed) continue;
      const detail = { line, earlierRuns: holding.map((other) => other.run.number) };
      if (!holding.some((other) => isPastBound(record, other, run))) {
        const isUndone = holding.every(({ job }) => job.isCancelled);
        yield [
          isUndone
            ? `a cancel was undone: ${name}`
            : `texted twice: ${name}${circumstanceOf(handover, earlier)}`,
          detail,
        ];
      } else if (name === 'Send Once Key' && !wasWarned(record, holding[0])) {
        yield ['a key was forgotten in silence', detail];
      }
    }
  }
}
