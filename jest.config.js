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
  // Many tests spend their time waiting for a server, so there are more workers than cores.
  maxWorkers: '150%',
  testTimeout: 60_000 * Number(process.env.LONG_RUNS ?? 1),
};
