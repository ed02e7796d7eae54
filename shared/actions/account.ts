import type { Action } from '../tasks/run-rows';

export const revokeToken: Action<object, { revoked: true }> = async ({ client }) => ({
  async commit() {
    await client.revokeToken();
    return { revoked: true };
  },
});
