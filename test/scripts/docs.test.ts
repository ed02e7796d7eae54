import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { NEWEST_VERSION } from '../../nodes/SentlyPlus/versions';
import { generatedPages } from '../../scripts/docs/pages';
import { SCENES } from '../../scripts/docs/scenes';
import { ROOT } from '../../scripts/lib/shell';
import { N8N_LABELS, ZAPIER_LABELS } from '../support/labels';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const withoutCode = (text) => text.replace(/```.*?```/gs, '');
const filesIn = (directory, ending) =>
  readdirSync(join(ROOT, directory), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${directory}/${name}`);
const PAGES = filesIn('docs', '.md');
const GUIDE = filesIn('docs/guide', '.md');

test.each(Object.entries(generatedPages()))(
  '%s matches the definitions; `npm run docs` renews it',
  (path, text) => {
    expect(read(path)).toBe(text);
  },
);

describe('links', () => {
  /** As GitHub makes them of headings. */
  const anchorsOf = (path) =>
    [...withoutCode(read(path)).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, '')
        .replaceAll(' ', '-'),
    );

  const linksOf = (path) =>
    [...withoutCode(read(path)).matchAll(/(?:\]\(|src=")(?!https?:)([^)"]+)/g)].map(([, link]) => {
      const [file, anchor] = link.split('#');
      return { link, file: file ? join(dirname(path), file) : path, anchor };
    });

  const leadsSomewhere = ({ file, anchor }) =>
    existsSync(join(ROOT, file)) && (!anchor || anchorsOf(file).includes(anchor));

  test.each(['README.md', 'shared/README.md', ...PAGES])(
    'of %s lead to a file and a heading',
    (path) => {
      expect(linksOf(path).filter((link) => !leadsSomewhere(link))).toEqual([]);
    },
  );

  test('show every picture, which is small and made by the script', () => {
    const made = Object.keys(SCENES)
      .map((name) => `docs/guide/pictures/${name}.png`)
      .sort();
    const shown = GUIDE.flatMap(linksOf)
      .map(({ file }) => file)
      .filter((file) => file.endsWith('.png'));

    expect(shown.sort()).toEqual(made);
    expect(filesIn('docs', '.png').sort()).toEqual(made);
    expect(made.filter((file) => statSync(join(ROOT, file)).size > 150_000)).toEqual([]);
  });

  test('lead from the guide to every example', () => {
    const linked = GUIDE.flatMap(linksOf).map(({ file }) => file);
    expect(filesIn('examples', '.json').filter((file) => !linked.includes(file))).toEqual([]);
  });
});

describe('the labels in bold', () => {
  const boldIn = (text) =>
    [...text.matchAll(/\*\*(.+?)\*\*/gs)].map(([, label]) => label.replace(/\s+/g, ' '));

  /** A section for one host may name only that host's labels. */
  function labelsFor(section) {
    if (section.startsWith('As a Zap')) return ZAPIER_LABELS;
    return section.startsWith('In n8n') ? N8N_LABELS : [...N8N_LABELS, ...ZAPIER_LABELS];
  }

  test.each(GUIDE)('of %s are on the screen', (path) => {
    const sections = read(path).split(/^## /m);
    const unknown = sections.flatMap((section) =>
      boldIn(section).filter((label) => !labelsFor(section).includes(label)),
    );

    expect(sections.flatMap(boldIn)).not.toEqual([]);
    expect(unknown).toEqual([]);
  });
});

test.each(filesIn('examples', '.json'))(
  '%s is of the newest version, and its note names its one trigger',
  (path) => {
    const { nodes } = JSON.parse(read(path));
    // An Error Trigger is n8n's to start, and no user's.
    const triggers = nodes.filter(({ type }) => /((?<!\.error)Trigger|\.webhook)$/.test(type));
    const note = nodes.find(({ type }) => type.endsWith('.stickyNote')).parameters.content;
    const actions = nodes.filter(({ type }) => type.endsWith('.sentlyPlus'));

    expect(triggers).toHaveLength(1);
    expect(note).toContain(`**${triggers[0].name}**`);
    expect(actions.filter(({ typeVersion }) => typeVersion !== NEWEST_VERSION)).toEqual([]);
  },
);

test('the README lists every page, in 60 lines at most', () => {
  expect(read('README.md').trimEnd().split('\n').length).toBeLessThanOrEqual(60);
  expect(PAGES.filter((path) => !read('README.md').includes(`(${path})`))).toEqual([]);
});

test('the guide reads in under half an hour, at 238 words a minute', () => {
  const words = GUIDE.flatMap((path) => read(path).trim().split(/\s+/));
  expect(words.length).toBeLessThan(7_000);
});

test.each(['README.md', ...GUIDE])('%s has five limits at most', (path) => {
  const sections = read(path).split(/^#+ /m);
  const limits = sections
    .filter((section) => section.startsWith('Limits'))
    .flatMap((section) => section.match(/^ *(-|\d+\.) /gm) ?? []);
  expect(limits.length).toBeLessThanOrEqual(5);
});
