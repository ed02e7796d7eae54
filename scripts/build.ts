import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build, type BuildOptions, type Metafile } from 'esbuild';
import { schemaFiles } from '../nodes/SentlyPlus/schemas';
import { SentlyPlus } from '../nodes/SentlyPlus/SentlyPlus.node.ts';
import manifest from '../package.json';
import { folder, ROOT, run, runMain } from './lib/shell';

const BUNDLE = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
  metafile: true,
} satisfies BuildOptions;

const empty = (path: string): void => rmSync(join(ROOT, path), { recursive: true, force: true });

/** The bundled libraries ask for their notices to travel with them. */
function writeNotices({ inputs }: Metafile, outdir: string): void {
  const packages = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []),
  );
  const notices = [...packages].sort().flatMap((path) =>
    readdirSync(join(ROOT, path))
      .filter((file) => /^licen[cs]e/i.test(file))
      .map(
        (file) => `# ${path.split('/').at(-1)}\n\n${readFileSync(join(ROOT, path, file), 'utf8')}`,
      ),
  );
  writeFileSync(join(ROOT, outdir, 'THIRD-PARTY-NOTICES.txt'), notices.join('\n'));
}

/** With these, n8n's editor offers a step's output fields before the step has run. */
function writeSchemas(): void {
  for (const [path, schema] of schemaFiles(new SentlyPlus().description.version)) {
    const file = join(ROOT, 'dist/nodes/SentlyPlus', path);
    folder(dirname(file));
    writeFileSync(file, JSON.stringify(schema));
  }
}

/** A verified community node may have no dependencies, so the core is bundled, once for all nodes. */
async function buildN8n(): Promise<void> {
  empty('dist');
  const core = await build({
    ...BUNDLE,
    entryPoints: ['shared/hosted.ts'],
    outfile: 'dist/core.js',
  });
  writeNotices(core.metafile, 'dist');
  for (const outfile of [...manifest.n8n.credentials, ...manifest.n8n.nodes]) {
    const source = outfile.replace(/^dist\/(.*)\.js$/, '$1');
    const path = `${'../'.repeat(source.split('/').length - 1)}core.js`;
    await build({
      ...BUNDLE,
      entryPoints: [`${source}.ts`],
      outfile,
      external: ['n8n-workflow'],
      plugins: [
        {
          name: 'core',
          setup: (bundler) =>
            bundler.onResolve({ filter: /shared\/hosted$/ }, () => ({ path, external: true })),
        },
      ],
    });
    if (source.endsWith('.node'))
      cpSync(join(ROOT, `${source}.json`), join(ROOT, `dist/${source}.json`));
  }
  writeSchemas();
  cpSync(join(ROOT, 'icons'), join(ROOT, 'dist/icons'), { recursive: true });
}

/** Zapier's own build only zips, and would not find the core outside this folder. */
async function buildZapier(): Promise<void> {
  empty('zapier/dist');
  const { metafile } = await build({
    ...BUNDLE,
    entryPoints: ['zapier/app.ts'],
    outfile: 'zapier/dist/app.js',
    external: ['zapier-platform-core'],
  });
  writeNotices(metafile, 'zapier/dist');
}

async function buildCore(): Promise<void> {
  empty('shared/dist');
  await run(process.execPath, [
    require.resolve('typescript/bin/tsc'),
    '-p',
    'shared/tsconfig.build.json',
  ]);
  chmodSync(join(ROOT, 'shared/dist/doctor/cli.js'), 0o755);
}

runMain(async () => {
  const wanted = process.argv[2];
  for (const [name, buildOne] of Object.entries({
    n8n: buildN8n,
    zapier: buildZapier,
    core: buildCore,
  })) {
    if (name === (wanted ?? name)) await buildOne();
  }
});
