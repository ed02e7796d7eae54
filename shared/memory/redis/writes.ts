import type { Redis, Runtime } from '../../resources';
import type { DailyLimit } from '../memory';
import { MOST_KEYS } from './scripts';

/** What a script gets for some texts. A text names its entries by their places, counted from 1. */
export interface Write {
  keys: string[];
  texts: { owner: string; name: string; entries: number[] }[];
  entries: object[];
}

/** Sends the writes that start at one moment in one call, as a call costs far more than a text. */
export class Writes {
  private readonly waiting = new Map<string, Write & { reply: Promise<unknown> }>();

  constructor(
    private readonly redis: Redis,
    private readonly runtime: Runtime,
  ) {}

  /** Gives the script's answers for these texts, if it has any. */
  async run<T>(script: string, counters: string[], write: Write, limit?: DailyLimit): Promise<T[]> {
    const name = `${counters.length} ${limit?.most} ${limit?.count} ${script}`;
    let call = this.waiting.get(name);
    const sizeOf = ({ keys, texts }: Write): number => Math.max(keys.length, texts.length);
    if (!call || sizeOf(call) + sizeOf(write) > MOST_KEYS) {
      const { keys, texts, entries }: Write = { keys: [...counters], texts: [], entries: [] };
      const reply = this.runtime.sleep(0).then(() => {
        if (this.waiting.get(name)?.keys === keys) this.waiting.delete(name);
        const now = this.runtime.now();
        return this.redis.write(script, keys, {
          texts,
          entries,
          ...limit,
          counters: counters.length,
          now,
        });
      });
      this.waiting.set(name, (call = { keys, texts, entries, reply }));
    }
    const [firstText, entriesBefore] = [call.texts.length, call.entries.length];
    for (const key of write.keys) call.keys.push(key);
    call.entries.push(...write.entries);
    for (const text of write.texts)
      call.texts.push({ ...text, entries: text.entries.map((place) => place + entriesBefore) });
    const answers = await call.reply;
    return Array.isArray(answers) ? answers.slice(firstText, firstText + write.texts.length) : [];
  }
}
