import { inReplyOrder } from '../readings';
import { composeTexts } from '../sending';
import type { Campaign } from '../store';
import { identityOf } from './identities';
import { showSaved } from './items';
import { addJob } from './jobs';
import { Refusal, type Routes } from './route';
import { checkValues, rowsRefusal } from './row-checks';

const MOST_RECIPIENTS = 100;

export const smsRoutes: Routes = {
  /** Like the service, it makes a list, a campaign and a job behind the scenes. */
  'POST sms': (request) => {
    const { store, settings, body, now } = request;
    const phones = body.array('phoneNumbers').map(String);
    if (phones.length === 0) throw new Refusal(5028, 'No phone numbers.');
    if (phones.length > MOST_RECIPIENTS) throw new Refusal(5029, 'Too many phone numbers.');
    const sender = identityOf(store, body.text('senderId'));
    if (!sender.approved) throw new Refusal(5014, 'No such approved identity.');

    const list = store.addList(body.text('description'), { temporary: true });
    const problems = phones.flatMap((phone, index) =>
      checkValues(
        list,
        new Map([[list.mobile, phone]]),
        index + 1,
        () => phones.indexOf(phone) < index,
      ),
    );
    if (problems.length > 0) {
      store.lists.delete(list.id);
      throw rowsRefusal(5008, problems, settings);
    }
    const items = phones.map((phone) => list.add(new Map([[list.mobile, phone]])));
    const campaign: Campaign = {
      id: store.nextId(),
      name: list.name,
      text: body.text('message'),
      listId: list.id,
      senderId: sender.id,
      callbackUrl: body.text('callbackUrl') || null,
      suppressUnsubscribe: !body.flag('isUnsubscribeEnabled'),
      suppressHeader: true,
      created: now,
      modified: now,
      temporary: true,
    };
    store.campaigns.set(campaign.id, campaign);
    const job = addJob(request, campaign);
    composeTexts(store, job, campaign, list);
    return {
      campaignJobId: job.id,
      listItems: inReplyOrder(items, settings).map((item) => showSaved(list, item, settings)),
    };
  },
};
