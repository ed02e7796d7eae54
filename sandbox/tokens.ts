import { randomBytes } from 'node:crypto';
import { json, type Reply, wrapperError } from './replies';
import type { Settings } from './settings';

/** The security layer. One token is valid at a time, and each use extends it. */
export class Tokens {
  private current?: { value: string; lastUsed: number };

  constructor(private readonly settings: Settings) {}

  expire(): void {
    this.current = undefined;
  }

  issue(authorization: string | undefined, form: URLSearchParams, now: number): Reply {
    const refusal = this.checkCredentials(authorization);
    if (refusal) return refusal;
    if (form.get('grant_type') !== 'client_credentials')
      return wrapperError(400, 10009, 'No grant_type.');
    // Real tokens hold escapes like these, and have to be sent back untouched.
    this.current = {
      value: this.live(now) ?? `sbx%2F${randomBytes(18).toString('hex')}%3D`,
      lastUsed: now,
    };
    return json(200, { token_type: 'bearer', access_token: this.current.value });
  }

  invalidate(authorization: string | undefined, form: URLSearchParams, now: number): Reply {
    const refusal = this.checkCredentials(authorization);
    if (refusal) return refusal;
    const token = form.get('access_token');
    if (!token) return wrapperError(400, 10010, 'No access_token.');
    if (token !== this.live(now)) return wrapperError(500, 10002, 'Unknown token.');
    this.expire();
    return json(200, { access_token: token });
  }

  /** Gives the refusal, or nothing when the request may go on. */
  check(authorization: string | undefined, now: number): Reply | undefined {
    if (!authorization) return wrapperError(403, 10008, 'Get a token first.');
    const value = /^Bearer (\S+)$/.exec(authorization)?.[1];
    if (!value) return wrapperError(400, 10002, 'No token in the header.');
    if (value !== this.live(now)) return wrapperError(403, 10002, 'The token is not valid.');
    this.current = { value, lastUsed: now };
    return undefined;
  }

  private live(now: number): string | undefined {
    return this.current && now - this.current.lastUsed < this.settings.tokenLifeMs
      ? this.current.value
      : undefined;
  }

  private checkCredentials(authorization: string | undefined): Reply | undefined {
    if (!authorization) return wrapperError(400, 10007, 'No Authorization header.');
    const encoded = /^Basic ([A-Za-z0-9+/]+=*)$/.exec(authorization)?.[1];
    if (!encoded) return wrapperError(400, 10011, 'Not Base64.');
    const parts = Buffer.from(encoded, 'base64').toString().split(':');
    if (parts.length !== 2) return wrapperError(400, 10012, 'Expected two parts.');
    try {
      const [key, secret] = parts.map(decodeURIComponent);
      const isRight = key === this.settings.consumerKey && secret === this.settings.consumerSecret;
      return isRight ? undefined : wrapperError(403, 10006, 'Wrong credentials.');
    } catch {
      return wrapperError(400, 10013, 'Not URL-encoded.');
    }
  }
}
