import { join } from 'node:path';
import { ensureRuntime } from '../lib/runtimes';
import { run } from '../lib/shell';

export type DatabaseRow = Record<string, string | number | null>;

const QUERY = `
  const [file, sql, values] = process.argv.slice(1);
  const database = new (require('node:sqlite').DatabaseSync)(file, { timeout: 5000 });
  console.log(JSON.stringify(database.prepare(sql).all(...JSON.parse(values))));`;

/** Reaches what n8n has saved, where its REST API does not show it. */
export async function queryDatabase(
  { userFolder }: { userFolder: string },
  sql: string,
  ...values: DatabaseRow[string][]
): Promise<DatabaseRow[]> {
  const { node } = await ensureRuntime('n8n');
  const file = join(userFolder, '.n8n', 'database.sqlite');
  const output = await run(node, ['-e', QUERY, file, sql, JSON.stringify(values)]);
  return JSON.parse(output) as DatabaseRow[];
}
