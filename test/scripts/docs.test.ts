import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { generatedPages } from '../../scripts/docs/pages';
import { ROOT } from '../../scripts/lib/shell';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const PAGES = readdirSync(join(ROOT, 'docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

test.each(Object.entries(generatedPages()))(
  '%s matches the definitions; `npm run docs` renews it',
  (path, text) => {
    expect(read(path)).toBe(text);
  },
);

test.each(['README.md', ...PAGES])('the links of %s lead somewhere', (path) => {
  const targets = [...read(path).matchAll(/\]\((?!http)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(path), target)))).toEqual([]);
});

test('the README lists every page', () => {
  expect(PAGES.filter((path) => !read('README.md').includes(`(${path})`))).toEqual([]);
});
