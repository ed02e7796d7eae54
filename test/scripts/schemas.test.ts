import { RESOURCES } from '../../nodes/SentlyPlus/actions';
import { schemaFiles, SHAPES } from '../../nodes/SentlyPlus/schemas';
import { shapeOfSample } from '../../scripts/docs/outputs';
import { app } from '../../zapier/app';

test('every n8n operation has a shape, and no shape is left over', () => {
  const operations = RESOURCES.flatMap(({ option, operations }) =>
    operations.map(({ value }) => `${option.value} ${value}`),
  );
  const described = Object.entries(SHAPES).flatMap(([resource, shapes]) =>
    Object.keys(shapes).map((operation) => `${resource} ${operation}`),
  );
  expect(described.sort()).toEqual(operations.sort());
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
