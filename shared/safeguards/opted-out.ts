import { readSwitch } from '../input/values';
import { readMemoryList } from './remembering';
import { type Candidate, type Rule, type SafeguardRow, withOption } from './rule';

const read = (row: SafeguardRow): { listId?: string } | false =>
  readSwitch(row.skipOptedOut, 'Skip Opted Out') && { listId: readMemoryList(row) };

export const optedOut: Rule = async (texts, world) => {
  const byMemory = new Map<string | undefined, Candidate[]>();
  for (const [text, { listId }] of withOption(texts, world, read)) {
    const group = byMemory.get(listId) ?? [];
    byMemory.set(listId, group);
    group.push(text);
  }
  for (const [listId, group] of byMemory) {
    try {
      const numbers = [...new Set(group.map(({ phone }) => phone.number))];
      const out = await world.optedOutAmong(numbers, listId);
      for (const text of group.filter(({ phone }) => out.has(phone.number)))
        world.skip(text, 'Skip Opted Out: this person opted out through an earlier text.');
    } catch (error) {
      for (const text of group) world.reject(text, error);
    }
  }
};
