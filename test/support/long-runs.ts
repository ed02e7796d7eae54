/** How many cases a seeded test draws. `npm run test:long` multiplies that. */
export const runs = (count) => count * Number(process.env.LONG_RUNS ?? 1);
