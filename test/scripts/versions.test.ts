import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { version } from '../../package.json';
import { ROOT } from '../../scripts/lib/shell';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');

test('the three packages, the lockfile and the guide have one version, as one tag releases them', () => {
  const lock = JSON.parse(read('package-lock.json'));
  const versions = [
    lock.version,
    ...['', 'shared', 'zapier'].flatMap((folder) => [
      JSON.parse(read(join(folder, 'package.json'))).version,
      lock.packages[folder].version,
    ]),
    ...read('docs/guide/install.md').match(/[\d.]+(?=\.tgz)/g),
  ];
  expect(new Set(versions)).toEqual(new Set([version]));
});
