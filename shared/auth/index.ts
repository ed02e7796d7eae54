export { redact } from './redact';
export { type AuthOptions, createAuth, type SentlyPlusAuth } from './sentlyplus-auth';
export { isStaleTokenReply } from './stale-token';
export type { TokenSource, TokenSourceOptions } from './token-source';
