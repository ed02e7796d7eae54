import {
  actions,
  previewSend,
  ProcessState,
  runRows,
  sendBulk,
  sendReminders,
} from 'sentlyplus-core/hosted';
import { countBy, phone, times } from './data';

export const statuses = ({ results }) => results.map(({ status }) => status);
export const tally = (...reports) =>
  countBy(
    reports.flatMap(({ results }) => results),
    'status',
  );
export const people = (from, count) => times(count, (index) => phone(from + index));

export function stepsOf(world) {
  const rowsOf = (rows) =>
    [rows].flat().map((row) => ({ to: phone(0), message: 'Hi', sender: 'FernCafe', ...row }));
  // Each run stands for another worker.
  const run = (options) => world.run({ process: new ProcessState(), ...options });
  return {
    ...world,
    send: (rows, options) => sendBulk(run(options), rowsOf(rows)),
    remind: (rows) => sendReminders(run(), rowsOf(rows)),
    preview: (rows, options) => previewSend(run({ ...options, dryRun: true }), rowsOf(rows)),
    toLists: (rows, options) => runRows(run(options), actions.sendToList, rowsOf(rows)),
  };
}
