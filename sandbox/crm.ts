import express, { type Router } from 'express';
import type { Faults } from './faults';

export type CrmRecord = Record<string, unknown>;

/** Stands for the user's own CRM or sheet, so that the example workflows have one to write to. */
export class Crm {
  tables = new Map<string, CrmRecord[]>();

  find(table: string, id: unknown): CrmRecord | undefined {
    return this.tables.get(table)?.find((record) => record.id === id);
  }

  /** Adds the record, or changes the one with its `id`. */
  save(table: string, record: CrmRecord): CrmRecord {
    const known = this.find(table, record.id);
    if (!known) this.tables.set(table, [...(this.tables.get(table) ?? []), record]);
    return Object.assign(known ?? record, record);
  }

  remove(table: string, record: CrmRecord): void {
    const others = this.tables.get(table)?.filter((one) => one !== record) ?? [];
    // With its last record a table goes too, so that the next start brings back the sample bookings.
    if (others.length > 0) this.tables.set(table, others);
    else this.tables.delete(table);
  }
}

/** GET /table, GET /table?id=… and POST /table. Any fault for the endpoint "crm" makes it answer 503. */
export function crmRoutes(crm: Crm, faults: Faults): Router {
  const router = express.Router();
  router.use((_request, response, next) =>
    faults.next('crm') ? response.status(503).json({ problem: 'The CRM is down.' }) : next(),
  );
  router.get('/:table', ({ params, query }, response) => {
    if (query.id === undefined) return response.json(crm.tables.get(params.table) ?? []);
    const record = crm.find(params.table, query.id);
    return response
      .status(record ? 200 : 404)
      .json(record ?? { problem: 'No record has this ID.' });
  });
  router.post('/:table', express.json(), (request, response) => {
    const record = { ...(request.body as CrmRecord | undefined) };
    if (typeof record.id === 'string') response.json(crm.save(request.params.table, record));
    else response.status(400).json({ problem: 'A record needs an "id".' });
  });
  return router;
}
