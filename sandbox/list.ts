import { randomUUID } from 'node:crypto';

export interface Column {
  name: string;
  type: string;
  isRequired: boolean;
  defaultValue: string | null;
}

export interface Item {
  id: string;
  /** By column; the first column is the mobile number. */
  values: Map<Column, string | null>;
  unsubscribed: boolean;
  bouncing: boolean;
}

export interface SavedList {
  id: string;
  name: string;
  temporary: boolean;
  columns: Column[];
  /** Values are in the order of the columns. */
  items: (Omit<Item, 'values'> & { values: (string | null)[] })[];
}

export const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

export class List {
  readonly mobile: Column;
  columns: Column[];
  items: Item[] = [];
  /** For `deleteBetweenPages`: whether the last first page held the passer-by. */
  showedPasserBy = false;
  private readonly byId = new Map<string, Item>();
  private readonly byLowerCaseId = new Map<string, Item>();
  private readonly byPhone = new Map<string, Item>();

  constructor(
    readonly id: string,
    public name: string,
    mobileName: string,
    readonly temporary: boolean,
  ) {
    this.mobile = { name: mobileName, type: 'phone', isRequired: true, defaultValue: null };
    this.columns = [this.mobile];
  }

  column(name: string): Column | undefined {
    return this.columns.find((column) => sameName(column.name, name));
  }

  item(id: string, caseSensitive = false): Item | undefined {
    const exact = this.byId.get(id);
    return exact || caseSensitive ? exact : this.byLowerCaseId.get(id.toLowerCase());
  }

  itemWithPhone(phone: string): Item | undefined {
    return this.byPhone.get(phone);
  }

  phoneOf(item: Item): string {
    return item.values.get(this.mobile) ?? '';
  }

  add(values: Item['values'], id: string = randomUUID()): Item {
    const item = { id, values, unsubscribed: false, bouncing: false };
    this.items.push(item);
    this.byId.set(id, item);
    this.byLowerCaseId.set(id.toLowerCase(), item);
    this.byPhone.set(this.phoneOf(item), item);
    return item;
  }

  change(item: Item, values: Item['values']): void {
    this.byPhone.delete(this.phoneOf(item));
    for (const [column, value] of values) item.values.set(column, value);
    this.byPhone.set(this.phoneOf(item), item);
  }

  remove(item: Item): void {
    this.items = this.items.filter((other) => other !== item);
    this.byId.delete(item.id);
    this.byLowerCaseId.delete(item.id.toLowerCase());
    this.byPhone.delete(this.phoneOf(item));
  }

  /** The columns of an item as the API shows them. */
  row(item: Item): Record<string, string | null> {
    return Object.fromEntries(
      this.columns.map((column) => [column.name, item.values.get(column) ?? null]),
    );
  }

  toJSON(): SavedList {
    const { id, name, temporary, columns } = this;
    const items = this.items.map((item) => ({
      ...item,
      values: columns.map((column) => item.values.get(column) ?? null),
    }));
    return { id, name, temporary, columns: structuredClone(columns), items };
  }

  static fromJSON({ id, name, temporary, columns, items }: SavedList): List {
    const [mobile, ...others] = structuredClone(columns);
    const list = new List(id, name, mobile?.name ?? '', temporary);
    list.columns.push(...others);
    for (const { id: itemId, values, ...marks } of items) {
      const cells = new Map(list.columns.map((column, index) => [column, values[index] ?? null]));
      Object.assign(list.add(cells, itemId), marks);
    }
    return list;
  }
}
