import type { Rule } from './rule';

/** A sheet keeps yesterday's rows. One that was sent is a repeat, and no mistake in its time. */
export const sendTime: Rule = async (sends, world) => {
  const { free } = await world.skipRepeats(sends.filter(({ timeFault }) => timeFault));
  for (const send of free) world.reject(send, send.timeFault);
};
