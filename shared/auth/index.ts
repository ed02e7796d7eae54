export { redact } from './redact';
export {
  type AuthOptions,
  createAuth,
  isStaleTokenReply,
  type SentlyPlusAuth,
} from './sentlyplus-auth';
export type { TokenSource, TokenSourceOptions } from './token-source';
