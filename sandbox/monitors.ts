import type { Crm, CrmRecord } from './crm';

/** The pretend CRM's table that the monitor example reads. */
export const MONITORS = 'monitors';

/** A button beside a monitor on the sandbox's page. */
export interface MonitorClick {
  action: 'switchMonitor';
  monitor: unknown;
}

/** All are up, so that the first alert is one that the user brings about. */
export function addSampleMonitors(crm: Crm): void {
  crm.save(MONITORS, { id: 'shop', name: 'The web shop', status: 'up' });
  crm.save(MONITORS, { id: 'fridge', name: 'The cool room', status: 'up' });
}

export const isMonitorClick = (click: { action?: string }): click is MonitorClick =>
  click.action === 'switchMonitor';

/** False when the monitor is gone. */
export function switchMonitor(crm: Crm, { monitor }: MonitorClick): boolean {
  const record = crm.find(MONITORS, monitor);
  if (record) record.status = record.status === 'up' ? 'down' : 'up';
  return record !== undefined;
}

export const monitorButtons = ({ id, status }: CrmRecord): (MonitorClick & { label: string })[] => [
  { label: status === 'up' ? 'Take down' : 'Bring up', action: 'switchMonitor', monitor: id },
];
