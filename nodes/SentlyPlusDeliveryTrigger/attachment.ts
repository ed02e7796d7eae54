import type { IDataObject, IHookFunctions } from 'n8n-workflow';
import { attachCallback, fields } from '../../shared/hosted';
import { connect } from '../common/connect';
import { parameterOf } from '../common/dropdowns';
import { followsOneCampaign } from './properties';

/** SentlyPlus never shows a campaign's callback URL, so this record is all there is. */
type Stored = IDataObject & { attached?: { campaignId: number; url: string } };

const stored = (context: IHookFunctions): Stored => context.getWorkflowStaticData('node');
const ownUrl = (context: IHookFunctions): string => context.getNodeWebhookUrl('default') ?? '';
const chosenCampaign = (context: IHookFunctions): unknown =>
  parameterOf(context, fields.campaignReportForm.campaignId.key);

/** Also true when there is nothing to attach. A test listen must not displace the live URL. */
export function isAttached(context: IHookFunctions): boolean {
  if (context.getMode() === 'manual' || !followsOneCampaign(context)) return true;
  const { attached } = stored(context);
  return (
    attached?.url === ownUrl(context) && attached.campaignId === Number(chosenCampaign(context))
  );
}

export async function attach(context: IHookFunctions): Promise<boolean> {
  const url = ownUrl(context);
  const campaignId = await attachCallback(await connect(context), chosenCampaign(context), url);
  stored(context).attached = { campaignId, url };
  return true;
}

/**
 * The campaign keeps its URL: another workflow or a Zap may have replaced it since, and clearing it
 * would cut that one off. n8n calls this when a test listen ends too, with the test URL.
 */
export function forgetAttachment(context: IHookFunctions): boolean {
  const data = stored(context);
  if (data.attached?.url === ownUrl(context)) data.attached = undefined;
  return true;
}
