const { availableParallelism } = require('node:os');

/** These have a command of their own, which keeps `npm test` quick. Plain `jest` runs them all. */
const SLOW = [
  'seeded',
  'big-lists',
  'cases-bounds',
  'every-reading',
  'phone-sweep',
  'tasks/polling',
  'zapier/sending',
  'zapier/rules',
  'zapier/purposes',
  'zapier/do-not-text',
  'zapier/changes',
  'zapier/follow-ups',
  'zapier/gaps',
].map((name) => `${name}\\.test\\.ts$`);
const { SUITES } = process.env;

module.exports = {
  testEnvironment: 'node',
  roots: ['<rootDir>/test'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  moduleNameMapper: {
    '^sentlyplus-core$': '<rootDir>/shared/index.ts',
    '^sentlyplus-core/hosted$': '<rootDir>/shared/hosted.ts',
  },
  testPathIgnorePatterns: ['<rootDir>/test/e2e/', ...(SUITES === 'quick' ? SLOW : [])],
  ...(SUITES === 'slow' && { testRegex: SLOW }),
  setupFilesAfterEnv: ['<rootDir>/test/support/restore-http.ts'],
  // Zapier's tests mostly wait on the real clock, so one more worker keeps every core busy.
  maxWorkers: availableParallelism() + 1,
  testSequencer: '<rootDir>/test/support/sequencer.js',
  // Zapier's runtime leaves async hooks on, which slow every later promise. A new worker has none.
  workerIdleMemoryLimit: '150MB',
  // Looking up a global is slow in Jest's sandbox. Date and JSON stay out: fake timers replace the
  // one, and Zapier's runtime declares the other.
  sandboxInjectedGlobals: [
    'Array',
    'Map',
    'Math',
    'Number',
    'Object',
    'Promise',
    'RegExp',
    'Set',
    'String',
    'Symbol',
  ],
  testTimeout: 60_000 * Number(process.env.LONG_RUNS ?? 1),
};
