import { inSydney } from './calendar';
import type { Crm } from './crm';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** The pretend CRM's tables that the follow-up examples read. Each has a row that is due, and some that are not. */
export function addSampleStudio(crm: Crm, now = Date.now()): void {
  const hoursAgo = (hours: number): string => inSydney(now - hours * HOUR_MS);
  const daysAgo = (days: number): string => inSydney(now - days * DAY_MS).slice(0, 10);
  const tables = {
    visits: [
      {
        id: 'V-201',
        name: 'Ines',
        mobile: '0491 575 254',
        ended: hoursAgo(3),
        status: 'Completed',
      },
      { id: 'V-202', name: 'Ravi', mobile: '0491 575 789', ended: hoursAgo(4), status: 'No-show' },
      {
        id: 'V-188',
        name: 'Noor',
        mobile: '0491 576 398',
        ended: hoursAgo(500),
        status: 'Completed',
      },
    ],
    invoices: [
      { id: 'INV-31', name: 'Hugo', mobile: '0491 576 801', due: daysAgo(7), status: 'Unpaid' },
      { id: 'INV-32', name: 'Lena', mobile: '0491 577 426', due: daysAgo(7), status: 'Paid' },
      { id: 'INV-33', name: 'Kofi', mobile: '0491 577 644', due: daysAgo(-5), status: 'Unpaid' },
    ],
    members: [
      {
        id: 'M-7',
        name: 'Yuki',
        mobile: '0491 578 957',
        joined: hoursAgo(1),
        orders: 0,
        born: '1988-02-29',
      },
      {
        id: 'M-6',
        name: 'Ben',
        mobile: '0491 578 148',
        joined: hoursAgo(80),
        orders: 1,
        born: `1992${daysAgo(0).slice(4)}`,
      },
    ],
  };
  for (const [table, records] of Object.entries(tables))
    if (!crm.tables.has(table)) for (const record of records) crm.save(table, record);
}
