import type { INodeProperties } from 'n8n-workflow';
import {
  type Action,
  type Report,
  type RowResult,
  type Rows,
  type Run,
  runRows,
} from '../../shared/hosted';

/** A row's parameters by name. They are named like the core's inputs, which check them. */
export type Values = Record<string, unknown>;

/** A row's result. Where it has `outputs`, those are its items; otherwise it is the item itself. */
export type Result = RowResult & { outputs?: object[] };

export interface Operation {
  name: string;
  value: string;
  /** As the nodes panel lists it. */
  action: string;
  description: string;
  fields: INodeProperties[];
  /** What holds from version 2 of the node on, unless a row says otherwise. */
  newDefaults?: Values;
  execute(run: Run, rows: Rows<Values>): Promise<Report<Result>>;
}

export interface Resource {
  option: { name: string; value: string };
  defaultOperation: string;
  operations: Operation[];
}

export const allRows =
  <Input>(task: (run: Run, rows: Rows<Input>) => Promise<Report<Result>>): Operation['execute'] =>
  (run, rows) =>
    task(run, rows as Rows<Input>);

export const eachRow = <Input, Output extends object>(
  action: Action<Input, Output>,
): Operation['execute'] => allRows<Input>((run, rows) => runRows(run, action, rows));
