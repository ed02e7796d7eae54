import type { IHookFunctions, ILoadOptionsFunctions, IPollFunctions } from 'n8n-workflow';
import { isRecord } from '../../shared/hosted';

/** Unwraps a resource locator. n8n's `extractValue` throws for a field that the form hides. */
export function parameterOf(
  context: IHookFunctions | ILoadOptionsFunctions | IPollFunctions,
  name: string,
): unknown {
  const value: unknown = context.getNodeParameter(name, '');
  return isRecord(value) ? value.value : value;
}
