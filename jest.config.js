module.exports = {
  testEnvironment: 'node',
  roots: ['<rootDir>/test'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  moduleNameMapper: {
    '^sentlyplus-core$': '<rootDir>/shared/index.ts',
    '^sentlyplus-core/hosted$': '<rootDir>/shared/hosted.ts',
  },
  testPathIgnorePatterns: ['<rootDir>/test/e2e/'],
  setupFilesAfterEnv: ['<rootDir>/test/support/restore-http.ts'],
  // Jest's default leaves a core idle, and many tests wait for a server.
  maxWorkers: '100%',
  testTimeout: 60_000 * Number(process.env.LONG_RUNS ?? 1),
};
