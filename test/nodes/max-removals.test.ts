import { NodeHelpers } from 'n8n-workflow';
import { SentlyPlus } from '../../nodes/SentlyPlus/SentlyPlus.node';

// The editor gets the description as JSON.
const description = JSON.parse(JSON.stringify(new SentlyPlus().description));
const { properties } = description;

describe.each([3, 4, 5])('in version %i', (typeVersion) => {
  const node = { typeVersion };

  test.each([
    [{}, 0],
    [{ consentField: 'ok' }, 0],
    [{ consentField: 'ok', removeWithoutConsent: false }, 0],
    [{ consentField: 'ok', removeWithoutConsent: true }, 1],
    [{ consentField: 'ok', removeWithoutConsent: '={{ $json.purge }}' }, 1],
  ])(
    'with the safeguards %j, Max Removals is shown %i times, and keeps its value',
    (own, times) => {
      const limit = { maxRemovals: 7 };
      const placed =
        typeVersion < 4 ? { safeguards: { ...own, ...limit } } : { safeguards: own, ...limit };
      const given = { resource: 'contact', operation: 'upsert', ...placed };
      const values = NodeHelpers.getNodeParameters(
        properties,
        given,
        true,
        false,
        node,
        description,
      );
      const isShown = (one) => NodeHelpers.displayParameter(values, one, node, description);
      const shown = properties
        .filter(isShown)
        .flatMap((one) => (one.name === 'safeguards' ? one.options.filter(isShown) : one));

      expect(shown.filter(({ name }) => name === 'maxRemovals')).toHaveLength(times);
      expect(values).toMatchObject(placed);
    },
  );
});
