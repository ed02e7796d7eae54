import { scheduleFields } from '../../fields/campaigns';
import type { Row } from '../../fields/define';
import { expectWithinSegments } from '../../input/message';
import { idKey } from '../../model/keys';
import type { CampaignSettings } from '../../resources/campaigns';
import { tooManyRecipients } from '../../safeguards/max-recipients';
import { withinHours } from '../../safeguards/sending-hours';
import { expectListOfPeople } from '../../memory';
import type { RowContext } from '../run-rows';
import { readRemembering } from '../send/remembering';
import { movedByHours } from '../send/schedule-warnings';
import { readTimes } from '../send/settings';
import { CampaignSending } from './campaign-sending';
import { personalTexts } from './personal-texts';

export type ScheduleInput = Row<typeof scheduleFields>;

export interface SchedulePlan {
  sendAt?: Date;
  duplicateKey?: string;
  /** Set when the campaign can't go: a safeguard refuses it, or its time. */
  refusal?: Error;
  /** It was sent before, and could not go now in any case. */
  repeat?: Error;
  sending: CampaignSending;
}

function nobodyToText(key?: string): string {
  const warning =
    'This list has no subscribed contact, so the campaign reaches nobody unless some are added before it starts.';
  return key ? `${warning} Sending it uses up its Send Once Key all the same.` : warning;
}

/** Reads when a campaign is to go, and applies the safeguards that make sense for a whole list. */
export async function planSchedule(
  context: RowContext,
  input: ScheduleInput,
  { listId, message }: Pick<CampaignSettings, 'listId' | 'message'>,
): Promise<SchedulePlan> {
  const { client, lookups, timeZone, row = 1 } = context;
  expectListOfPeople(await lookups.columns(listId));
  const { askedTime, sendAt: wanted, timeFault } = readTimes(context, input);
  const hours = scheduleFields.sendingHours.read(input);
  const maxSegments = scheduleFields.maxSegments.read(input);
  if (maxSegments !== undefined) {
    for (const text of await personalTexts(context, listId, message)) {
      expectWithinSegments(text, maxSegments, `the text for ${text.phoneNumber}`);
    }
  }

  const remembering = readRemembering(input, context.store !== undefined);
  const limit = scheduleFields.maxRecipients.read(input);
  const list = await client.lists.get(listId);
  const count = list.contactCount - list.unsubscribedCount;
  const allowDuplicates = scheduleFields.allowDuplicates.read(input);
  const recipient = idKey(listId);
  const copy = allowDuplicates ? row - 1 : 0;
  const sending = new CampaignSending(
    context,
    { recipient, words: message, sendAt: askedTime, copy, position: row },
    remembering,
    count,
  );
  // It is no error, as a list may be filled between now and a Send At.
  if (count === 0) sending.warn(nobodyToText(remembering.key));

  const tooMany =
    limit !== undefined && count > limit ? tooManyRecipients(count, limit, 'campaign') : undefined;
  const fault = sending.obstacle ?? timeFault ?? tooMany;
  // A campaign that was sent is a repeat, even if its time has passed or its list has grown since.
  const isRepeat = fault !== undefined && (await sending.isRepeat());
  if (timeFault && !isRepeat) throw timeFault;
  const sendAt = hours ? withinHours(wanted, hours, timeZone ? [timeZone] : [], context) : wanted;
  if (wanted && sendAt && sendAt !== wanted) sending.warn(movedByHours(wanted, sendAt, timeZone));
  return {
    sendAt,
    // A step that receives 200 items runs 200 times, and must not text the whole list each time.
    duplicateKey: allowDuplicates ? undefined : `${recipient} ${message}`,
    refusal: isRepeat ? undefined : fault,
    repeat: isRepeat ? sending.obstacle : undefined,
    sending,
  };
}
