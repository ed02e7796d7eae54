import { APP_RECORDS } from '../../support/app-records';
import { contactsIn, LIST_ID, phone, writesIn } from '../../support/data';
import { useStack } from '../support/stack';
import { AUTO_MAP, pick, rowsWorkflow, runRows, step } from '../support/workflows';

const stack = useStack();
const sync = (parameters) =>
  step('contact', 'upsert', {
    listId: pick(LIST_ID),
    defaultCountry: 'AU',
    fields: AUTO_MAP,
    ...parameters,
  });
const statusesOf = (run) => run.output().map(({ status }) => status);

test.each(APP_RECORDS.map((app, index) => ({ ...app, number: phone(index) })))(
  'a record from $app syncs with auto-mapping',
  async ({ record, options = {}, phoneField, number }) => {
    const run = await runRows(stack, sync({ options }), [record(number.replace('+61', '0'))]);

    expect(run.output()).toMatchObject([{ status: 'created', phoneField }]);
    expect(contactsIn(stack.sandbox)[run.output()[0].customId]).toMatchObject({
      'Mobile phone number': number,
      'First Name': 'Kim',
      'Last Name': 'Okafor',
    });
  },
);

describe('with columns that are mapped by hand', () => {
  const fields = {
    ...AUTO_MAP,
    mappingMode: 'defineBelow',
    value: {
      'Mobile phone number': '={{ $json.cell }}',
      'Custom ID': '={{ $json.ref }}',
      'Last Name': 'From the sheet',
    },
  };

  test("a sheet's empty row stops nothing, and a row with no number does", async () => {
    const workflow = await rowsWorkflow(stack, [sync({ fields })]);
    const rows = [
      { row_number: 2, cell: '' },
      { row_number: 3, cell: phone(100) },
    ];

    expect(statusesOf(await workflow.run(rows))).toEqual(['skipped', 'created']);
    expect((await workflow.run([{ mobile: phone(101) }])).error.message).toMatch(/this is empty/);
  });

  test('consent is read from the input item, first in a preview and then for real', async () => {
    const safeguards = {
      consentField: 'crm.stop',
      invertConsent: true,
      removeWithoutConsent: true,
    };
    const rows = [
      { cell: phone(110), crm: { stop: false } },
      { cell: phone(111), crm: { stop: true } },
      { ref: 'crm-2', crm: { stop: true } },
    ];
    const preview = await runRows(
      stack,
      sync({ fields, safeguards, options: { dryRun: true } }),
      rows,
    );

    expect(statusesOf(preview)).toEqual(['would_create', 'skipped', 'would_remove']);
    expect(preview.output()[0].changes[1]).toEqual({
      field: 'Last Name',
      from: null,
      to: 'From the sheet',
    });
    expect(writesIn(stack.sandbox)).toEqual([]);

    const run = await runRows(stack, sync({ fields, safeguards }), rows);
    const list = stack.sandbox.store.lists.get(LIST_ID);
    expect(statusesOf(run)).toEqual(['created', 'skipped', 'removed']);
    expect(list.itemWithPhone(phone(110))).toBeDefined();
    expect([list.itemWithPhone(phone(111)), list.item('crm-2')]).toEqual([undefined, undefined]);
  });
});
