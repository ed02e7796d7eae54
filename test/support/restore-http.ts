import http from 'node:http';
import https from 'node:https';

// nock.restore() leaves its patches on these modules, which all test files of a worker share.
const originals = [http, https].map((module) => [
  module,
  { get: module.get, request: module.request },
]);

afterAll(() => {
  for (const [module, functions] of originals) Object.assign(module, functions);
});
