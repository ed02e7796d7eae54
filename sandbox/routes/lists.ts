import { JobStatus, type Column, type List, type Store } from '../store';
import { type Body, collection, found, listOf, listToRead, Refusal, type Routes } from './route';

const MOST_COLUMNS = 21;

function showList(list: List): unknown {
  return {
    listid: list.id,
    columns: list.columns,
    unsubscribedCount: list.items.filter(({ unsubscribed }) => unsubscribed).length,
    size: list.items.length,
    bounceCount: list.items.filter(({ bouncing }) => bouncing).length,
  };
}

function freeName(store: Store, body: Body, own?: List): string {
  const name = body.text('listName').trim();
  if (name === '') throw new Refusal(5001, 'A list needs a name.');
  if (
    store
      .visibleLists()
      .some((list) => list !== own && list.name.toLowerCase() === name.toLowerCase())
  ) {
    throw new Refusal(5002, 'That list name is taken.');
  }
  return name;
}

function readColumn(body: Body): Column {
  const type = body.text('type');
  if (!['text', 'number', 'phone'].includes(type))
    throw new Refusal(5020, 'That type is not allowed.');
  return {
    name: body.text('name'),
    type,
    isRequired: body.flag('isRequired'),
    defaultValue: body.text('defaultValue') || null,
  };
}

const columnOf = (list: List, name = ''): Column => found(list.column(name), 5006, 'column');

export const listRoutes: Routes = {
  'GET list': ({ store, settings }) => {
    const lists = settings.listTemporary ? [...store.lists.values()] : store.visibleLists();
    return collection(lists.map(showList), 5005, settings);
  },

  'GET list/{id}': (request) => showList(listToRead(request)),

  'POST list': ({ store, body }) => {
    const columns = body.objects('listFields').map(readColumn);
    const list = store.addList(freeName(store, body));
    list.columns.push(...columns.filter(({ name }) => !list.column(name)));
    return { listId: list.id };
  },

  'PUT list': ({ store, body }) => {
    const list = listOf(store, body.text('listId'));
    list.name = freeName(store, body, list);
    return { listId: list.id };
  },

  'DELETE list/{id}': ({ store, params }) => {
    const { id } = listOf(store, params[0]);
    if (
      [...store.jobs.values()].some((job) => job.listId === id && job.status < JobStatus.completed)
    ) {
      throw new Refusal(5003, 'A job uses this list.');
    }
    store.lists.delete(id);
  },

  'GET listschema/{id}': (request) => listToRead(request).columns,

  'GET listschema/{id}/{id}': ({ store, params }) => columnOf(listOf(store, params[0]), params[1]),

  'POST listschema': ({ store, body }) => {
    const list = listOf(store, body.text('listId'));
    const column = readColumn(body);
    if (list.column(column.name)) throw new Refusal(5004, 'That column name is taken.');
    if (list.columns.length >= MOST_COLUMNS)
      throw new Error('The reference names no code for a full list.');
    list.columns.push(column);
  },

  'PUT listschema': ({ store, body }) => {
    const list = listOf(store, body.text('listId'));
    const column = columnOf(list, body.text('name'));
    if (column === list.mobile) throw new Refusal(5030, 'The mobile column keeps its name.');
    if ((list.column(body.text('renameTo')) ?? column) !== column)
      throw new Refusal(5004, 'That column name is taken.');
    column.name = body.text('renameTo');
  },

  'DELETE listschema/{id}/{id}': ({ store, params }) => {
    const list = listOf(store, params[0]);
    const column = columnOf(list, params[1]);
    list.columns = list.columns.filter((other) => other !== column || other === list.mobile);
  },
};
