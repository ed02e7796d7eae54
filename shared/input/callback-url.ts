import { InputError } from '../errors';
import type { Finding } from '../errors/findings';
import { readName } from './values';

export function readCallbackUrl(value: unknown, field: string): string {
  const url = readName(value, field);
  if (/^https?:\/\/\S+$/i.test(url) && URL.canParse(url)) return url;
  // The value is not shown: a hook's address is as good as a password.
  throw new InputError(
    field,
    "this is not a web address. Paste the trigger's URL, which starts with https://.",
  );
}

export function callbackWarning(url: string | undefined): Finding | undefined {
  if (!url?.includes('/webhook-test/')) return undefined;
  const message =
    "The callback URL is an n8n test URL, which only works while you listen in the editor. Use the trigger's Production URL.";
  return { code: 'bad_value', message };
}
