import { inspect } from 'node:util';
import * as core from 'sentlyplus-core/hosted';
import { startOfMonth } from '../../../sandbox/month-end';
import { times, writesIn } from '../data';
import { DAY, Host, HOUR, MINUTE } from '../simulated-host';
import { clientEvent, clientOf, drawClients, syncClients } from './clients';
import { EVENT_WEIGHTS, EVENTS } from './events';
import { mustSkip, noteSeen } from './opt-outs';
import { judge } from './oracle';
import { knowsOf, placeOf } from './places';
import { isStoppedByLink, PURPOSES } from './purposes';
import { Random } from './random';
import { Record } from './record';
import {
  drawSheet,
  drawStep,
  drawTime,
  evaluate,
  hasLink,
  REGULARS,
  rowOf,
  SENDING_STEPS,
  WORDINGS,
} from './steps';
import { drawCall, drawFault, mortalCalls } from './trouble';

const OPERATIONS = [...times(SENDING_STEPS, () => 'send'), 'campaign', 'schedule'];
const JOB_STEP_MS = 400;
const PAUSES = [5_000, MINUTE, 3 * MINUTE, 3 * MINUTE, 20 * MINUTE, 3 * HOUR, DAY, 5 * DAY];

/** An older release has fewer fields, and is given only those that it has. */
const FIELDS = core.fields?.sendFields ?? {};
const idsOf = (field) => field?.choices?.map(({ id }) => id) ?? [];

const newProcess = () => core.ProcessState && new core.ProcessState();

/** A campaign's result in the words of a text's. */
function asText({ row, status, reason, reasonCode, outputs: [output], earlier }) {
  const { jobId, scheduledAt, warning } = output ?? earlier ?? {};
  const same = { done: 'sent', not_done: 'not_sent' }[status] ?? status;
  return { row, status: same, reason, reasonCode, jobId, scheduledAt, warning };
}

const asTexts = (step, results) => (step.operation === 'send' ? results : results.map(asText));

const wasHeldFromBefore = (record, run, { status, reason, line }) =>
  status === 'skipped' &&
  reason.startsWith('Send Once Key: a') &&
  record.knownTo(run, line.to).every((earlier) => earlier.run.place !== 'redis');

/** Some months of one account, and of the sandbox that it rehearses on. All follows from the seed. */
export class Life {
  host = new Host();
  record = new Record();
  /** Broken promises, as { kind, story }. */
  findings = [];
  /** How often each kind of thing happened. */
  counts = {};
  fieldsDrawn = new Set();
  /** Two processes. A crash replaces the one that it struck. */
  workers = times(2, newProcess);

  /**
   * A life with a flood sends 32,000 keyed rows twice. One that forgets loses its memory after each round.
   * One with `redis` connects it halfway, or in every fourth life from the start.
   */
  constructor(seed, { rounds = 90, hasFlood = false, forgets = false, redis } = {}) {
    const { host } = this;
    const random = new Random(seed);
    Object.assign(this, { seed, random, rounds, hasFlood, forgets, redis });
    host.clock.now += random.below(31 * 24 * 60) * MINUTE;
    this.accounts = [host.account, host.addAccount({ baseUrl: 'http://127.0.0.1:4010' })];
    const listIds = (first) =>
      times(2, (index) => `${first + index}`.repeat(8) + '-0000-4000-8000-000000000000');
    this.choices = {
      contactLists: listIds(1),
      memoryLists: listIds(3),
      purposes: FIELDS.purpose ? PURPOSES : [],
      dateOrders: idsOf(FIELDS.dateOrder),
      optOutChoices: [true, ...idsOf(FIELDS.skipOptedOut)],
    };
    const clients = drawClients(random, this.choices.contactLists);
    Object.assign(this.record, { clients, account: host.account });
    this.choices.clients = clients;
    for (const account of this.accounts) {
      // The sandbox is not to call the address that a step gives.
      account.callbacks.send = () => undefined;
      for (const id of this.choices.memoryLists) account.store.addList('Memory', { id });
      for (const [index, id] of this.choices.contactLists.entries()) {
        const list = account.store.addList('Contacts', { id });
        for (const to of REGULARS.slice(2 * index, 3 + 3 * index))
          list.add(new Map([[list.mobile, to]]));
      }
    }
    this.steps = OPERATIONS.map((operation, index) =>
      drawStep(random, host, this.choices, operation, index),
    );
    if (!FIELDS.waitSeconds) for (const { settings } of this.steps) delete settings.waitSeconds;
  }

