import type { INodeProperties } from 'n8n-workflow';
import {
  type Action,
  fields,
  type Report,
  type RowResult,
  type Rows,
  type Run,
  runRows,
} from '../../shared/hosted';
import { notice } from '../common/property';
import { type Adjust, layOut } from './layout';
import { fieldsOfVersion } from './versions';

/** What the core has to know of an input item, besides the parameters. */
export interface ItemFacts {
  /** The item has no values, like a sheet's empty row. */
  isBlankRecord?: boolean;
  /** The item itself, in which Consent Field is looked up. */
  record?: object;
  /** The item is mapped automatically, so it may have fields that match no column. */
  ignoreUnknownFields?: boolean;
  /** The names of the fields that are mapped into a campaign's Message. */
  mappedFields?: string[];
}

/** One input item, with its parameters by name. */
export interface Item {
  values: Record<string, unknown>;
  facts: ItemFacts;
}

/** A row's result. Where it has `outputs`, those are its items; otherwise it is the item itself. */
export type Result = RowResult & { outputs?: object[] };

export type Task<Row> = (run: Run, rows: Rows<Row>) => Promise<Report<Result>>;

/** Sorts an operation's items, so that the next node needs no If. */
export interface TwoOutputs {
  names: [first: string, second: string];
  isFirst(result: Result): boolean;
}

/** What an operation takes over from its definition as it is. */
interface Traits {
  name: string;
  value: string;
  /** As the nodes panel lists it. */
  action: string;
  description: string;
  /** The versions of the node that have it. Default: all. */
  versions?: number[];
  /** What an AI model reads about it, where its description would leave out what a model must know. */
  asTool?: string;
  twoOutputs?: TwoOutputs;
  /** It is a preview, with no need of Preview Only. */
  isPreview?: true;
  /**
   * An expression that fails gives an Error as that field's value, and the rest of the row stays.
   * That may show that the person said no, or when the row is due.
   */
  takesFailedFields?: true;
}

interface Definition<F extends fields.Form> extends Traits {
  /** Shown above the form. */
  notice?: string;
  form: F;
  adjust?: NoInfer<{ [Key in keyof F]?: Adjust }>;
  /** Set where versions 1 and 2 of the node were released with another form. */
  hasOlderForm?: true;
  execute: NoInfer<Task<fields.Row<F> & ItemFacts>>;
}

export interface Operation extends Traits {
  /** The fields that a version of the node has, and their parameters. */
  formIn(version: number): { shown: fields.Field[]; properties: INodeProperties[] };
  execute: Task<Item>;
}

export interface Resource {
  option: { name: string; value: string };
  defaultOperation: string;
  operations: Operation[];
}

export function operation<F extends fields.Form>(definition: Definition<F>): Operation {
  const { notice: text, form, adjust = {}, hasOlderForm = false, execute, ...traits } = definition;
  const notices = text ? [notice(`${traits.value}Notice`, text)] : [];
  const toRow = ({ values, facts }: Item): fields.Row<F> & ItemFacts =>
    Object.assign(
      fields.rowOf(form, ({ key }) => values[key]),
      facts,
    );
  return {
    ...traits,
    formIn(version) {
      const isOlder = hasOlderForm && version < 3;
      const shown = fieldsOfVersion(version, form, isOlder);
      return { shown, properties: [...notices, ...layOut(shown, adjust, isOlder)] };
    },
    execute: (run, items) =>
      execute(
        run,
        items.map((item) => (item instanceof Error ? item : toRow(item))),
      ),
  };
}

export const eachRow =
  <Input, Output extends object>(action: Action<Input, Output>): Task<Input> =>
  (run, rows) =>
    runRows(run, action, rows);
