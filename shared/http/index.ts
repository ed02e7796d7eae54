export { replyTooLarge } from './exchange';
export type {
  AuthorisedTransport,
  HttpRequest,
  HttpResponse,
  Runtime,
  Transport,
} from './transport';
export { apiRoot, DEFAULT_BASE_URL } from './url';