  count(what, by = 1) {
    this.counts[what] = (this.counts[what] ?? 0) + by;
  }

  async live() {
    const { random, host } = this;
    await syncClients(this);
    for (let round = 0; round < this.rounds; round++) {
      if (this.redis && round === (this.seed % 4 === 0 ? 0 : this.rounds / 2)) this.connectRedis();
      if (this.hasFlood && round === this.rounds - 20) await this.flood();
      if (this.seed % 4 === 1 && round === Math.floor(this.rounds / 3)) this.fillStore();
      if (random.chance(55)) await EVENTS[random.weighted(EVENT_WEIGHTS)](this);
      if (random.chance(45)) await clientEvent(this);
      const first = this.drawWork();
      const company = times(random.pick([0, 0, 0, 0, 1, 2]), () =>
        random.chance(60)
          ? { ...first, execution: first.isRetry ? first.execution : undefined }
          : this.drawWork(),
      );
      if (random.chance(25))
        for (const fault of times(1 + random.below(4), () => drawFault(random)))
          first.account.faults.add(fault);
      await this.playRound([first, ...company]);

      const month = startOfMonth(host.clock.now);
      host.clock.now += random.pick(PAUSES);
      for (const account of this.accounts) {
        account.faults.clear();
        if (random.chance(90)) account.advance(5);
      }
      if (startOfMonth(host.clock.now) !== month) this.count('month end');
      if (random.chance(40)) host.account.settings.credits = 1e9;
      if (this.forgets) this.forget();
    }
    return this;
  }

  /** Some steps then share, and Zaps may have a Daily Limit. */
  connectRedis() {
    const { host, random, steps } = this;
    host.redis = this.redis;
    for (const step of steps.filter(({ store }) => store))
      step.settings.shareWithAllSteps = random.maybe(35, true);
    for (const step of steps.filter(({ store }) => !store)) {
      const settings = { ...step.settings, dailyLimit: random.pick([3, 8, 150]) };
      steps.push({ ...step, ...host.addStep('zapier'), settings });
    }
  }

  forget() {
    for (const step of this.steps) step.store?.store.entries.clear();
    for (const list of this.choices.memoryLists.map((id) => this.host.account.store.lists.get(id)))
      for (const item of list.items) list.remove(item);
  }

  /** As if the busiest step had long been in use. That takes a while, so few lives have it. */
  fillStore() {
    const [store] = this.steps.flatMap((step) => step.store ?? []).sort((a, b) => b.size - a.size);
    if (!store?.size) return;
    store.pad({ isOlder: true });
    this.count('full store');
  }

  async flood() {
    const { host, random, choices } = this;
    const step = Object.assign(host.addStep(), {
      ...{ operation: 'send', timeZone: 'UTC', keys: 'fixed', times: 'now', wasFlooded: true },
      settings: { repeatWindowMinutes: 10 },
    });
    this.steps.push(step);
    const sheet = drawSheet(random, step, host.clock.now, choices, 'flood');
    for (let run = 0; run < 2; run++) {
      host.account.settings.credits = 1e9;
      await this.playRound([{ step, sheet, account: host.account, isCalm: true }]);
      host.pass(HOUR);
    }
    // Later rounds would repeat the flood again and again.
    for (const run of this.record.runs.slice(-2)) run.sheet = sheet.slice(0, 3);
  }

