import { join } from 'node:path';
import { ensureRuntime } from '../lib/runtimes';
import { run } from '../lib/shell';

// What n8n has saved for a workflow's triggers, by "node:<name>". Its REST API does not show that.

export type StaticData = Record<string, Record<string, unknown> | undefined>;

const QUERY = `
  const [file, sql, ...values] = process.argv.slice(1);
  const database = new (require('node:sqlite').DatabaseSync)(file, { timeout: 5000 });
  console.log(database.prepare(sql).get(...values).staticData);`;

async function query(userFolder: string, sql: string, ...values: string[]): Promise<StaticData> {
  const { node } = await ensureRuntime('n8n');
  const file = join(userFolder, '.n8n', 'database.sqlite');
  return (JSON.parse(await run(node, ['-e', QUERY, file, sql, ...values])) as StaticData) ?? {};
}

export const readStaticData = (userFolder: string, id: string): Promise<StaticData> =>
  query(userFolder, 'select staticData from workflow_entity where id = ?', id);

/** n8n has to be stopped, or it would go on with its own copy. */
export const writeStaticData = (
  userFolder: string,
  id: string,
  data: StaticData,
): Promise<StaticData> =>
  query(
    userFolder,
    'update workflow_entity set staticData = ? where id = ? returning staticData',
    JSON.stringify(data),
    id,
  );
