import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { List } from '../../sandbox/list';

const FIXTURES = join(__dirname, 'fixtures');

export const RELEASES = readdirSync(FIXTURES);

const releasesWith = (name) =>
  RELEASES.filter((release) => existsSync(join(FIXTURES, release, `${name}.json`)));

/** The first release remembered nothing between runs. */
export const RELEASES_WITH_MEMORY = releasesWith('memories');

export const RELEASES_WITH_DO_NOT_TEXT = releasesWith('do-not-text');

export const fixture = (release, name) =>
  JSON.parse(readFileSync(join(FIXTURES, release, `${name}.json`), 'utf8'));

export const workflowNames = (release) =>
  readdirSync(join(FIXTURES, release, 'workflows')).map((file) => file.replace(/\.json$/, ''));

/** Earlier releases kept opt-outs in a step's memory, and have no such list. */
export function restoreDoNotText(release, { store }) {
  if (!RELEASES_WITH_DO_NOT_TEXT.includes(release)) return;
  const list = List.fromJSON(fixture(release, 'do-not-text'));
  store.lists.set(list.id, list);
}
