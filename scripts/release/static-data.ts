import { queryDatabase } from '../n8n/database';

// What n8n has saved for a workflow's triggers, by "node:<name>". Its REST API does not show that.

export type StaticData = Record<string, Record<string, unknown> | undefined>;

async function query(userFolder: string, sql: string, ...values: string[]): Promise<StaticData> {
  const [row] = await queryDatabase({ userFolder }, sql, ...values);
  return (JSON.parse(String(row?.staticData ?? null)) as StaticData | null) ?? {};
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
