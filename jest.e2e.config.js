const base = require('./jest.config');

module.exports = {
  ...base,
  roots: ['<rootDir>/test/e2e'],
  testPathIgnorePatterns: [],
  verbose: true,
  // The first test on a machine installs n8n.
  testTimeout: 20 * 60_000,
  // A test that timed out may leave a process behind, and Jest would wait for it for ever.
  forceExit: true,
};
