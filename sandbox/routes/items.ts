import { inReplyOrder, PASSER_BY, type Readings, spell } from '../readings';
import type { Item, List } from '../store';
import {
  Body,
  collection,
  found,
  listOf,
  listToRead,
  page,
  Refusal,
  type RouteRequest,
  type Routes,
  trueOrFalse,
} from './route';
import { checkValues, type RowProblem, rowProblem, rowsRefusal } from './row-checks';

export function showRow(list: List, item: Item, readings: Readings): Record<string, unknown> {
  const row = list.row(item);
  row[list.mobile.name] = spell(list.phoneOf(item), readings);
  row.IsUnsubscribed = trueOrFalse(item.unsubscribed);
  row.IsBouncing = trueOrFalse(item.bouncing);
  return row;
}

export const showSaved = (list: List, item: Item, readings: Readings): unknown => ({
  MobilePhoneNumber: spell(list.phoneOf(item), readings),
  Id: item.id,
});

const showItem = (list: List, item: Item, readings: Readings): unknown => ({
  CustomId: item.id,
  rowData: showRow(list, item, readings),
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
function placesOf({ store, settings }: RouteRequest, id = ''): [[List, Item], ...[List, Item][]] {
  const [first, ...others] = store.visibleLists().flatMap((list): [List, Item][] => {
    const item = list.item(id, settings.caseSensitiveIds);
    return item ? [[list, item]] : [];
  });
  return [found(first, 5007, 'item'), ...others];
}

/** The passer-by comes on every other reading of the first page, so that a second look finds them gone. */
function pageOf(list: List, request: RouteRequest): Item[] {
  const items = page(list.items, request);
  const isFirstOfSeveral = items[0] === list.items[0] && items.length < list.items.length;
  if (!request.settings.deleteBetweenPages || !isFirstOfSeveral || items.length < 2) return items;
  list.showedPasserBy = !list.showedPasserBy;
  if (!list.showedPasserBy) return items;
  const values = new Map([[list.mobile, PASSER_BY.phoneNumber]]);
  return [
    { id: PASSER_BY.id, values, unsubscribed: false, bouncing: false },
    ...items.slice(0, -1),
  ];
}

export const itemRoutes: Routes = {
  'GET listitem/{id}': (request) => {
    const list = listToRead(request);
    const rows = pageOf(list, request).map((item) => showItem(list, item, request.settings));
    return collection(rows, 5007, request.settings);
  },

  'GET listitem/{id}/{id}': (request) => {
    const { settings, params } = request;
    const list = listToRead(request);
    const item = list.item(params[1] ?? '', settings.caseSensitiveIds);
    return showItem(list, found(item, settings.absentContactCode, 'item'), settings);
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
      const key = (settings.caseSensitiveIds ? id : id?.toLowerCase()) ?? '';
      const isRepeat =
        id !== undefined && (ids.has(key) || !!list.item(id, settings.caseSensitiveIds));
      phones.add(values.get(list.mobile));
      ids.add(key);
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
    if (schemaProblems.length > 0) throw rowsRefusal(5010, schemaProblems, settings);
    if (dataProblems.length > 0) throw rowsRefusal(5008, dataProblems, settings);
    if (repeatsAnId) throw new Refusal(5022, 'That Custom Id is taken.');
    return {
      listItems: inReplyOrder(saved, settings).map((item) => showSaved(list, item, settings)),
    };
  },

  'PUT listitem': (request) => {
    const { settings, body } = request;
    const places = placesOf(request, body.text('CustomId'));
    const changes = places.map(([list, item]) => ({
      list,
      item,
      values: readValues(list, settings.updateIgnoresRowData ? new Body({}) : body).values,
    }));
    const problems = changes.flatMap(({ list, item, values }) =>
      checkValues(list, values, 1, (phone) => (list.itemWithPhone(phone) ?? item) !== item),
    );
    if (problems.length > 0) throw rowsRefusal(5008, problems, settings);
    for (const { list, item, values } of changes) list.change(item, values);
    const shown = changes.find(({ list, values }) => values.has(list.mobile));
    return shown ? showSaved(shown.list, shown.item, settings) : showSaved(...places[0], settings);
  },

  'DELETE listitem/{id}': (request) => {
    for (const [list, item] of placesOf(request, request.params[0]))
      request.store.removeItem(list, item);
  },
};
