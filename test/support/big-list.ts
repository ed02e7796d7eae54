import { phone } from './data';

/** Replaces a sandbox list's contacts with `id-0`, `id-1` and so on. */
export function fillList(list, count) {
  for (const item of list.items) list.remove(item);
  for (let index = 0; index < count; index++)
    list.add(new Map([[list.mobile, phone(index)]]), `id-${index}`);
  return list.items;
}
