import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureRuntime } from './lib/runtimes';
import { ROOT, run, runMain, scratchFolder } from './lib/shell';
import { pack } from './n8n/package';

// The scanner's own command only takes published packages, and exits with 0 when they fail.
const ANALYSE = `
  const [scanner, source, packed] = process.argv.slice(1).map((arg) => JSON.parse(arg));
  const { analyzePackage, SOURCE_FILE_PATTERNS } = await import(scanner);
  for (const [what, folder, patterns] of [
    ['source', source, SOURCE_FILE_PATTERNS],
    ['tarball', packed, ['**/*.js', 'package.json']],
  ]) {
    const { passed, message, details } = await analyzePackage(folder, patterns);
    console.log(passed ? \`The \${what} passes n8n's scanner.\` : \`The \${what} fails: \${message}\\n\${details}\`);
    if (!passed) process.exitCode = 1;
  }`;

runMain(async () => {
  const { node, modules } = await ensureRuntime('checks');
  const cwd = scratchFolder('scan');
  try {
    await run('tar', ['-xzf', await pack(cwd)], { cwd });
    const scanner = pathToFileURL(join(modules, '@n8n/scan-community-package/scanner/scanner.mjs'));
    const args = [scanner, ROOT, join(cwd, 'package')].map((arg) => JSON.stringify(arg));
    await run(node, ['--input-type=module', '-e', ANALYSE, ...args], { stdio: 'inherit' }).catch(
      () => {
        throw new Error('The scan failed.');
      },
    );
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
});
