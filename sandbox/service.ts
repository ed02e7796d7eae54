import { Callbacks } from './callbacks';
import { type Answer, FAULT_ANSWERS, Faults, firstRowRefusal, webPage } from './faults';
import { clearDirectSends, startOfMonth } from './month-end';
import { type Reply, resourceReply, wrapperError } from './replies';
import { ROUTES } from './routes';
import { Body, Refusal } from './routes/route';
import { advanceJobs, flag, type Flag, type Notify } from './sending';
import { DEFAULT_SETTINGS, type Settings } from './settings';
import { Store, type Text } from './store';
import { Tokens } from './tokens';

export const ENDPOINTS = ['POST token', 'POST invalidate_token', ...Object.keys(ROUTES)];

const STEPS_TO_DELIVERY = 5;
const ODD_ID = /%2F|%40|%3A|[@:]|\.$/i;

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
  /** The JSON or form body. Token requests keep none. */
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
  private month?: number;
  private authorised = 0;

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
    this.passMonthEnd();
    const { oddIdStatus } = this.settings;
    if (oddIdStatus !== 200 && resource === 'listitem' && ODD_ID.test(params.at(-1) ?? ''))
      return webPage(oddIdStatus);

    const fault = this.faults.next(endpoint);
    if (fault?.kind === 'expireToken') this.tokens.expire();
    if (!fault || fault.kind === 'expireToken') return this.work(request, seen, url, params);
    if (fault.afterWork) this.work(request, seen, url, params);
    return fault.kind === 'rejectFirstRow'
      ? firstRowRefusal(request.body)
      : FAULT_ANSWERS[fault.kind];
  }

  /** Moves every due job on by some statuses; five steps take one from Pending to delivered. */
  advance(steps = 1): void {
    this.passMonthEnd();
    this.advanceAt(this.clock(), steps);
  }

  /** What the service does at the end of a month. A text that is still scheduled is lost. */
  clearDirectSends(): void {
    clearDirectSends(this.store, Infinity);
  }

  /** The reader of one of `store.texts` opts out. False unless it went out and its job is still there. */
  optOut(text: Text): boolean {
    return this.flagText(text, 'unsubscribed');
  }

  /** One of `store.texts` fails after all, with a callback. False as for `optOut`. */
  failText(text: Text): boolean {
    return this.flagText(text, 'failed');
  }

  /** One of `store.texts` that has no report yet is delivered, with a callback. False for any other. */
  deliverText(text: Text): boolean {
    const job = this.store.jobs.get(text.jobId);
    if (!job || text.status !== 'sent') return false;
    job.updated = this.clock();
    text.status = 'delivered';
    this.notify(job, text);
    return true;
  }

  private flagText(text: Text, why: Flag): boolean {
    const job = this.store.jobs.get(text.jobId);
    if (!job || (text.status !== 'sent' && text.status !== 'delivered')) return false;
    job.updated = this.clock();
    flag(this.store, job, text, why, job.updated);
    if (why === 'failed') this.notify(job, text);
    return true;
  }

  private readonly notify: Notify = (job, text) =>
    this.callbacks.send(this.store.campaigns.get(job.campaignId)?.callbackUrl, text);

  private advanceAt(now: number, steps: number): void {
    for (let step = 0; step < steps; step++)
      advanceJobs(this.store, this.settings, now, this.notify);
  }

  private passMonthEnd(): void {
    const month = startOfMonth(this.clock());
    if (month === this.month) return;
    this.month = month;
    // The clock may have jumped: what was due before the month ended had gone out by then.
    this.advanceAt(month - 1, STEPS_TO_DELIVERY);
    clearDirectSends(this.store, month);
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
    const failsEvery = settings.authLayerFailsEvery;
    if (failsEvery > 0 && ++this.authorised % failsEvery === 0) return FAULT_ANSWERS.authLayerError;
    try {
      const route = ROUTES[endpoint];
      if (!route) throw new Error('No such route.');
      const isForm = endpoint === 'POST sms' && /^\w+=/.test(body);
      if (body !== '') seen.body = isForm ? Body.fromForm(body, 'phoneNumbers') : JSON.parse(body);
      const isUnread = endpoint === 'POST sms' && settings.smsFormOnly && !isForm;
      const data = route({
        store,
        settings,
        now,
        params: params.map(decodeURIComponent),
        query: url.searchParams,
        body: new Body(isUnread ? {} : seen.body, settings.renamedKeys[endpoint]),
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
