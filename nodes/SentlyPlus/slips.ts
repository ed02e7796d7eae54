import type { IExecuteFunctions } from 'n8n-workflow';
import { fields, InputError, isBlank } from '../../shared/hosted';
import { escapeHtml } from '../common/errors';
import { isExpression, isToolCall } from './expressions';
import { fieldsNamedIn } from './plain-template';

/** A parameter as the workflow stores it: a fixed value, or an expression. */
export interface Stored {
  name: string;
  label: string;
  source: unknown;
  /** The user added it to a collection. */
  isAdded?: boolean;
}

const fold = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** Some apps leave out an empty field, so only one that the input spells otherwise is refused. */
function checkFieldNames(context: IExecuteFunctions, label: string, template: string): void {
  const records = context.getInputData().map(({ json }) => json);
  const named = fieldsNamedIn(template);
  for (const name of new Set(named)) {
    if (records.some((record) => Object.hasOwn(record, name))) continue;
    const meant = records
      .flatMap((record) => Object.keys(record))
      .find((key) => fold(key) === fold(name) && !named.includes(key));
    const problem = `the input has no field "${name}"`;
    if (meant) throw new InputError(label, `${problem}, but has "${meant}". Drag that field in.`);
    context.addExecutionHints({
      message: escapeHtml(`${label}: ${problem}, so it counts as empty.`),
      type: 'warning',
      location: 'outputPane',
    });
  }
}

/** Stops a step whose form holds a slip that n8n would turn into an empty value without a word. */
export function expectNoSlips(context: IExecuteFunctions, stored: Stored[]): void {
  for (const { name, label, source, isAdded } of stored) {
    if (name === fields.sendFields.sendAt.key && isAdded && isBlank(source)) {
      throw new InputError(
        label,
        "this was added and is empty, so the text would go at once. Pick a time, or remove the option. n8n empties the box when it can't read what was typed.",
      );
    }
    if (isExpression(source) && !isToolCall(context)) checkFieldNames(context, label, source);
  }
}
