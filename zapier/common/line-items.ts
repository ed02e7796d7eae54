import { type fields, InputError, type Run } from 'sentlyplus-core/hosted';
import type { Bundle, Create } from 'zapier-platform-core';
import { create, type CreateStep, type InputField } from './define';
import { childrenOf, type Field } from './fields';
import {
  expectFewEnough,
  isEmptyLine,
  type LineGroup,
  linesOf,
  readRows,
  type Values,
} from './input';

interface ManyStep<F extends fields.Form> extends Omit<CreateStep<F>, 'perform'> {
  lineItems: {
    key: string;
    label: string;
    /** Each line has its own of these. The form's other fields hold for all lines. */
    fields: NoInfer<keyof F & string>[];
    /** Fields of a line that only Zapier has. */
    more?: Field[];
    /** The field that those follow. Default: the last. */
    moreAfter?: NoInfer<keyof F & string>;
    /** Set where having no lines is ordinary, and no mistake in the mapping. */
    mayBeEmpty?: true;
  };
  /** `lines` are the same rows under Zapier's keys. */
  perform: NoInfer<
    (run: Run, rows: fields.Row<F>[], given: { lines: Values[]; bundle: Bundle }) => Promise<object>
  >;
}

/** An action that makes one row of each line item. */
export function createMany<F extends fields.Form>(step: ManyStep<F>): Create {
  const { key, label, fields: perLine, more = [], moreAfter } = step.lineItems;
  const own = childrenOf(step.form, perLine);
  const children = own.toSpliced(
    moreAfter ? perLine.indexOf(moreAfter) + 1 : own.length,
    0,
    ...more,
  );
  const group: LineGroup = { key, label, children };
  const replace: { [Key in keyof F]?: InputField[] } = {};
  Object.assign(replace, step.replace);
  for (const name of perLine) replace[name] = name === perLine[0] ? [group] : [];
  return create<F>({
    ...step,
    replace,
    async perform(run, _, bundle) {
      const lines = linesOf(group, bundle);
      expectFewEnough(lines.length, label);
      if (!step.lineItems.mayBeEmpty && lines.every(isEmptyLine))
        throw new InputError(label, 'this is empty. Map line items here.');
      // The lines already have their own fields, which at the top level may hold all lines' values.
      const shared = Object.entries(bundle.inputData).filter(
        ([name]) => name !== key && !children.some((child) => child.key === name),
      );
      const whole = lines.map((line) => ({ ...line, ...Object.fromEntries(shared) }));
      return step.perform(run, readRows(step.form, whole, bundle), { lines, bundle });
    },
  });
}
