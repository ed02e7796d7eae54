import type { SafeguardRow } from '../fields/campaigns';
import { readPurpose, type SendKind, startingValues, USUAL_PURPOSE } from '../fields/purpose';
import { sendFields } from '../fields/send';
import { ifReadable, isBlank } from '../input/values';
import type { Run } from '../run/run';

/** These are no safeguards, so an empty one is not set. */
const OPTIONS = ['unsubscribeLink', 'whenEmpty', 'replaceLookalikes'] as const;

/** Gives the row with its purpose's starting values in the fields that it does not set. */
export function withPurpose<R extends SafeguardRow>(run: Run, row: R, kind: SendKind): R {
  // No release had these two without a purpose.
  const hasOne =
    kind === 'change' || kind === 'followUp' || run.policy.refuses('bad_value.noPurpose');
  const usual = hasOne ? USUAL_PURPOSE[kind] : undefined;
  const purpose = isBlank(row.purpose) ? usual : ifReadable(() => readPurpose(row.purpose));
  if (!purpose) return row;
  const hasWindow = run.store !== undefined || !isBlank(row.rememberIn);
  const starts = startingValues(purpose, kind, hasWindow);
  // An older Zap may still have Skip Opted Out. That can hold more people back, but never fewer.
  const isStricter = ifReadable(() => sendFields.skipOptedOut.read(row)) !== false;
  const filled: Record<string, unknown> = Object.assign({}, row, { purpose });
  // An empty safeguard stays empty, and is refused: whoever added it counts on it.
  for (const [key, value] of Object.entries(starts))
    if (filled[key] === undefined) filled[key] = value;
  for (const key of OPTIONS) if (isBlank(row[key])) filled[key] = starts[key];
  if (starts.skipOptedOut === true || !isStricter) filled.skipOptedOut = starts.skipOptedOut;
  return filled as R;
}
