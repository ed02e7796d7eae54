import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { NEWEST_VERSION } from '../../nodes/SentlyPlus/versions';
import { ROOT } from '../../scripts/lib/shell';
import { Policy } from '../../shared/run/policy';

const SOURCE = ts.sys.readDirectory(
  ROOT,
  ['.ts'],
  ['**/node_modules', '**/dist', 'zapier/build'],
  ['shared', 'nodes', 'credentials', 'zapier'],
);

/** Imports of types count too, as they tie two files together for a reader. */
const importsOf = (file) =>
  ts
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.map(({ fileName }) => join(dirname(file), fileName))
    .flatMap((path) => [`${path}.ts`, join(path, 'index.ts')].find(existsSync) ?? []);

function circlesIn(files, next) {
  const [circles, done] = [[], new Set()];
  function visit(file, path) {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file]);
    else if (!done.has(file)) {
      for (const other of next(file)) visit(other, [...path, file]);
      done.add(file);
    }
  }
  for (const file of files) visit(file, []);
  return circles;
}

test('no source files import each other in a circle', () => {
  expect(circlesIn(['a'], (file) => ({ a: ['b'], b: ['c'], c: ['b'] })[file])).toEqual([
    ['b', 'c', 'b'],
  ]);
  expect(SOURCE.flatMap(importsOf).length).toBeGreaterThan(SOURCE.length);
  expect(
    circlesIn(SOURCE, importsOf).map((files) => files.map((file) => relative(ROOT, file))),
  ).toEqual([]);
});

test('the policy has a column for each version of the node, and no more', () => {
  expect(new Policy({ rulesVersion: NEWEST_VERSION }).refuses('too_many.keys')).toBe(true);
  expect(() => new Policy({ rulesVersion: NEWEST_VERSION + 1 })).toThrow(/^Rules Version: /);
});
