import { RESOURCES } from '../../nodes/SentlyPlus/actions';
import { schemaFiles, SHAPES } from '../../nodes/SentlyPlus/schemas';
import { TEST_NUMBERS } from '../../sandbox/settings';
import { shapeOfSample } from '../../scripts/docs/outputs';
import { app } from '../../zapier/app';
import { setUp } from '../support/core';
import { LIST_ID, phone } from '../support/data';

test('every n8n operation has a shape, and no shape is left over', () => {
  const operations = RESOURCES.flatMap(({ option, operations }) =>
    operations.map(({ value }) => `${option.value} ${value}`),
  );
  const described = Object.entries(SHAPES).flatMap(([resource, shapes]) =>
    Object.keys(shapes).map((operation) => `${resource} ${operation}`),
  );
  expect(described.sort()).toEqual(operations.sort());
});

describe.each(RESOURCES)('$option.name', ({ option: { value: resource }, operations }) => {
  test.each(operations)('$name gives the fields of its schema', async ({ value, execute }) => {
    const { client, sandbox, run, clock } = setUp();
    const later = new Date(clock.now + 3_600_000);
    const { jobId } = await client.jobs.schedule(1, value === 'cancel' ? later : undefined);
    sandbox.advance(5);
    const to = value === 'create' ? phone(0) : TEST_NUMBERS.fails;
    const row = {
      ...{ listId: LIST_ID, campaignId: 1, jobId, customId: 'crm-1', column: 'Visits' },
      ...{ to, phoneNumber: to, sender: 'FernCafe', message: 'Hi', name: 'New', newName: 'Newer' },
      ...(resource === 'contact' && { customId: value === 'create' ? 'crm-9' : 'crm-3' }),
      fields: { 'First Name': 'Kim' },
      ...{ eventTime: '2027-06-01', leadTime: '1 day', about: 'tank' },
      followUps: [{ after: '1 day', message: 'Hi' }],
    };
    const { results, problem } = await execute(run(), [{ values: row, facts: {} }]);

    expect(problem).toBeUndefined();
    expect(Object.keys(results[0].outputs?.[0] ?? results[0]).sort()).toEqual(
      Object.keys(SHAPES[resource][value]).sort(),
    );
  });
});

test('each version of the node gets its schemas, under the three-part name that n8n asks for', () => {
  const sends = schemaFiles([1, 2, 2.1]).filter(([path]) => path.endsWith('/sms/send.json'));

  expect(sends.map(([path]) => path)).toEqual(
    ['1.0.0', '2.0.0', '2.1.0'].map((version) => `__schema__/v${version}/sms/send.json`),
  );
  expect(sends[0][1]).toMatchObject({ type: 'object', properties: { row: { type: 'number' } } });
});

test('every Zapier sample has the fields of a shape, and one with a field more has not', () => {
  const steps = Object.values({ ...app.creates, ...app.searches, ...app.triggers });
  const strays = steps.filter(
    ({ display, operation }) => !display.hidden && !shapeOfSample(operation.sample),
  );

  expect(strays.map(({ key }) => key)).toEqual([]);
  expect(shapeOfSample({ ...app.creates.delete_list.operation.sample, more: 1 })).toBeUndefined();
});
