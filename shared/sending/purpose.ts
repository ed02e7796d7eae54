import type { SafeguardRow } from '../fields/campaigns';
import { readPurpose, type SendKind, startingValues, USUAL_PURPOSE } from '../fields/purpose';
import { sendFields } from '../fields/send';
import { ifReadable, isBlank } from '../input/values';
import type { Run } from '../run/run';

/** Gives the row with its purpose's starting values in the fields that it does not set. */
export function withPurpose<R extends SafeguardRow>(run: Run, row: R, kind: SendKind): R {
  const usual = run.policy.refuses('bad_value.noPurpose') ? USUAL_PURPOSE[kind] : undefined;
  const purpose = isBlank(row.purpose) ? usual : ifReadable(() => readPurpose(row.purpose));
  if (!purpose) return row;
  const hasWindow = run.store !== undefined || !isBlank(row.rememberIn);
  const { skipOptedOut, unsubscribeLink, ...safeguards } = startingValues(purpose, kind, hasWindow);
  // An empty safeguard stays empty, and is refused: whoever added it counts on it.
  const set = Object.entries(row).filter(([, value]) => value !== undefined);
  // An older Zap may still have Skip Opted Out. That can hold more people back, but never fewer.
  const isStricter = ifReadable(() => sendFields.skipOptedOut.read(row)) !== false;
  return {
    ...safeguards,
    ...(Object.fromEntries(set) as R),
    purpose,
    ...(isBlank(row.unsubscribeLink) && { unsubscribeLink }),
    ...((skipOptedOut === true || !isStricter) && { skipOptedOut }),
  };
}
