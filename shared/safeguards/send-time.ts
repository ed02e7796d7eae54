import type { Rule } from './rule';

/** A sheet keeps yesterday's rows. One that was sent is a repeat, and no mistake in its time. */
export const sendTime: Rule = async (texts, world) => {
  const { free } = await world.skipRepeats(texts.filter(({ timeFault }) => timeFault));
  for (const text of free) world.reject(text, text.timeFault);
};
