import { ProcessState } from 'sentlyplus-core/hosted';
import { withChanges } from './changes';
import { phone, times } from './data';
import { Random } from './months/random';
import { HOUR, liveTexts, MINUTE } from './simulated-host';

// Weeks of things that change, with faults. It is judged by the sandbox's record alone.

const ROUNDS = 60;
const STATES = ['up', 'down', 'slow', false, 0];
const REPEATS = { '1 hour': HOUR, never: Infinity };
const ENDPOINTS = [
  ...['POST sms', 'POST sms', 'GET list', 'GET identity', 'GET campaignjob/{id}'],
  ...['GET listitem/{id}', 'GET listitem/{id}/{id}', 'POST listitem', 'PUT listitem'],
];

/** A run that says it could not check, or could not remember, has not promised to be right. */
const ADMITS = ['credits_unchecked', 'not_checked', 'not_remembered'];

export class ChangingStates {
  broken = [];
  counts = {};
  /** By text: those that an alert's run had reason to send twice. */
  excused = new Set();
  /** By person and thing: an alert went, or may have, with no sure record of it. */
  doubted = new Set();

  /** The texts whose run warned that the memory does not have them. */
  unrecorded = new Set();

  /** `spoil` changes each row, to show that the judge can fail. */
  constructor(seed, { redis, spoil = (row) => row } = {}) {
    const random = (this.random = new Random(seed));
    this.app = random.pick(['n8n', 'zapier']);
    this.isRedisDown = false;
    const transport = (request) =>
      this.isRedisDown ? { status: 503, headers: {}, body: '' } : redis.transport(request);
    this.world = withChanges(this.app, redis && { ...redis, transport });
    this.spoil = spoil;
    this.settings = {
      purpose: random.pick(['alert', 'notice']),
      normalState: random.maybe(50, 'up'),
      repeatEvery: random.maybe(50, ...Object.keys(REPEATS)),
      rememberIn: !redis && random.chance(30) ? this.world.listOf([]).id : undefined,
    };
    const { purpose, repeatEvery } = this.settings;
    this.repeatMs = REPEATS[repeatEvery] ?? (purpose === 'alert' ? 4 * HOUR : Infinity);
    this.people = times(1 + random.below(3), phone);
    this.present = new Map(times(1 + random.below(3), (index) => [`thing${index}`, 'up']));
    this.workers = times(2, () => new ProcessState());
  }

  async live() {
    const { random, world } = this;
    for (let round = 0; round < ROUNDS; round++) {
      const rows = this.change();
      const start = { beganAt: world.host.clock.now, journal: {} };
      let isDone = await this.run(rows, start);
      // Retry On Fail keeps the journal. A retried execution and a Zap's replay have none.
      if (!isDone && random.chance(40)) isDone = await this.run(rows, start, 'second try');
      if (!isDone && random.chance(40))
        await this.run(rows, { ...start, journal: {}, isRetry: true }, 'retry');
      world.host.pass(random.pick([MINUTE, MINUTE, 20 * MINUTE, 3 * HOUR, 30 * HOUR]));
    }
    this.judgeRepeats();
    return this;
  }

  /** Some things change, and a feed may have the steps in between. */
  change() {
    const { random, present } = this;
    return [...present.keys()].flatMap((about) => {
      const steps = times(random.weighted({ 0: 5, 1: 4, 2: 1 }), () => random.pick(STATES));
      const states = steps.length > 0 ? steps : [present.get(about)];
      present.set(about, states.at(-1));
      return states.map((state) => {
        const message = `${about} is ${state}, at ${random.below(100)}%`;
        return this.spoil({ ...this.settings, to: this.people, about, state, message });
      });
    });
  }

  async run(rows, options, kind = 'first try') {
    const { random } = this;
    const { account, report, host } = this.world;
    account.faults.clear();
    account.settings.credits = random.chance(10) ? random.below(2) : 1e9;
    this.isRedisDown = !!host.redis && random.chance(8);
    if (random.chance(35)) {
      const kind = random.pick(['drop', 'serverError', 'rateLimit', 'hang']);
      account.faults.add({
        endpoint: random.pick(ENDPOINTS),
        kind,
        // A 429 says that nothing was done.
        afterWork: random.chance(50) && kind !== 'rateLimit',
        skip: random.below(3),
        times: random.pick([1, 1, 4, 99]),
      });
    }
    const before = account.store.texts.length;
    const { results, problem } = await report(rows, {
      ...options,
      process: random.pick(this.workers),
    });
    account.advance(5);

    for (const { status, reasonCode } of results)
      for (const what of [status, reasonCode, kind])
        this.counts[what] = (this.counts[what] ?? 0) + 1;
    this.noteDoubts(results, account.store.texts.slice(before));
    if (!problem) this.judgePresent(results);
    return !problem;
  }

  /** A doubt lasts until the person's next text that went with none. */
  noteDoubts(results, texts) {
    for (const { phoneNumber, about, status, warningCodes } of results) {
      const key = `${phoneNumber} ${about}`;
      const isUnsure = status === 'unknown' || warningCodes.some((code) => ADMITS.includes(code));
      const text = this.textsOf(phoneNumber, about).findLast((one) => texts.includes(one));
      if (text && (isUnsure || this.doubted.has(key))) this.excused.add(text);
      if (text && warningCodes.includes('not_remembered')) this.unrecorded.add(text);
      if (isUnsure && (text || status !== 'skipped')) this.doubted.add(key);
      else if (text) this.doubted.delete(key);
    }
  }

  textsOf(person, about) {
    const texts = liveTexts(this.world.account);
    return texts.filter(({ to, message }) => to === person && message.startsWith(`${about} `));
  }

  judgePresent(results) {
    const { normalState, purpose } = this.settings;
    for (const person of this.people) {
      for (const [about, state] of this.present) {
        const own = results.filter((one) => one.phoneNumber === person && one.about === about);
        if (own.some(({ warningCodes }) => warningCodes.some((code) => ADMITS.includes(code))))
          continue;
        const heard = stateIn(this.textsOf(person, about).at(-1)) ?? normalState;
        // An alert that went while its memory was down is on no record that another process could read.
        const isUnrecorded = purpose === 'alert' && this.wentUnrecorded(person, about);
        if (heard !== String(state) && !isUnrecorded)
          this.broken.push(`${person} last heard that ${about} is ${heard}, and it is ${state}`);
      }
    }
  }

  wentUnrecorded(person, about) {
    return this.unrecorded.has(this.textsOf(person, about).at(-1));
  }

  judgeRepeats() {
    const { normalState, purpose } = this.settings;
    for (const person of this.people) {
      for (const about of this.present.keys()) {
        this.textsOf(person, about).forEach((text, index, texts) => {
          const [last, state] = [texts[index - 1], stateIn(text)];
          const isDue = state !== normalState && text.sendAt - last?.sendAt >= this.repeatMs;
          const isSame = state === (stateIn(last) ?? normalState);
          if (isSame && !isDue && !(purpose === 'alert' && this.excused.has(text)))
            this.broken.push(`${person} was told twice in a row that ${about} is ${state}`);
        });
      }
    }
  }
}

const stateIn = (text) => text && / is (\w+),/.exec(text.message)[1];
