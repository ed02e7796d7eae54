import { NodeHelpers } from 'n8n-workflow';
import { SentlyPlus } from '../../nodes/SentlyPlus/SentlyPlus.node';

const { description } = new SentlyPlus();
const node = { typeVersion: 4 };

test.each([
  [{}, false],
  [{ consentField: 'ok', removeWithoutConsent: false }, false],
  [{ consentField: 'ok', removeWithoutConsent: true }, true],
  [{ consentField: 'ok', removeWithoutConsent: '={{ $json.purge }}' }, true],
])('with the safeguards %j, Max Removals is in view: %s', (safeguards, isShown) => {
  const given = { resource: 'contact', operation: 'upsert', safeguards, maxRemovals: 7 };
  const { properties } = description;
  const values = NodeHelpers.getNodeParameters(properties, given, true, false, node, description);
  const shown = properties.filter((one) =>
    NodeHelpers.displayParameter(values, one, node, description),
  );

  expect(shown.some(({ name }) => name === 'maxRemovals')).toBe(isShown);
  expect(values.maxRemovals).toBe(7);
});
