// Tells time that grows with the square of the input from time that grows in step with it.

/** Four times the input takes 4 times as long if in step, and 16 times if with the square. */
const TOO_STEEP = 9;
/** Shorter times are mostly noise. */
const SHORTEST_MS = 15;
const LONG_ENOUGH_MS = 100;

/** CPU time, which other processes don't add to. The least of several leaves garbage collection out. */
async function cpuMs(read, value, tries) {
  let least = Infinity;
  for (let turn = 0; turn < tries; turn++) {
    const before = process.cpuUsage();
    await read(value);
    const { user, system } = process.cpuUsage(before);
    least = Math.min(least, (user + system) / 1000);
  }
  return least;
}

const isSteep = (small, large) => large > SHORTEST_MS && large > TOO_STEEP * small;

/** The sizes and times that show steep growth, if a second, careful measurement bears it out. */
export async function steepGrowth(read, { at, largest }) {
  let size = largest / 64;
  let [small, large] = [0, await cpuMs(read, at(size), 2)];
  do {
    size *= 4;
    [small, large] = [large, await cpuMs(read, at(size), 1)];
  } while (size < largest && large < LONG_ENOUGH_MS);
  if (!isSteep(small, large)) return undefined;

  const top = large < LONG_ENOUGH_MS ? size * 2 : size;
  const sizes = [top / 8, top / 4, top / 2, top];
  const times = sizes.map(() => Infinity);
  // The sizes take turns, as a shared processor's speed can halve from one moment to the next.
  for (let turn = 0; turn < 6; turn++)
    for (const [index, each] of sizes.entries())
      times[index] = Math.min(times[index], await cpuMs(read, at(each), 1));
  // One jump, as when a value outgrows a cache, is no curve: each doubling must be steep.
  const isCurve = times.slice(1).every((time, index) => time > 2.5 * times[index]);
  if (!isCurve || !isSteep(times[0], times[2]) || !isSteep(times[1], times[3])) return undefined;
  return sizes.map((each, index) => `${each}: ${times[index].toFixed(1)} ms`).join(', ');
}
