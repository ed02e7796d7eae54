import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { addSampleBookings, CALENDAR } from './calendar';
import type { CrmRecord } from './crm';
import { addSampleMonitors, MONITORS } from './monitors';
import { addSampleStudio } from './studio';
import { addSamplePeople, PEOPLE } from './people';
import { addSampleData } from './sample-data';
import type { Sandbox } from './server';
import type { SavedStore } from './store';

const VERSION = 1;
const SAVE_EVERY_MS = 1_000;

interface SavedData {
  version: number;
  store: SavedStore;
  crm: [string, CrmRecord[]][];
}

function load({ store, crm }: Sandbox, file: string): void {
  try {
    const saved = JSON.parse(readFileSync(file, 'utf8')) as SavedData;
    if (saved.version !== VERSION) throw new Error('Another version wrote it.');
    store.restore(saved.store);
    crm.tables = new Map(saved.crm);
  } catch (cause) {
    throw new Error(`${file} can't be read. Delete its folder to start afresh.`, { cause });
  }
}

/** Opens the data in the file, or the sample data, and keeps the file up to date until the returned function is called. */
export function keepDataIn(sandbox: Sandbox, file: string): () => void {
  if (existsSync(file)) load(sandbox, file);
  else addSampleData(sandbox.store);
  if (!sandbox.crm.tables.has(CALENDAR)) addSampleBookings(sandbox.crm);
  if (!sandbox.crm.tables.has(MONITORS)) addSampleMonitors(sandbox.crm);
  addSampleStudio(sandbox.crm);
  if (!sandbox.crm.tables.has(PEOPLE)) addSamplePeople(sandbox.crm);

  let written = '';
  function save(): void {
    const data: SavedData = {
      version: VERSION,
      store: sandbox.store.toJSON(),
      crm: [...sandbox.crm.tables],
    };
    const json = JSON.stringify(data);
    if (json === written) return;
    // In two steps, so that a crash leaves the last whole file.
    writeFileSync(`${file}.new`, (written = json));
    renameSync(`${file}.new`, file);
  }
  const timer = setInterval(save, SAVE_EVERY_MS).unref();
  return () => {
    clearInterval(timer);
    save();
  };
}
