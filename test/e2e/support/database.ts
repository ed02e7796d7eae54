import { join } from 'node:path';
import { ensureRuntime } from '../../../scripts/lib/runtimes';
import { run } from '../../../scripts/lib/shell';

const QUERY = `
  const [file, sql, ...values] = process.argv.slice(1);
  const database = new (require('node:sqlite').DatabaseSync)(file, { readOnly: true, timeout: 5000 });
  console.log(JSON.stringify(database.prepare(sql).all(...values)));`;

/** Reads what n8n has saved, where its REST API does not show it. */
export async function queryDatabase({ userFolder }, sql, ...values) {
  const { node } = await ensureRuntime('n8n');
  const file = join(userFolder, '.n8n', 'database.sqlite');
  return JSON.parse(await run(node, ['-e', QUERY, file, sql, ...values]));
}
