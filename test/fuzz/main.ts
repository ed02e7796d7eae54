// Looks for values that crash a reader, or whose time grows with the square of their size.
// npm run test:fuzz -- [--minutes 10] [--seed 1] [--reader phone] [--round 12]

import { inspect, parseArgs } from 'node:util';
import { steepGrowth } from './growth';
import { Draw } from './inputs';
import { READERS } from './readers';

/** Without --minutes, every machine tries the same values. */
const BRIEF_ROUNDS = 100;
const SLIPS_PER_ROUND = 20;
const MOST_FINDINGS = 10;

const text = { type: 'string' };
const { values: options } = parseArgs({
  options: { minutes: text, seed: { ...text, default: '1' }, reader: text, round: text },
});

const shown = (value) =>
  inspect(value, {
    depth: 4,
    maxArrayLength: 3,
    maxStringLength: 200,
    breakLength: Infinity,
  }).slice(0, 600);

/** What is wrong, if anything. */
async function tryRound(reader, round) {
  const draw = new Draw(Math.imul(Number(options.seed), 0x9e3779b1) ^ Math.imul(round, 0x85ebca6b));
  const [isStrict, variant] = [draw.below(2) === 0, draw.below(4)];
  const read = (value) => reader.read(value, isStrict, variant);
  let value;
  try {
    for (let slip = 0; slip < SLIPS_PER_ROUND; slip++) {
      value = draw.spoilt(draw.one(reader.good));
      await read(value);
    }
    const growing = draw.growing(draw.one(reader.good), reader.names);
    value = growing.at(12);
    const times = await steepGrowth(read, growing);
    return times && `time grows too fast (${times}) as this grows: ${shown(value)}`;
  } catch (error) {
    return `a crash on this, or on a larger one like it: ${shown(value)}\n${error.stack.slice(0, 600)}`;
  }
}

/** A fuzz that can't see a known square would pass whatever the readers do. */
async function expectSquareSeen() {
  const spaces = { largest: 16_000, at: (size) => `a${' '.repeat(size)}b` };
  for (let turn = 0; turn < 3; turn++)
    if (await steepGrowth((value) => value.replace(/\s+$/, ''), spaces)) return;
  throw new Error('The fuzz did not notice a pattern whose time is known to grow with its square.');
}

function* rounds() {
  if (options.round) return yield Number(options.round);
  const end = Date.now() + Number(options.minutes) * 60_000;
  for (let round = 1; options.minutes ? Date.now() < end : round <= BRIEF_ROUNDS; round++)
    yield round;
}

async function main() {
  for (const name of ['minutes', 'seed', 'round'])
    if (!(Number(options[name] ?? 1) > 0)) throw new Error(`--${name} takes a number above 0.`);
  const names = Object.keys(READERS).filter((name) => name === (options.reader ?? name));
  if (names.length === 0) throw new Error(`--reader is one of ${Object.keys(READERS).join(', ')}.`);
  await expectSquareSeen();

  let [count, findings] = [0, 0];
  for (const round of rounds()) {
    for (const name of names) {
      const finding = await tryRound(READERS[name], round);
      count++;
      if (!finding) continue;
      findings++;
      console.log(`--seed ${options.seed} --reader ${name} --round ${round}: ${finding}\n`);
    }
    if (findings >= MOST_FINDINGS) break;
  }
  console.log(
    `${count * SLIPS_PER_ROUND} values with slips, ${count} growing ones, ${findings} findings.`,
  );
  process.exitCode = findings > 0 ? 1 : 0;
}

void main();
