import type { IExecuteFunctions } from 'n8n-workflow';
import { isStandAlone } from './tool';
import { policyOf } from './versions';

/** n8n starts with this zone, wherever it runs. */
const FACTORY_ZONE = 'America/New_York';

export const howToSetZone = (context: IExecuteFunctions): string =>
  isStandAlone(context)
    ? "An Agent has only n8n's own time zone, and none is set. Set GENERIC_TIMEZONE where n8n runs, or give the Agent a workflow as its tool."
    : "This workflow has no time zone yet. To set it, open the menu (…) at the workflow's top, choose Settings, pick a Timezone and click Save.";

/** A zone that nobody chose counts as none. */
export function zoneOf(context: IExecuteFunctions): string | undefined {
  const zone = context.getTimezone();
  if (policyOf(context.getNode()).has('trustsFactoryZone') || zone !== FACTORY_ZONE) return zone;
  // Older versions of n8n don't give a node the workflow's settings.
  const settings = context.getWorkflowSettings?.();
  return !settings || settings.timezone === zone ? zone : undefined;
}
