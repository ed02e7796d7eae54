import type { Item, List, Store } from '../store';
import { Body, found, listOf, page, Refusal, type Routes, trueOrFalse } from './route';
import { checkValues, type RowProblem, rowProblem, rowsRefusal } from './row-checks';

export function showRow(list: List, item: Item): Record<string, unknown> {
  return {
    ...list.row(item),
    IsUnsubscribed: trueOrFalse(item.unsubscribed),
    IsBouncing: trueOrFalse(item.bouncing),
  };
}

export const showSaved = (list: List, item: Item): unknown => ({
  MobilePhoneNumber: list.phoneOf(item),
  Id: item.id,
});

const showItem = (list: List, item: Item): unknown => ({
  CustomId: item.id,
  rowData: showRow(list, item),
});

function readValues(list: List, body: Body): { values: Item['values']; strangers: string[] } {
  const values: Item['values'] = new Map();
  const strangers: string[] = [];
  for (const [name, value] of Body.entries(body.raw('rowData'))) {
    const column = list.column(name);
    if (column) values.set(column, value === null ? null : String(value));
    else strangers.push(name);
  }
  return { values, strangers };
}

/** A Custom ID names one contact across all lists. */
function placesOf(store: Store, id = ''): [[List, Item], ...[List, Item][]] {
  const [first, ...others] = store.visibleLists().flatMap((list): [List, Item][] => {
    const item = list.item(id);
    return item ? [[list, item]] : [];
  });
  return [found(first, 5007, 'item'), ...others];
}

export const itemRoutes: Routes = {
  'GET listitem/{id}': (request) => {
    const list = listOf(request.store, request.params[0]);
    return page(list.items, request).map((item) => showItem(list, item));
  },

  'GET listitem/{id}/{id}': ({ store, params }) => {
    const list = listOf(store, params[0]);
    return showItem(list, found(list.item(params[1] ?? ''), 5007, 'item'));
  },

  'POST listitem': ({ store, settings, body }) => {
    const list = listOf(store, body.text('listId'));
    const rows = body.objects('listItems');
    if (rows.length === 0) throw new Refusal(5007, 'No items were posted.');

    const schemaProblems: RowProblem[] = [];
    const dataProblems: RowProblem[] = [];
    const [phones, ids] = [new Set<unknown>(), new Set<string>()];
    let repeatsAnId = false;
    const good = rows.flatMap((row, index) => {
      const id = row.text('CustomId') || undefined;
      const { values, strangers } = readValues(list, row);
      for (const column of list.columns)
        values.set(column, values.get(column) ?? column.defaultValue);
      const problems = checkValues(
        list,
        values,
        index + 1,
        (phone) => phones.has(phone) || !!list.itemWithPhone(phone),
      );
      const isRepeat = id !== undefined && (ids.has(id.toLowerCase()) || !!list.item(id));
      phones.add(values.get(list.mobile));
      ids.add(id?.toLowerCase() ?? '');
      schemaProblems.push(
        ...strangers.map((name) => rowProblem(index + 1, name, null, `${name} is not a column`)),
      );
      dataProblems.push(...problems);
      repeatsAnId ||= isRepeat;
      return strangers.length > 0 || problems.length > 0 || isRepeat ? [] : [{ id, values }];
    });

    const saved =
      good.length === rows.length || settings.saveGoodRows
        ? good.map(({ values, id }) => list.add(values, id))
        : [];
    if (schemaProblems.length > 0) throw rowsRefusal(5010, schemaProblems);
    if (dataProblems.length > 0) throw rowsRefusal(5008, dataProblems);
    if (repeatsAnId) throw new Refusal(5022, 'That Custom Id is taken.');
    return { listItems: saved.map((item) => showSaved(list, item)) };
  },

  'PUT listitem': ({ store, body }) => {
    const places = placesOf(store, body.text('CustomId'));
    const changes = places.map(([list, item]) => ({
      list,
      item,
      values: readValues(list, body).values,
    }));
    const problems = changes.flatMap(({ list, item, values }) =>
      checkValues(list, values, 1, (phone) => (list.itemWithPhone(phone) ?? item) !== item),
    );
    if (problems.length > 0) throw rowsRefusal(5008, problems);
    for (const { list, item, values } of changes) list.change(item, values);
    const shown = changes.find(({ list, values }) => values.has(list.mobile));
    return shown ? showSaved(shown.list, shown.item) : showSaved(...places[0]);
  },

  'DELETE listitem/{id}': ({ store, params }) => {
    for (const [list, item] of placesOf(store, params[0])) list.remove(item);
  },
};
