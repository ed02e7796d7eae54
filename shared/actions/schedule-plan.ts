import { InputError } from '../errors';
import { scheduleFields } from '../fields/campaigns';
import type { Row } from '../fields/define';
import { expectWithinSegments } from '../input/message';
import { readSendTime } from '../input/send-time';
import { isMemoryList } from '../memory/list-rows';
import { idKey } from '../model/keys';
import type { CampaignSettings } from '../resources/campaigns';
import { tooManyRecipients } from '../safeguards/max-recipients';
import { readRemembering } from '../safeguards/remembering';
import { withinHours } from '../safeguards/sending-hours';
import { CampaignClaim } from '../tasks/claims/campaign-claim';
import { marksOf } from '../tasks/claims/marks';
import type { RowContext } from '../tasks/run-rows';
import { personalTexts } from './personal-texts';

export type ScheduleInput = Row<typeof scheduleFields>;

export interface SchedulePlan {
  sendAt?: Date;
  duplicateKey?: string;
  /** Set when a safeguard refuses the campaign. */
  refusal?: InputError;
  claim: CampaignClaim;
}

/** Reads when a campaign is to go, and applies the safeguards that make sense for a whole list. */
export async function planSchedule(
  context: RowContext,
  input: ScheduleInput,
  { listId, message }: Pick<CampaignSettings, 'listId' | 'message'>,
): Promise<SchedulePlan> {
  const { client, lookups, now, timeZone, row = 1 } = context;
  if (isMemoryList(await lookups.columns(listId))) {
    throw new InputError(
      'List',
      'this list is the memory of earlier texts, and holds people who opted out. Choose a list of contacts.',
    );
  }
  const asked = readSendTime(input.sendAt, context);
  const hours = scheduleFields.sendingHours.read(input);
  const maxSegments = scheduleFields.maxSegments.read(input);
  if (maxSegments !== undefined) {
    for (const text of await personalTexts(context, listId, message)) {
      expectWithinSegments(text, maxSegments, `the text for ${text.phoneNumber}`);
    }
  }

  const remembering = readRemembering(input, context.store !== undefined);
  const limit = scheduleFields.maxRecipients.read(input);
  const list = (limit ?? remembering.dailyLimit) ? await client.lists.get(listId) : undefined;
  const count = list ? list.contactCount - list.unsubscribedCount : 0;
  const allowDuplicates = scheduleFields.allowDuplicates.read(input);
  const to = idKey(listId);
  const sameness = {
    to,
    message,
    sendAt: asked,
    copy: allowDuplicates ? row - 1 : 0,
    position: row,
  };
  return {
    sendAt: hours ? withinHours(asked, hours, timeZone ? [timeZone] : [], now) : asked,
    // A step that receives 200 items runs 200 times, and must not text the whole list each time.
    duplicateKey: allowDuplicates ? undefined : `${to} ${message}`,
    refusal: limit !== undefined && count > limit ? tooManyRecipients(count, limit) : undefined,
    claim: new CampaignClaim(context, remembering, marksOf(context, remembering, sameness), count),
  };
}
