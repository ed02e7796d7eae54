import { randomUUID } from 'node:crypto';
import { createClient } from 'sentlyplus-core';
import { actions, previewSend, runRows, sendBulk, startRun } from 'sentlyplus-core/hosted';
import { addSampleData } from '../../sandbox/sample-data';
import { Service } from '../../sandbox/service';
import { networkError, NOW } from './core';
import { hostStore } from './host-store';
import { PROMISES } from './months/promises';
import { SimulatedClock } from './simulated-clock';

// A host around the core's public entry: accounts, steps with their stores, and executions.

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** What a Zapier step has for its requests. */
export const ZAPIER_TIME_MS = 26_000;

const OPERATIONS = {
  send: sendBulk,
  preview: previewSend,
  campaign: (run, rows) => runRows(run, actions.sendToList, rows),
  schedule: (run, rows) => runRows(run, actions.scheduleJob, rows),
};

const direct = (work) => work();

/** One step's row in the host's database. */
export class StepStore {
  store = hostStore();

  /** The store as a run sees it. Each call goes through `call`. */
  open(call = direct) {
    const { store } = this;
    return {
      id: store.id,
      add: (entries, keepAtMost) => {
        this.bound = keepAtMost ?? this.bound;
        return call(() => store.add(entries, keepAtMost));
      },
      remove: (entries) => call(() => store.remove(entries)),
      count: () => call(() => store.count()),
    };
  }

  get size() {
    return this.store.entries.size;
  }

  /** Fills it to the bound that the core last gave it, or else to the manual's. */
  pad({ isOlder = false } = {}) {
    const { entries } = this.store;
    const own = isOlder ? [...entries] : [];
    if (isOlder) entries.clear();
    const bound = this.bound ?? PROMISES.entriesInDatabase;
    for (let filler = 0; entries.size + own.length < bound; filler++) entries.add(filler);
    for (const entry of own) entries.add(entry);
  }
}

export class Host {
  clock = new SimulatedClock(NOW);
  account = this.addAccount();
  executions = 0;
  /** Once it is connected: { settings, transport }. */
  redis = undefined;

  addAccount({ baseUrl = 'http://127.0.0.1', ...settings } = {}) {
    const sandbox = new Service(settings, () => this.clock.now);
    addSampleData(sandbox.store);
    return Object.assign(sandbox, { baseUrl });
  }

  /** A step of n8n has a store. One of Zapier has none, and a time limit. */
  addStep(app = 'n8n') {
    return { id: randomUUID(), store: app === 'n8n' ? new StepStore() : undefined };
  }

  newExecution() {
    return `${this.clock.now}${this.executions++}`;
  }

  /** Time passes, and the jobs that are due run to their end. */
  pass(ms, account = this.account) {
    this.clock.now += ms;
    account.advance(5);
  }

  /**
   * A run of a step. `callService` and `callStore` wrap each call, and `onRequest` the moment at
   * which the sandbox handles one.
   */
  open(step, options = {}) {
    const { account = this.account, execution = this.newExecution(), isRetry = false } = options;
    const { latencyMs = 0, callService = direct, onRequest = direct, callStore } = options;
    const { clock } = this;
    async function answer({ headers, timeoutMs, ...request }) {
      if (latencyMs) await clock.sleep(latencyMs / 2);
      const reply = onRequest(() =>
        account.handle({ ...request, authorization: headers.Authorization }),
      );
      if (latencyMs) await clock.sleep(Math.min(latencyMs, timeoutMs) - latencyMs / 2);
      if (reply === 'hang' || latencyMs > timeoutMs) throw networkError('ETIMEDOUT');
      if (reply === 'drop') throw networkError('ECONNRESET');
      return reply;
    }
    const isForRedis = ({ url }) => this.redis && url.startsWith(this.redis.settings.url);
    const client = createClient({
      ...account.settings,
      baseUrl: account.baseUrl,
      redis: this.redis?.settings,
      transport: (request) =>
        callService(() => (isForRedis(request) ? this.redis.transport(request) : answer(request))),
      runtime: {
        now: () => clock.now,
        sleep: clock.sleep,
        random: () => 0.5,
        deadline: step.store ? undefined : clock.now + ZAPIER_TIME_MS,
      },
    });
    const { stopOnError, concurrency, journal, timeZone, process, refusesTooManyKeys } = options;
    return startRun(client, {
      ...{ stopOnError, concurrency, journal, timeZone, process, refusesTooManyKeys },
      hasAutomaticList: step.hasAutomaticList,
      dryRun: options.dryRun,
      strictChecks: options.strictChecks,
      rulesVersion: options.rulesVersion,
      howToSetZone: options.howToSetZone,
      ...(step.store && {
        store: step.store.open(callStore),
        execution: { id: `${execution} ${step.id}`, isRetry, beganAt: options.beganAt },
        // What daea716 takes in its place, so that these tests can be run against that release.
        lineage: { id: `${execution} 0`, isRetry },
      }),
    });
  }

  /** Starts a run, which goes on while the clock lets time pass. */
  start(step, rows, { operation = 'send', ...options } = {}) {
    const filled = rows.map((row) => ({ sender: 'FernCafe', message: 'Hello', ...row }));
    return OPERATIONS[operation](this.open(step, options), filled);
  }

  /** Gives the results of a whole run. */
  async run(step, rows, options) {
    return (await this.clock.through(this.start(step, rows, options))).results;
  }

  /** Runs one action on one row, and gives its result. */
  async act(action, input, options) {
    const report = runRows(this.open(this.addStep(), options), action, [input]);
    return (await this.clock.through(report)).results[0];
  }
}

export const statusesOf = (results) => results.map(({ status }) => status);

/** The texts that went out, or still will. */
export const liveTexts = ({ store }) => store.texts.filter(({ status }) => status !== 'cancelled');
