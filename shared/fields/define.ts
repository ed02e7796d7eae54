import { InputError } from '../errors';
import { isBlank, optional, readSwitch } from '../input/values';

/** What a script passes for each kind of field. */
export interface Kinds {
  text: string;
  longText: string;
  /** The name or path of a field of the input. */
  path: string;
  id: string | number;
  /** One phone number or several. */
  phones: string | readonly string[];
  time: Date | string;
  number: number;
  integer: number;
  /** The most results to give. n8n puts Return All before it. */
  limit: number;
  switch: boolean;
  choice: string;
  choices: readonly string[];
  /** A list whose entries each have the fields in `entry`. */
  entries: readonly Readonly<Record<string, string>>[];
  /** Values by name, which each host asks for in a way of its own. */
  record: Readonly<Record<string, unknown>>;
}

/** The groups that decide who gets a text, in the order in which forms show them. */
export const SAFEGUARD_GROUPS = ['repeats', 'optOuts', 'limits', 'consent'] as const;

export type Group = (typeof SAFEGUARD_GROUPS)[number] | 'options' | 'filters' | 'changes';

/** The account's records that a dropdown can offer. */
export type Source =
  'lists' | 'contactLists' | 'campaigns' | 'jobs' | 'senders' | 'columns' | 'contacts';

/** Whether a dropdown offers what is in the chosen list, and so has nothing until one is chosen. */
export const needsList = (source: Source): boolean => source === 'columns' || source === 'contacts';

type Plain = string | number | boolean;

export interface Choice {
  id: string;
  label: string;
  /** A few words under the label. */
  help?: string;
  /** A line that the form shows while this is chosen. */
  effect?: string;
}

/** How a form shows a field. */
export interface Look {
  label: string;
  /** Shown after the label, in brackets. */
  unit?: string;
  kind: keyof Kinds;
  /** A sentence or two, with `code` in backticks. Zapier shows "Zap" for "workflow". */
  help?: string;
  /** For help that must not be missed: n8n shows it under the field, not only in a tooltip. */
  isHelpShown?: boolean;
  /** Shown in the empty box. */
  example?: string;
  /** Without one, the field is on the main form. */
  group?: Group;
  /** For a safeguard that stands on the main form, even while it is off. */
  isInView?: boolean;
  /** Left out of new forms. Steps that have it keep it. */
  isRetired?: boolean;
  /** While it is not set, the Purpose gives its value. */
  overridesPurpose?: boolean;
  required?: boolean;
  choices?: readonly Choice[];
  /** For a list of entries: the key and the label of one, and its fields. */
  entry?: { key: string; label: string; parts: Form };
  source?: Source;
  min?: number;
  max?: number;
  /** What an empty field means, in a script too. */
  default?: Plain;
  /** What a new step starts with. The core does not assume it, so scripts and older steps go without. */
  preset?: Plain;
  /** What n8n fills in when the field is added from its group. */
  suggested?: Plain;
  /** A mapped value that comes through empty is refused, as "not set" would change who is texted, or when. */
  neverEmpty?: boolean;
  /** Where the policy says so, so is one mapped part among fixed words: `order-` would name every order. */
  neverPartlyEmpty?: boolean;
  /** Holds for the whole run, so n8n takes no expression for it. */
  perRun?: boolean;
}

export interface Definition extends Look {
  /** Checks a value, which may be empty. A field whose meaning depends on others has none. */
  reader?(value: unknown, label: string): unknown;
  /** What differs in a host; false leaves the field out there. */
  n8n?: Partial<Look> | false;
  /** What differs in versions 1 to 3 of the n8n node. Stored workflows depend on it. */
  n8nBefore4?: Partial<Look> | false;
  zapier?: (Partial<Look> & { key?: string }) | false;
  /** Only a form that has a Purpose shows it. */
  needsPurpose?: true;
  /** What differs in a form that has a Purpose. */
  withPurpose?: Partial<Look>;
}

export interface Field extends Definition {
  key: string;
}

/** The inputs of an operation by key, in the order in which forms show them. */
export type Form = Record<string, Field>;

type ValueOf<D> = D extends { reader(...given: never[]): infer Value } ? Value : unknown;

export type Defined<Table> = {
  [Key in keyof Table]: Omit<Table[Key], 'key' | 'read'> & {
    key: Key & string;
    /** This field's value in a row, or an InputError that names the field. */
    read(row: { [K in Key]?: unknown }): ValueOf<Table[Key]>;
  };
};

