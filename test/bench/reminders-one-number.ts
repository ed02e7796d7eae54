// Times due reminders that are all for one number. Four times the rows should take four times as long.
import { times } from '../support/data';
import { setUpReminders } from '../support/reminders';

async function main() {
  for (const count of [500, 500, 2_000, 8_000]) {
    const { runAt, sandbox } = setUpReminders({ credits: 1e9 });
    const rows = times(count, (index) => ({
      eventTime: '2027-01-15 11:00',
      bookingId: `B-${index}`,
      checkCredits: false,
    }));
    const before = process.cpuUsage();
    await runAt('2027-01-14 12:00', rows);
    const ms = Math.round(process.cpuUsage(before).user / 1000);
    console.log(`${sandbox.store.texts.length} of ${count} sent, in ${ms} ms of processor time`);
  }
}
void main();
