// Loaded into n8n, whose Agents fetch a price list from the internet and have no setting against it.
const { fetch } = globalThis;
globalThis.fetch = (target, init) =>
  new URL(target.url ?? target).hostname === '127.0.0.1'
    ? fetch(target, init)
    : Promise.reject(new Error('Tests reach loopback only.'));
