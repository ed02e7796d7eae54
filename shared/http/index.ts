export { replyTooLarge } from './exchange';
export { checkRedis, createRedis, type RedisSettings, redisSettingsOf } from './redis';
export type {
  AuthorisedTransport,
  HttpRequest,
  HttpResponse,
  Runtime,
  Transport,
} from './transport';
export { apiRoot, DEFAULT_BASE_URL } from './url';