  /** A new sheet, or an earlier one again with some change. */
  drawWork() {
    const { random, host, record, choices, next } = this;
    this.next = undefined;
    const { now } = host.clock;
    const like = next?.like ?? random.pick(record.runs.slice(-random.pick([1, 1, 4, 60])));
    const change =
      next?.change ??
      random.weighted({
        all: 9,
        nothing: 6,
        rows: 2,
        time: 1,
        words: 1,
        retry: 4,
        step: 2,
        account: 1,
      });
    if (!like || change === 'all') {
      const step = next?.step ?? random.pick(this.steps);
      return { step, sheet: drawSheet(random, step, now, choices), account: host.account };
    }
    const { step, sheet, account, execution } = like;
    const reworded = sheet.map((line) => ({ ...line, wording: WORDINGS.other }));
    const work = { step, sheet, account };
    switch (change) {
      case 'rows': {
        const added = drawSheet(random, step, now, choices, 'few');
        const isNew = (line) => !sheet.some(({ topic }) => topic === line.topic);
        return { ...work, sheet: [...sheet.slice(-6), ...added.filter(isNew)] };
      }
      case 'time': {
        const sendAt = drawTime(random, step, now);
        return { ...work, sheet: sheet.map((line) => ({ ...line, sendAt })) };
      }
      case 'words':
        return { ...work, sheet: reworded };
      case 'retry':
        if (!step.store) return work;
        return { ...work, sheet: random.pick([sheet, reworded]), execution, isRetry: true };
      case 'step': {
        // The workflow's next step, which its execution first reaches in a retry.
        const other = random.pick(this.steps.filter((one) => one.operation === step.operation));
        const isNext = other.store && !execution.steps.has(other) && random.chance(60);
        const own =
          other.times === step.times
            ? sheet
            : sheet.map((line) => ({ ...line, sendAt: undefined }));
        return { step: other, sheet: own, account, ...(isNext && { execution, isRetry: true }) };
      }
      case 'account':
        return { ...work, account: this.accounts.find((other) => other !== account) };
      default:
        return work;
    }
  }

  /** The runs of a round overlap. They are judged once all are over. */
  async playRound(works) {
    const { record, host } = this;
    const runs = works.map((work) => this.prepare(work, works.length > 1));
    const sizeOf = ({ step, account }) =>
      (step.store?.size ?? 0) +
      (account.store.lists.get(step.settings.rememberIn)?.items.length ?? 0);
    const size = sizeOf(runs[0]);
    this.assignWorkers(runs);
    await host.clock.through(Promise.all(runs.map((run) => this.play(run))));
    for (const { worker } of runs.filter((run) => run.hasCrashed))
      this.workers[worker] = newProcess();
    // Runs of one step share their calls to its store, and so each other's faults.
    for (const { step } of runs.filter((run) => run.isTroubled))
      for (const run of runs) run.isTroubled ||= run.step === step;
    // An account has one token, so all its runs feel that being ended again and again.
    for (const { account } of runs.filter((run) => run.hasEndedToken))
      for (const run of runs) run.isTroubled ||= run.account === account;
    runs[0].growth = sizeOf(runs[0]) - size;
    for (const run of runs) {
      for (const [kind, detail] of judge(record, run)) this.report(kind, detail, run);
      for (const { status, reason } of run.results ?? [{ status: 'crash' }])
        this.count(
          status === 'skipped' ? `skipped: ${/^[^:\d]+/.exec(reason)?.[0].trim()}` : status,
        );
      this.count(`${run.step.operation} with ${run.place ?? 'no memory'}`);
      if (run.place === 'redis' && run.results?.some((one) => wasHeldFromBefore(record, run, one)))
        this.count('held from before Redis');
      const { purpose } = run.step.settings;
      if (purpose && run.handovers.length > 0) this.count(`${run.step.operation} as ${purpose}`);
      if (purpose && run.handovers.some(({ to }) => mustSkip(record, run, to)))
        this.count(`${purpose} past a no to offers`);
      for (const number of run.handovers.flatMap(({ numbers }) => numbers))
        if (run.skipsOptedOut && clientOf(record, number)?.hasTakenBack)
          this.count('offer after a no was taken back');
      this.count('deleted contact', run.deleted.length);
      if (run.foretold?.wasCompared) this.count(`${run.step.operation} foretold`);
      this.count(
        'job without credits',
        run.handovers.filter((one) => one.wasReportedUnsent).length,
      );
    }
    for (const run of runs) noteSeen(record, run);
  }

