import { validateApp, compileApp, serializeApp } from 'zapier-platform-core/src/tools/schema';
import { app } from '../../zapier/app';
import manifest from '../../zapier/package.json';

// Zapier runs these checks on its servers. Samples are compared with real output where each step is run.
const visible = (steps) => Object.values(steps).filter(({ display }) => !display.hidden);
const STEPS = [...visible(app.triggers), ...visible(app.creates), ...visible(app.searches)];
const fieldsOf = ({ operation }) =>
  operation.inputFields
    .filter((field) => typeof field === 'object')
    .flatMap((field) => [field, ...(field.children ?? [])]);
const SMALL_WORDS = ['an', 'a', 'by', 'for', 'from', 'in', 'on', 'or', 'to'];
const notTitleCase = (label) =>
  label.split(' ').some((word) => /^[a-z]/.test(word) && !SMALL_WORDS.includes(word));

test("the app passes Zapier's schema, on the exact platform version", () => {
  expect(validateApp(serializeApp(compileApp(app)))).toEqual([]);
  expect(app.platformVersion).toBe(manifest.dependencies['zapier-platform-core']);
});

describe.each(STEPS)('$key', (step) => {
  const fields = fieldsOf(step);
  const { sample, outputFields } = step.operation;

  test('ID fields have dropdowns that resolve', () => {
    // These are the user's own IDs, which the service can't list.
    const isTypedIn = ({ label }) => ['Custom ID', 'Booking ID'].includes(label);
    expect(
      fields.filter((field) => field.key.endsWith('_id') && !field.dynamic && !isTypedIn(field)),
    ).toEqual([]);
    for (const { dynamic } of fields.filter((field) => field.dynamic)) {
      const [trigger, ...keys] = dynamic.split('.');
      expect([app.triggers[trigger]?.key, ...keys]).toEqual([trigger, 'id', 'label']);
      if (/column|contact/.test(trigger)) expect(fields.map(({ key }) => key)).toContain('list_id');
    }
  });

  test("an action's ID fields offer a search that finds their kind, and no other field does", () => {
    for (const { dynamic, search } of fields) {
      if (!dynamic || !app.creates[step.key]) expect(search).toBeUndefined();
      else {
        const [key, idKey] = search.split('.');
        expect(app.triggers[dynamic.split('.')[0]].noun).toContain(app.searches[key].noun);
        expect(app.searches[key].operation.sample).toHaveProperty(idKey);
      }
    }
  });

  test('labels are in Title Case, and the description is a sentence', () => {
    expect(
      [step.display, ...fields].flatMap(({ label }) => label ?? []).filter(notTitleCase),
    ).toEqual([]);
    expect(step.display.description).toMatch(
      app.triggers[step.key] ? /^Triggers when .+\.$/ : /^[A-Z]\w+s .+\.$/,
    );
  });

  test('each output field is in the sample, and dates carry a zone', () => {
    for (const { key, type } of outputFields.filter((field) => typeof field === 'object')) {
      const value = key
        .split('[]')
        .reduce((part, name) => (Array.isArray(part) ? part[0] : part)[name], sample);
      expect([key, value !== undefined]).toEqual([key, true]);
      if (type === 'datetime') expect(value).toMatch(/Z$/);
    }
  });
});

test.each([...visible(app.triggers), ...visible(app.searches)])(
  'the sample of $key has an id',
  ({ operation }) => {
    expect(operation.sample.id).toEqual(expect.any(String));
  },
);

test.each(visible(app.searches))('$key says Find, and has an input', (step) => {
  expect(step.display.label).toMatch(/^Find /);
  expect(fieldsOf(step).length).toBeGreaterThan(0);
});

test.each(visible(app.creates).filter(({ key }) => /^(delete|cancel)/.test(key)))(
  '$key carries a warning',
  (step) => {
    expect(fieldsOf(step)).toContainEqual(
      expect.objectContaining({
        type: 'copy',
        helpText: expect.stringContaining("can't be undone"),
      }),
    );
  },
);

test('Find or Create Contact joins a search and a create that share their inputs', () => {
  const [{ search, create }] = Object.values(app.searchOrCreates);
  const keysOf = (step) => fieldsOf(step).map(({ key }) => key);
  expect(keysOf(app.creates[create])).toEqual(expect.arrayContaining(keysOf(app.searches[search])));
});

test('the connection label holds no secret, and every secret is masked', () => {
  expect(app.authentication.connectionLabel).not.toMatch(/authData|consumer|token/);
  const masked = app.authentication.fields.filter(({ type }) => type === 'password');
  expect(masked.map(({ key }) => key)).toEqual(['consumer_key', 'consumer_secret', 'redis_token']);
});
