import { InputError } from '../errors';
import { optional, readScalar, show } from '../input/values';

const LONGEST = 200;

export const NO_WAY_BACK =
  'A reference only comes back in a delivery event. Set Callback URL, or leave Reference empty.';

export const readReference = (value: unknown): string | undefined =>
  optional(value, 'Reference', (given, field) => {
    const reference = readScalar(given, field);
    if (reference.length <= LONGEST && reference.isWellFormed()) return reference;
    throw new InputError(
      field,
      `${show(given)} can't travel in a web address. Use an ID of up to ${LONGEST} characters.`,
    );
  });

export function withReference(url: string | undefined, reference?: string): string | undefined {
  if (url === undefined || reference === undefined) return url;
  const [address = ''] = url.split('#');
  const joint = address.includes('?') ? '&' : '?';
  return `${address}${joint}reference=${encodeURIComponent(reference)}`;
}