  /** Small runs may overlap in two processes, if none is much slower than its rival. */
  assignWorkers(runs) {
    const { random } = this;
    const areRivals =
      runs.length > 1 && runs.every(({ lines }) => lines.length < 20) && random.chance(40);
    const first = random.below(2);
    for (const [index, run] of runs.entries()) {
      Object.assign(run, { hasRival: areRivals, worker: areRivals ? (first + index) % 2 : first });
      if (!areRivals) continue;
      run.options.latencyMs = runs[0].options.latencyMs;
      run.account.faults.clear();
    }
  }

  prepare({ step, sheet, account, execution, isRetry, isCalm }, hasCompany) {
    const { random, host, record } = this;
    const number = record.runs.length;
    const lines = evaluate(step, sheet, host.clock.now, number);
    const linesTo = new Map();
    for (const line of lines) if (!linesTo.get(line.to)?.push(line)) linesTo.set(line.to, [line]);
    const rough = (percent) => !isCalm && random.chance(percent);
    const run = {
      ...{ number, step, sheet, lines, linesTo, account, hasCompany, handovers: [], deleted: [] },
      audiences: new Map(
        this.choices.contactLists.map((id) => {
          const list = account.store.lists.get(id);
          const subscribed = list.items.filter((item) => !item.unsubscribed);
          return [id, subscribed.map((item) => list.phoneOf(item))];
        }),
      ),
      execution: execution ?? { id: host.newExecution(), steps: new Set() },
      ...placeOf(step, account, host.redis !== undefined),
      textsOfStepBefore: record.runs.reduce(
        (sum, one) => sum + (one.step === step ? one.handovers.length : 0),
        0,
      ),
      skipsOptedOut: isStoppedByLink(step.settings, hasLink(lines[0], step, account)),
      isPreview: !isRetry && rough(5),
      isForetold: !hasCompany && !isCalm && !(step.store?.size > 10_000) && random.chance(40),
      tries: step.store && step.times !== 'fromNow' && rough(25) ? 2 : 1,
      delayMs: hasCompany ? random.pick([0, 0, 30, 400, 2_000]) : 0,
      trouble: {
        crash: rough(10) ? drawCall(random, 16) : undefined,
        storeFault: rough(6) ? drawCall(random, 6) : undefined,
        storeMs: random.pick([0, 5]),
      },
      options: {
        isRetry: isRetry ?? false,
        latencyMs: random.pick([0, 50, 250]),
        stopOnError: rough(40),
        concurrency: random.maybe(40, 1, 2, 4),
      },
    };
    run.execution.steps.add(step);
    record.runs.push(run);
    return run;
  }

  /** Previews the run, with none of the faults that wait for it. */
  async foretell(run, rows) {
    const { step, account, options, execution } = run;
    const { faults, requests } = account;
    const { next } = faults;
    const before = new Set(step.store?.store.entries);
    const seen = requests.length;
    faults.next = () => undefined;
    const { results, problem } = await this.host.start(step, rows, {
      ...{ ...options, latencyMs: 0, dryRun: true, account, execution: execution.id },
      ...{ process: this.workers[run.worker], operation: step.operation, timeZone: step.timeZone },
    });
    faults.next = next;
    const writes = writesIn({ requests: requests.splice(seen) }).map(({ endpoint }) => endpoint);
    // These few entries describe the store itself.
    const added = [...(step.store?.store.entries ?? [])].filter(
      (entry) => !before.has(entry) && !/^v2 (in use|format 1)|^v2 holds/.test(entry),
    );
    run.foretold = {
      results: asTexts(step, results),
      left: [...writes, ...added],
      forecast: problem?.forecast,
    };
  }

