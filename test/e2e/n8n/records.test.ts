import { APP_RECORDS } from '../../support/app-records';
import { contactsIn, LIST_ID, phone, times, writesIn } from '../../support/data';
import { useStack } from '../support/stack';
import {
  AUTO_MAP,
  pick,
  rowsWorkflow,
  runRows,
  step,
  VERSION_3,
  VERSION_4,
} from '../support/workflows';

const stack = useStack();
const sync = (parameters, version) =>
  step(
    'contact',
    'upsert',
    {
      listId: pick(LIST_ID),
      defaultCountry: 'AU',
      fields: AUTO_MAP,
      ...parameters,
    },
    version,
  );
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

describe('the safeguards of a sync', () => {
  const words = { consentField: 'state', yesValues: 'active, permanent', noValues: 'inactive' };
  const removing = (more, version) =>
    sync({ safeguards: { ...words, removeWithoutConsent: true, ...more } }, version);
  const people = (state, from) =>
    times(51, (index) => ({ given_name: 'Wren', phone_number: phone(from + index), state }));
  const stored = (from) =>
    Object.values(contactsIn(stack.sandbox)).find(
      (one) => one['Mobile phone number'] === phone(from),
    );

  test('version 4 starts with Max Removals at 50, and takes a higher one', async () => {
    const workflow = await rowsWorkflow(stack, [removing({}, VERSION_4)]);
    await workflow.run(people('active', 200));
    expect(stored(200)['First Name']).toBe('Wren');

    const run = await workflow.run([...people('inactive', 200), people('permanent', 260)[0]]);
    expect(run.error.message).toMatch(/Max Removals.*from 50 to 51/);
    expect([stored(200), stored(260)]).not.toContain(undefined);

    await runRows(stack, removing({ maxRemovals: 51 }, VERSION_4), people('inactive', 200));
    expect(stored(200)).toBeUndefined();
  });

  test('version 3 has no Max Removals until it is added', async () => {
    const workflow = await rowsWorkflow(stack, [removing({}, VERSION_3)]);
    await workflow.run(people('active', 300));
    expect(stored(300)['First Name']).toBeNull();

    const run = await runRows(
      stack,
      removing({ maxRemovals: 5 }, VERSION_3),
      people('inactive', 300),
    );
    expect(run.error.message).toMatch(/Max Removals.*from 5 to 51/);
    expect(statusesOf(await workflow.run(people('inactive', 300)))).toEqual(
      times(51, () => 'removed'),
    );
  });

  test('an empty Consent Field is refused from version 4 on', async () => {
    const run = (version) =>
      runRows(stack, sync({ safeguards: { consentField: '' } }, version), [{ phone: phone(400) }]);

    expect((await run(VERSION_4)).error.message).toMatch(/Consent Field: .*left empty/);
    expect(statusesOf(await run(VERSION_3))).toEqual(['created']);
  });
});
