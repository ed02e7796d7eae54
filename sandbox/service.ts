import { Callbacks } from './callbacks';
import { type Answer, FAULT_ANSWERS, Faults } from './faults';
import { type Reply, resourceReply, wrapperError } from './replies';
import { campaignRoutes } from './routes/campaigns';
import { identityRoutes } from './routes/identities';
import { itemRoutes } from './routes/items';
import { jobRoutes } from './routes/jobs';
import { listRoutes } from './routes/lists';
import { Body, Refusal, type Routes } from './routes/route';
import { smsRoutes } from './routes/sms';
import { advanceJobs } from './sending';
import { DEFAULT_SETTINGS, type Settings } from './settings';
import { Store } from './store';
import { Tokens } from './tokens';

const ROUTES: Routes = {
  ...listRoutes,
  ...itemRoutes,
  ...campaignRoutes,
  ...jobRoutes,
  ...identityRoutes,
  ...smsRoutes,
};

export const ENDPOINTS = ['POST token', 'POST invalidate_token', ...Object.keys(ROUTES)];

export interface ApiRequest {
  method: string;
  /** The path with its query, or a whole URL. */
  url: string;
  authorization?: string;
  body?: string;
}

export interface SeenRequest {
  /** One of ENDPOINTS, if the path was known. */
  endpoint: string;
  url: string;
  /** The JSON body. Token requests keep none. */
  body?: unknown;
  /** Whether it was carried out with no error. */
  succeeded: boolean;
}

/** The stand-in without its HTTP server. */
export class Service {
  readonly settings: Settings;
  readonly tokens: Tokens;
  readonly faults = new Faults();
  readonly callbacks = new Callbacks();
  readonly store = new Store();
  requests: SeenRequest[] = [];

  constructor(
    settings: Partial<Settings> = {},
    private readonly clock: () => number = Date.now,
  ) {
    this.settings = { ...DEFAULT_SETTINGS, ...settings };
    this.tokens = new Tokens(this.settings);
    // Fixed IDs, so that saved workflows still find their sender after a restart.
    for (const [index, name] of ['FernCafe', '55501', 'NewBrand'].entries()) {
      this.store.addIdentity(
        name,
        name !== 'NewBrand',
        `5e4d0e00-0000-4000-8000-00000000000${index + 1}`,
      );
    }
  }

  handle(request: ApiRequest): Answer {
    const url = new URL(request.url, 'http://127.0.0.1');
    const [resource = '', ...params] = url.pathname.split('/').slice(2);
    const endpoint = [
      `${request.method} ${resource.toLowerCase()}`,
      ...params.map(() => '{id}'),
    ].join('/');
    const seen: SeenRequest = { endpoint, url: url.pathname + url.search, succeeded: false };
    this.requests.push(seen);

    const fault = this.faults.next(endpoint);
    if (fault?.kind === 'expireToken') this.tokens.expire();
    if (!fault || fault.kind === 'expireToken') return this.work(request, seen, url, params);
    if (fault.afterWork) this.work(request, seen, url, params);
    return FAULT_ANSWERS[fault.kind];
  }

  /** Moves every due job on by some statuses; five steps take one from Pending to delivered. */
  advance(steps = 1): void {
    const { store, callbacks } = this;
    for (let step = 0; step < steps; step++) {
      advanceJobs(store, this.settings, this.clock(), (job, text) =>
        callbacks.send(store.campaigns.get(job.campaignId)?.callbackUrl, text),
      );
    }
  }

  private work(
    { authorization, body = '' }: ApiRequest,
    seen: SeenRequest,
    url: URL,
    params: string[],
  ): Reply {
    const { endpoint } = seen;
    const { store, settings, tokens } = this;
    const now = this.clock();
    if (endpoint === 'POST token' || endpoint === 'POST invalidate_token') {
      const reply = tokens[endpoint === 'POST token' ? 'issue' : 'invalidate'](
        authorization,
        new URLSearchParams(body),
        now,
      );
      seen.succeeded = reply.status === 200;
      return reply;
    }

    const refusal = tokens.check(authorization, now);
    if (refusal) return refusal;
    try {
      const route = ROUTES[endpoint];
      if (!route) throw new Error('No such route.');
      seen.body = body === '' ? undefined : JSON.parse(body);
      const data = route({
        store,
        settings,
        now,
        params: params.map(decodeURIComponent),
        query: url.searchParams,
        body: new Body(seen.body, settings.renamedKeys[endpoint]),
      });
      seen.succeeded = true;
      return resourceReply(data);
    } catch (error) {
      if (error instanceof Refusal) return resourceReply(error.data, error.code, error.message);
      // The security layer turns every other failure of a resource into this.
      return wrapperError(400, 10014, 'The resource failed.');
    }
  }
}