  async play(run) {
    const { host, record } = this;
    const { clock } = host;
    const { step, account } = run;
    if (run.delayMs) await clock.sleep(run.delayMs);
    const rows = run.lines.map((line) => rowOf(line, step, account));
    for (const [field, value] of Object.entries(rows[0]))
      if (value !== undefined)
        this.fieldsDrawn.add(`${step.operation === 'send' ? 'text' : 'campaign'} ${field}`);

    if (run.isForetold) await this.foretell(run, rows);
    let advancedAt = (run.startedAt = clock.now);
    const options = {
      ...run.options,
      ...mortalCalls(run, clock, run.trouble),
      account,
      process: this.workers[run.worker],
      operation: step.operation,
      dryRun: run.isPreview,
      execution: run.execution.id,
      timeZone: step.timeZone,
      onRequest(handle) {
        if (clock.now >= advancedAt + JOB_STEP_MS) {
          account.advance(Math.min(5, Math.floor((clock.now - advancedAt) / JOB_STEP_MS)));
          advancedAt = clock.now;
        }
        return record.watch(run, clock.now, handle);
      },
    };
    // Retry On Fail hands each try the journal of the last, as n8n has saved it.
    let [report, journal] = [undefined, step.store && {}];
    for (let tried = 0; tried < run.tries && (!report || report.problem); tried++) {
      report = await host.start(step, rows, { ...options, journal });
      if (run.foretold) run.foretold.firstTry ??= asTexts(step, report.results);
      journal &&= JSON.parse(JSON.stringify(journal));
    }
    run.endedAt = clock.now;
    if (run.hasCrashed) return;
    run.results = asTexts(step, report.results).map((result) => ({
      ...result,
      line: run.lines[result.row - 1],
    }));
  }

  report(kind, detail, run) {
    if (this.findings.some((finding) => finding.kind === kind)) return;
    const to = (detail?.line ?? detail)?.to;
    const describe = (one) => ({
      run: one.number,
      at: new Date(one.startedAt).toISOString(),
      ms: one.endedAt - one.startedAt,
      step: this.steps.indexOf(one.step),
      execution: one.execution.id,
      trouble: one.isTroubled && { hasCrashed: one.hasCrashed, ...one.trouble },
      ...{
        ...one.options,
        worker: one.worker,
        tries: one.tries,
        isPreview: one.isPreview,
        rows: one.lines.length,
      },
      lines: one.linesTo.get(to)?.slice(0, 4),
      jobs: one.handovers
        .filter((handover) => handover.to === to)
        .slice(0, 4)
        .map(
          ({ job }) =>
            `${job.id}${job.isCancelled ? ' cancelled' : ''}${job.failureReason ? ' failed' : ''}`,
        ),
      results: one.results
        ?.filter(({ line }) => !to || line.to === to)
        .slice(0, 4)
        .map(({ status, reason }) => `${status} ${reason ?? ''}`),
    });
    const related = this.record.runs.filter(
      (one) => one !== run && knowsOf(run, one) && one.linesTo.has(to),
    );
    const { operation, settings, keys, timeZone, store } = run.step;
    const set = Object.entries(settings).filter(([, value]) => value !== undefined);
    const story = {
      seed: this.seed,
      detail,
      step: { operation, keys, timeZone, isInN8n: Boolean(store), ...Object.fromEntries(set) },
      run: describe(run),
      earlier: related
        .filter(
          (one) => detail?.earlierRuns?.includes(one.number) || related.slice(-2).includes(one),
        )
        .map(describe),
    };
    this.findings.push({ kind, story: inspect(story, { depth: 5, breakLength: 160, compact: 5 }) });
  }
}
