/** The last parameter of a callback URL that has a query. Its value is never read. */
export const END_OF_QUERY = 'sently';

/**
 * A callback URL as the service gets it. The service may add its own part after a second "?", which
 * would spoil the URL's last value, so a spare parameter comes last. A fragment would hide that part.
 */
export function withSafeEnd(url: string | undefined): string | undefined {
  if (url === undefined) return undefined;
  const [address = ''] = url.split('#');
  const ending = `${END_OF_QUERY}=1`;
  if (!address.includes('?') || address.endsWith(`&${ending}`)) return address;
  return `${address}&${ending}`;
}
