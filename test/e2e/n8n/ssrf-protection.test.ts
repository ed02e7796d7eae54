import { credentialFor } from '../../../scripts/lib/stack';
import { phone } from '../../support/data';
import { useStack } from '../support/stack';
import { runRows, sendStep } from '../support/workflows';

// The sandbox is on a private address, as a Webdis beside n8n is.
const stack = useStack({ env: { N8N_SSRF_PROTECTION_ENABLED: 'true' } });
const ADVICE = 'add the address of 127.0.0.1 to N8N_SSRF_ALLOWED_IP_RANGES';

test("the credential's test and a run both name the setting that keeps a request in", async () => {
  const data = credentialFor(stack.sandbox);
  const saved = await stack.api.saveCredential('Private', data);
  const credentials = { ...saved, type: 'sentlyPlusApi', data };

  expect((await stack.api.call('POST', '/credentials/test', { credentials })).message).toContain(
    ADVICE,
  );
  expect((await runRows(stack, sendStep(), [{ to: phone(0) }])).error.message).toContain(ADVICE);
  expect(stack.sandbox.requests).toEqual([]);
});
