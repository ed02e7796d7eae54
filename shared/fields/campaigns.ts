import { readName, readSwitch } from '../input/values';
import { common, contactList, rulesFields, runFields } from './common';
import { asSwitch, defineFields, ifSet, omit, pick, type Row } from './define';
import { purposeField } from './purpose';
import { memoryFields } from './repeats';
import type { safeguardFields } from './safeguards';
import { sendFields } from './send';

/** When a campaign goes, and its safeguards. It can't leave anyone out, so it stops where a text would. */
export const scheduleFields = defineFields({
  ...pick(sendFields, 'sendAt', 'dateOrder', 'checkCredits', 'repeatWindowMinutes', 'sendOnceKey'),
  whenEmpty: {
    ...sendFields.whenEmpty,
    help: 'What to do if a merge tag is blank for someone, or an empty field leaves a gap in the Message.',
  },
  // A Zap's run has one campaign.
  allowDuplicates: { ...sendFields.allowDuplicates, zapier: false },
  ...memoryFields,
  atMostEvery: {
    ...memoryFields.atMostEvery,
    help: "A list gets no more than one campaign in this time, whatever the words. A campaign can't leave anyone out, so it counts for its list, and not for each person.",
    zapier: {},
  },
  skipOptedOut: {
    ...sendFields.skipOptedOut,
    help: 'Whether to send nothing if the list holds someone who used the unsubscribe link of another text or campaign. Turn it off for a text that these people just asked for.',
    n8nBefore4: { preset: undefined, suggested: true },
  },
  removeOptedOut: {
    label: 'Remove Opted-Out Contacts',
    ...asSwitch,
    group: 'optOuts',
    suggested: true,
    help: 'Whether to delete the contacts who said no to texts, and then send. SentlyPlus deletes a contact from every list that holds it.',
  },
  mobileOnly: {
    ...sendFields.mobileOnly,
    preset: undefined,
    help: 'Whether to send nothing if the list holds a landline, or a premium-rate, satellite or other service number.',
    n8nBefore4: { isInView: false, suggested: true },
    withPurpose: { isInView: false, suggested: true },
  },
  allowedCountries: {
    ...sendFields.allowedCountries,
    help: 'If the list holds a number of any other country, nothing is sent.',
  },
  ...pick(sendFields, 'maxRecipients', 'maxSegments'),
  sendingHours: {
    ...sendFields.sendingHours,
    help: "In Recipient Time Zone or else the workflow's, with days if you like: `Mon-Fri 09:00-18:00`. A campaign outside these hours is scheduled for the next opening; `any` turns that off.",
  },
  recipientTimeZone: {
    ...sendFields.recipientTimeZone,
    help: "The zone for Sending Hours. Without it, the workflow's zone is used.",
  },
});

const scheduleRun = { ...pick(runFields, 'dryRun'), ...rulesFields };

/** The safeguards of a send, and the options that bear on them, as a form delivers them. */
export type SafeguardRow = Row<
  typeof safeguardFields &
    Pick<
      typeof sendFields,
      'purpose' | 'unsubscribeLink' | 'separateJobs' | 'whenEmpty' | 'replaceLookalikes'
    > &
    Pick<typeof scheduleFields, 'removeOptedOut'>
>;

export const campaignFields = defineFields({
  name: {
    label: 'Campaign Name',
    kind: 'text',
    required: true,
    example: 'Spring offer',
    reader: readName,
  },
  listId: contactList,
  sender: common.sender,
  message: {
    ...sendFields.message,
    help: "The text to send. Write `*|First Name|*` to fill in each contact's value of that column.",
    isHelpShown: true,
  },
  callbackUrl: sendFields.callbackUrl,
  unsubscribeLink: {
    ...sendFields.unsubscribeLink,
    default: true,
  },
  header: {
    label: 'Add Header',
    ...asSwitch,
    group: 'options',
    default: true,
    help: 'Whether SentlyPlus may put its header before the text, which makes it longer.',
  },
  replaceLookalikes: sendFields.replaceLookalikes,
});

export const campaignRef = pick(common, 'campaignId');

export const scheduleJobForm = defineFields({
  purpose: purposeField('savedCampaign'),
  ...campaignRef,
  ...scheduleFields,
  sendAt: {
    ...scheduleFields.sendAt,
    zapier: { group: undefined },
    n8nBefore4: { group: undefined },
  },
  ...scheduleRun,
});

export const sendToListForm = defineFields({
  purpose: purposeField('campaign'),
  ...omit(campaignFields, 'name'),
  name: {
    ...campaignFields.name,
    required: false,
    help: 'Has to be new. Leave empty for a name made from the time.',
    zapier: { group: 'options' },
    n8nBefore4: { group: 'options' },
  },
  reference: sendFields.reference,
  ...scheduleFields,
  ...scheduleRun,
});

/** Of a saved campaign, or of a list and a text. */
export const previewCampaignForm = defineFields({
  purpose: purposeField('savedCampaign'),
  campaignId: {
    ...common.campaignId,
    required: false,
    reader: ifSet(common.campaignId.reader),
    n8n: { required: true },
    zapier: { help: 'Leave empty to preview the list and the message below.' },
  },
  listId: { ...contactList, required: false, n8n: { required: true } },
  message: { ...campaignFields.message, required: false, n8n: { required: true } },
  replaceLookalikes: { ...sendFields.replaceLookalikes, n8nBefore4: { group: undefined } },
  limit: {
    ...common.limit,
    help: 'The most recipients to show. The totals always cover the whole list.',
  },
  ...omit(scheduleFields, 'checkCredits'),
  ...rulesFields,
});

/** What is left empty stays as it is. */
const change = { group: 'changes', required: false, default: undefined } as const;
const changedSwitch = { ...change, suggested: true, reader: ifSet(readSwitch) } as const;

export const updateCampaignForm = defineFields({
  ...campaignRef,
  name: { ...campaignFields.name, ...change },
  listId: { ...campaignFields.listId, ...change },
  sender: { ...campaignFields.sender, ...change, n8n: {}, zapier: { key: 'sender_id' } },
  message: { ...campaignFields.message, ...change },
  callbackUrl: { ...campaignFields.callbackUrl, ...change },
  unsubscribeLink: { ...campaignFields.unsubscribeLink, ...changedSwitch },
  header: { ...campaignFields.header, ...changedSwitch },
  replaceLookalikes: { ...campaignFields.replaceLookalikes, ...change },
});
