import { InputError } from '../errors';
import type { Finding } from '../errors/findings';
import { callbackWarning } from '../input/callback-url';
import { optional, readScalar, show } from '../input/values';

const LONGEST = 200;

const NO_WAY_BACK: Finding = {
  code: 'bad_value',
  message:
    'A reference only comes back in a delivery event. Set Callback URL, or leave Reference empty.',
};

export const readReference = (value: unknown): string | undefined =>
  optional(value, 'Reference', (given, field) => {
    const reference = readScalar(given, field);
    if (reference.length <= LONGEST && reference.isWellFormed()) return reference;
    throw new InputError(
      field,
      `${show(given)} can't travel in a web address. Use an ID of up to ${LONGEST} characters.`,
    );
  });

/** The address that a send's delivery events go to, and what is odd about it. */
export function callbackOf(url?: string, reference?: string): { url?: string; warning?: Finding } {
  const warning = callbackWarning(url);
  if (reference === undefined) return { url, warning };
  if (url === undefined) return { warning: NO_WAY_BACK };
  const [address = ''] = url.split('#');
  const joint = address.includes('?') ? '&' : '?';
  return { url: `${address}${joint}reference=${encodeURIComponent(reference)}`, warning };
}
