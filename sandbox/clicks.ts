import { addJob } from './routes/jobs';
import { Body } from './routes/route';
import type { Service } from './service';

/** A button of the sandbox's page. `text` is a position in the store's texts. */
export type Click =
  | { action: 'optOut' | 'fail'; text: number }
  | { action: 'unsubscribe' | 'subscribe'; list: string; item: string }
  | { action: 'send'; campaign: number };

/** Does what a person or the phone network would. False when there is nothing to do it to. */
export function click(service: Service, button: Click): boolean {
  const { store, settings } = service;
  switch (button.action) {
    case 'optOut':
    case 'fail': {
      const text = store.texts[Number(button.text)];
      return text !== undefined && service[button.action === 'fail' ? 'failText' : 'optOut'](text);
    }
    case 'unsubscribe':
    case 'subscribe': {
      const item = store.lists.get(button.list)?.item(String(button.item));
      if (item) item.unsubscribed = button.action === 'unsubscribe';
      return item !== undefined;
    }
    case 'send': {
      const campaign = store.campaigns.get(button.campaign);
      const [params, query, body] = [[], new URLSearchParams(), new Body({})];
      if (campaign) addJob({ store, settings, now: Date.now(), params, query, body }, campaign);
      return campaign !== undefined;
    }
    default:
      return false;
  }
}
