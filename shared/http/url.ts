import { InputError } from '../errors';

export const DEFAULT_BASE_URL = 'https://plus.sent.ly/api';

export const FORM_CONTENT_TYPE = 'application/x-www-form-urlencoded;charset=UTF-8';

const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|\[::1\])$/;

/** Credentials travel only over HTTPS, or to this very machine. */
export function secureUrl(value: string, field: string): URL {
  if (!URL.canParse(value)) {
    throw new InputError(field, `this is not a web address. Use one like ${DEFAULT_BASE_URL}.`);
  }
  const url = new URL(value);
  if (url.username || url.password) {
    throw new InputError(field, 'remove the user name and password from the address.');
  }
  if (url.protocol !== 'https:' && !(url.protocol === 'http:' && LOOPBACK.test(url.hostname))) {
    throw new InputError(
      field,
      'the address must start with https://. Plain http:// works only for this machine (127.0.0.1).',
    );
  }
  return url;
}

/** Takes an origin, or an address that already ends in /api. */
export function apiRoot(baseUrl?: string): string {
  const url = secureUrl(baseUrl?.trim() || DEFAULT_BASE_URL, 'Base URL');
  return `${url.origin}${url.pathname.replace(/\/+$/, '').replace(/\/api$/i, '')}/api`;
}
