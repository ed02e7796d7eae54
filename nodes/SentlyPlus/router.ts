import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import { InputError, type Report, toError } from '../../shared/hosted';
import { connect } from '../common/connect';
import { toNodeError } from '../common/errors';
import { RESOURCES } from './actions';
import { openJournal } from './journal';
import type { Operation, Result, Values } from './operation';
import { addHints, toItems } from './output';
import { readRows } from './parameters';

function chosenOperation(context: IExecuteFunctions): Operation & { key: string } {
  const { resource, operation } = context.getNode().parameters;
  const found = RESOURCES.find(({ option }) => option.value === resource)?.operations.find(
    ({ value }) => value === operation,
  );
  if (found) return { ...found, key: `${String(resource)}.${found.value}` };
  throw new InputError(
    'Operation',
    'choose one from the dropdown. For a custom call, use the HTTP Request node with this credential.',
  );
}

/** A fault of the whole node, such as a missing credential, still gives each row its outcome. */
function failAll(context: IExecuteFunctions, error: unknown): Report<Result> {
  if (!context.continueOnFail()) throw toNodeError(context.getNode(), error);
  const reason = toError(error).message;
  const items = context.getInputData();
  return { results: items.map((_, index) => ({ row: index + 1, status: 'not_done', reason })) };
}

async function runOperation(context: IExecuteFunctions): Promise<Report<Result>> {
  const operation = chosenOperation(context);
  const rows = readRows(context, operation.fields);
  const { journal, close } = openJournal(context, operation.key);
  const run = await connect(context, {
    journal,
    stopOnError: !context.continueOnFail(),
    concurrency: rows.find((row): row is Values => !(row instanceof Error))?.concurrency,
    signal: context.getExecutionCancelSignal(),
  });
  const report = await operation.execute(run, rows);
  close(report.problem !== undefined);
  return report;
}

export async function route(context: IExecuteFunctions): Promise<INodeExecutionData[][]> {
  const node = context.getNode();
  const { results, problem } = await runOperation(context).catch((error: unknown) =>
    failAll(context, error),
  );
  if (problem && !context.continueOnFail()) throw toNodeError(node, problem);
  const items = toItems(results, node.retryOnFail === true);
  addHints(context, items);
  return [items];
}
