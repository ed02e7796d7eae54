import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const FIXTURES = join(__dirname, 'fixtures');

export const RELEASES = readdirSync(FIXTURES);

export const fixture = (release, name) =>
  JSON.parse(readFileSync(join(FIXTURES, release, `${name}.json`), 'utf8'));

export const workflowNames = (release) =>
  readdirSync(join(FIXTURES, release, 'workflows')).map((file) => file.replace(/\.json$/, ''));
