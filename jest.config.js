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
  testTimeout: 30_000,
};
