import { contactFields } from './contacts';
import type { Form } from './define';
import { sendFields } from './send';

const all: Form = { ...sendFields, ...contactFields };

/** The keys of a send's and a sync's `neverEmpty` fields. */
export const NEVER_LEFT_EMPTY = Object.values(all).flatMap(({ key, neverEmpty }) =>
  neverEmpty ? key : [],
);
