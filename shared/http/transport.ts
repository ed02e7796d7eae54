export type Method = 'GET' | 'POST' | 'PUT' | 'DELETE';

export interface HttpRequest {
  method: Method;
  url: string;
  headers: Record<string, string>;
  body?: string;
  timeoutMs: number;
}

export interface HttpResponse {
  status: number;
  /** Names in lower case. */
  headers: Record<string, string | undefined>;
  body: string;
}

/**
 * One request, one reply, whatever its status. A transport neither retries nor follows
 * redirects, and throws only when no complete reply arrived.
 */
export type Transport = (request: HttpRequest) => Promise<HttpResponse>;

/** A transport that adds the token, and renews it once when the service calls it stale. */
export interface AuthorisedTransport {
  request: Transport;
  /** Removes the credentials from a text that came from the server. */
  redact(text: string): string;
}

export interface Runtime {
  now(): number;
  sleep(ms: number): Promise<void>;
  random(): number;
  /** Once it is aborted, no further request starts. */
  signal?: AbortSignal;
  /** Epoch milliseconds by which every request has to be over. */
  deadline?: number;
}
