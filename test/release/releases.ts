import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const FIXTURES = join(__dirname, 'fixtures');

export const RELEASES = readdirSync(FIXTURES);

/** The first release remembered nothing between runs. */
export const RELEASES_WITH_MEMORY = RELEASES.filter((release) =>
  existsSync(join(FIXTURES, release, 'memories.json')),
);

export const fixture = (release, name) =>
  JSON.parse(readFileSync(join(FIXTURES, release, `${name}.json`), 'utf8'));

export const workflowNames = (release) =>
  readdirSync(join(FIXTURES, release, 'workflows')).map((file) => file.replace(/\.json$/, ''));
