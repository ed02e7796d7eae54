import { type Action, isNotFound, type Run, runRows } from 'sentlyplus-core/hosted';
import {
  type Bundle,
  type Create,
  defineCreate,
  defineSearch,
  type PlainOutputField,
  type Search,
  type ZObject,
} from 'zapier-platform-core';
import { withRun } from './connect';
import type { Field } from './fields';
import { type Values, valuesOf } from './input';
import { outputFieldsOf, settle } from './output';

export type DynamicFields<T> = (z: ZObject, bundle: Bundle) => Promise<T[]>;

export interface Step {
  key: string;
  noun: string;
  label: string;
  description: string;
  fields: (Field | DynamicFields<Field>)[];
  sample: Record<string, unknown>;
  moreOutputFields?: DynamicFields<PlainOutputField>;
}

export type Perform<T> = (run: Run, values: Values) => Promise<T>;

export const headOf = ({
  key,
  noun,
  label,
  description,
}: Step): Pick<Create, 'key' | 'noun' | 'display'> => ({
  key,
  noun,
  display: { label, description },
});

export const formOf = ({
  fields,
  sample,
  moreOutputFields,
}: Step): Pick<Step, 'sample'> & {
  inputFields: Step['fields'];
  outputFields: (PlainOutputField | DynamicFields<PlainOutputField>)[];
} => ({
  inputFields: fields,
  outputFields: [...outputFieldsOf(sample), ...(moreOutputFields ? [moreOutputFields] : [])],
  sample,
});

export const performing =
  <T>(perform: Perform<T>) =>
  (z: ZObject, bundle: Bundle): Promise<T> =>
    withRun(z, bundle, (run) => perform(run, valuesOf(bundle)));

export const outputsOf =
  <Input, Output extends object>(action: Action<Input, Output>): Perform<Output[]> =>
  async (run, values) =>
    settle(run, await runRows(run, action, [values as Input])).flatMap(({ outputs }) => outputs);

export const outputOf =
  <Input, Output extends object>(action: Action<Input, Output>): Perform<object> =>
  async (run, values) => ({ ...(await outputsOf(action)(run, values))[0] });

export const create = (step: Step & { perform: Perform<object> }): Create =>
  defineCreate({
    ...headOf(step),
    operation: {
      ...formOf(step),
      perform: performing(async (run, values) => ({ ...(await step.perform(run, values)) })),
    },
  });

export function search<Output extends object>(
  step: Step & {
    find: Perform<Output[]>;
    idOf(output: Output): string | number;
    sample: Output;
    /** What is searched for: its absence is no error. */
    seeks?: Parameters<typeof isNotFound>[1];
  },
): Search {
  const withId = (output: Output): Output & { id: string } => ({
    id: String(step.idOf(output)),
    ...output,
  });
  const find: Perform<Output[]> = (run, values) =>
    step.find(run, values).catch((error: unknown) => {
      if (step.seeks && isNotFound(error, step.seeks)) return [];
      throw error;
    });
  return defineSearch({
    ...headOf(step),
    operation: {
      ...formOf({ ...step, sample: { ...withId(step.sample) } }),
      perform: performing(async (run, values) => (await find(run, values)).map(withId)),
    },
  });
}
