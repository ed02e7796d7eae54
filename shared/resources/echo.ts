import { MismatchError } from '../errors';

const comparable = (value: unknown): string =>
  String(value ?? '')
    .replaceAll('\r\n', '\n')
    .trim();

/** The service ignores keys it does not know, so a wrong key shows only in what comes back. */
export function expectStored(key: string, sent: unknown, stored: unknown): void {
  if (sent !== undefined && comparable(sent) !== comparable(stored)) throw new MismatchError(key);
}
