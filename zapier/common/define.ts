import {
  type Action,
  fields,
  isBlank,
  isNotFound,
  type Run,
  runRows,
  skippedOutput,
} from 'sentlyplus-core/hosted';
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
import { type Field, groupsOf, keyOf, notice, toInputField, withSearch } from './fields';
import { readRow } from './input';
import { outputFieldsOf, settle } from './output';

export type DynamicFields<T> = (z: ZObject, bundle: Bundle) => Promise<T[]>;

export type InputField = Field | DynamicFields<Field>;

/** A step whose form comes from the core. */
export interface FormStep<F extends fields.Form> {
  key: string;
  noun: string;
  label: string;
  description: string;
  /** Not offered to new Zaps. */
  isHidden?: true;
  /** Shown above the form. */
  notices?: Field[];
  form: F;
  /** Fields that Zapier asks for in a way of its own. */
  replace?: NoInfer<{ [Key in keyof F]?: InputField[] }>;
  sample: Record<string, unknown>;
  moreOutputFields?: DynamicFields<PlainOutputField>;
}

export type Perform<Row, Output> = (run: Run, row: Row, bundle: Bundle) => Promise<Output>;

export interface CreateStep<F extends fields.Form> extends FormStep<F> {
  /** A required field. Runs of one Zapier account that have the same value in it take turns. */
  lockedBy?: NoInfer<F[keyof F]>;
  perform: NoInfer<Perform<fields.Row<F>, object>>;
}

export function headOf<F extends fields.Form>(
  step: FormStep<F>,
): Pick<Create, 'key' | 'noun' | 'display'> {
  const { key, noun, label, description, isHidden } = step;
  return { key, noun, display: { label, description, ...(isHidden && { hidden: true }) } };
}

export const outputsOf =
  <Input, Output extends object>(action: Action<Input, Output>) =>
  async (run: Run, row: Input): Promise<Output[]> =>
    settle(run, await runRows(run, action, [row])).flatMap(({ outputs }) => outputs);

/** A campaign that an earlier run has sent gives no job, but says why. */
export const outputOf =
  <Input, Output extends object>(action: Action<Input, Output>) =>
  async (run: Run, row: Input): Promise<object> => {
    const [result] = settle(run, await runRows(run, action, [row]));
    return { ...(result?.outputs[0] ?? (result && skippedOutput(result))) };
  };

/** Shows a field only to the Zaps that have a value in it. */
const ifInUse =
  (field: fields.Field): DynamicFields<Field> =>
  async (_z, { inputData }) =>
    isBlank(inputData[keyOf(field)]) ? [] : [toInputField({ ...field, group: undefined })];

/** A line under a dropdown that says what the chosen entry does. */
const effectOf =
  (field: fields.Field): DynamicFields<Field> =>
  async (_z, { inputData }) => {
    const { effect } = field.choices?.find(({ id }) => id === inputData[keyOf(field)]) ?? {};
    return effect ? [notice(`${keyOf(field)}_effect`, effect)] : [];
  };

function inputFieldsOf(field: fields.Field): InputField[] {
  if (field.isRetired) return [ifInUse(field)];
  const hasEffects = field.choices?.some(({ effect }) => effect);
  return [toInputField(field), ...(hasEffects ? [effectOf(field)] : [])];
}

/** What every kind of step shows and gives. */
export interface Operation {
  inputFields: InputField[];
  outputFields: (PlainOutputField | DynamicFields<PlainOutputField>)[];
  sample: Record<string, unknown>;
  inputFieldGroups?: ReturnType<typeof groupsOf>;
}

/** The main form's fields come first, then each group's. */
export function operationOf<F extends fields.Form>(step: FormStep<F>): Operation {
  const { form, notices = [], sample, moreOutputFields } = step;
  const replaced: Partial<Record<string, InputField[]>> = step.replace ?? {};
  const all = fields
    .fieldsIn('zapier', form)
    .flatMap((field) => replaced[field.key] ?? inputFieldsOf(field));
  const groups = groupsOf(all.filter((field) => typeof field !== 'function'));
  const rank = (field: InputField): number =>
    groups.findIndex(({ key }) => typeof field !== 'function' && field.group === key);
  return {
    inputFields: [...notices, ...all.toSorted((a, b) => rank(a) - rank(b))],
    outputFields: [...outputFieldsOf(sample), ...(moreOutputFields ? [moreOutputFields] : [])],
    sample,
    ...(groups.length > 0 && { inputFieldGroups: groups }),
  };
}

const lockOf = (field: fields.Field): Create['operation']['lock'] => ({
  key: `${keyOf(field)} {{bundle.inputData.${keyOf(field)}}}`,
  scope: ['account'],
});

export function create<F extends fields.Form>(step: CreateStep<F>): Create {
  const operation = operationOf(step);
  return defineCreate({
    ...headOf(step),
    operation: {
      ...operation,
      inputFields: operation.inputFields.map((field) =>
        typeof field === 'function' ? field : withSearch(field),
      ),
      ...(step.lockedBy && { lock: lockOf(step.lockedBy) }),
      perform: (z: ZObject, bundle: Bundle) =>
        withRun(z, bundle, async (run) => ({
          ...(await step.perform(run, readRow(step.form, bundle), bundle)),
        })),
    },
  });
}

export function search<F extends fields.Form, Output extends object>(
  step: FormStep<F> & {
    find: Perform<NoInfer<fields.Row<F>>, Output[]>;
    idOf(output: NoInfer<Output>): string | number;
    sample: Output;
    /** What is searched for: its absence is no error. */
    seeks?: Parameters<typeof isNotFound>[1];
  },
): Search {
  const withId = (output: Output): Output & { id: string } => ({
    id: String(step.idOf(output)),
    ...output,
  });
  const find = (run: Run, bundle: Bundle): Promise<Output[]> =>
    step.find(run, readRow(step.form, bundle), bundle).catch((error: unknown) => {
      if (step.seeks && isNotFound(error, step.seeks)) return [];
      throw error;
    });
  return defineSearch({
    ...headOf(step),
    operation: {
      ...operationOf<F>({ ...step, sample: { ...withId(step.sample) } }),
      perform: (z: ZObject, bundle: Bundle) =>
        withRun(z, bundle, async (run) => (await find(run, bundle)).map(withId)),
    },
  });
}