type RequiredKey<F> = {
  [Key in keyof F]: F[Key] extends { required: true } ? Key : never;
}[keyof F];

/** A form's values as a host, a sheet or a CRM delivers them. */
export type Row<F> = { [Key in keyof F]?: unknown } & { [Key in RequiredKey<F>]: unknown };

/** A form's values as a script writes them. */
export type Input<F extends Form> = { [Key in keyof F]?: Kinds[F[Key]['kind']] } & {
  [Key in RequiredKey<F>]: Kinds[F[Key]['kind']];
};

/** Makes a misspelt property of a definition an error. */
type Exact<Table> = {
  [Key in keyof Table]: Record<Exclude<keyof Table[Key], keyof Field | 'read'>, never>;
};

/**
 * Turns a table of definitions into a form. An entry may be another form's field, changed or not.
 * A doc comment on an entry is what a script's author sees in an editor.
 */
export function defineFields<const Table extends Record<string, Definition>>(
  table: Table & NoInfer<Exact<Table>>,
): Defined<Table>;
export function defineFields(table: Record<string, Definition>): object {
  return Object.fromEntries(
    Object.entries(table).map(([key, definition]) => {
      const { label, reader, default: usual } = definition;
      function read(row: Record<string, unknown>): unknown {
        const value = usual !== undefined && isBlank(row[key]) ? usual : row[key];
        return reader ? reader(value, label) : value;
      }
      return [key, { ...definition, key, read }];
    }),
  );
}

/** The kind and the reader of a field that is on or off. */
export const asSwitch = { kind: 'switch', reader: readSwitch } as const;

/** A reader for a field that may be left empty. */
export const ifSet =
  <T>(read: (value: unknown, label: string) => T) =>
  (value: unknown, label: string): T | undefined =>
    optional(value, label, read);

export function pick<F extends Form, Key extends keyof F & string>(
  form: F,
  ...keys: Key[]
): Pick<F, Key>;
export function pick(form: Form, ...keys: string[]): Partial<Form> {
  return Object.fromEntries(keys.map((key) => [key, form[key]]));
}

export function omit<F extends Form, Key extends keyof F & string>(
  form: F,
  ...keys: Key[]
): Omit<F, Key>;
export function omit(form: Form, ...keys: string[]): Form {
  return Object.fromEntries(Object.entries(form).filter(([key]) => !keys.includes(key)));
}

/** The fields that a host shows, as it shows them. */
export const fieldsIn = (host: 'n8n' | 'zapier', form: Form): Field[] =>
  Object.values(form).flatMap((field) => {
    if (field[host] === false || (field.needsPurpose && !form.purpose)) return [];
    const shown = { ...field, ...field[host], ...(form.purpose && field.withPurpose) };
    if (shown.overridesPurpose) shown.help += ' Unless you set it, the Purpose does.';
    return { ...shown, key: field.key };
  });

/** A form's row, with the value that a host has for each field. */
export function rowOf<F extends Form>(form: F, valueOf: (field: Field) => unknown): Row<F>;
export function rowOf(form: Form, valueOf: (field: Field) => unknown): Record<string, unknown> {
  const row: Record<string, unknown> = {};
  for (const field of Object.values(form)) {
    const value = valueOf(field);
    if (value !== undefined || field.required) row[field.key] = value;
  }
  return row;
}

export const isSafeguard = ({ group }: Look): boolean =>
  SAFEGUARD_GROUPS.some((name) => name === group);

/**
 * Gives the function that refuses a row in which one of the form's safeguards is
 * there, but empty: whoever added it counts on it. Hosts leave out those that nobody added.
 */
export function filledCheck(form: Form): (row: object) => void {
  const guards = Object.values(form).filter(
    (field) => isSafeguard(field) && field.default === undefined,
  );
  return (row) => {
    const values: Record<string, unknown> = { ...row };
    const empty = guards.find(({ key }) => values[key] !== undefined && isBlank(values[key]));
    if (!empty) return;
    throw new InputError(
      empty.label,
      'this safeguard was added and left empty, so it would guard nothing. Fill it in, or remove it.',
    );
  };
}

export const fullLabel = ({ label, unit }: Look): string => (unit ? `${label} (${unit})` : label);

/** Choices for words that need only a capital letter. */
export const choicesOf = (words: readonly string[]): Choice[] =>
  words.map((id) => ({ id, label: id.replace(/^./, (first) => first.toUpperCase()) }));
