import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { folder, runMain } from './lib/shell';
import { APP_FOLDER, stageApp } from './lib/zapier';

// Without these flags, the CLI calls Zapier's servers.
runMain(async () => {
  const { cwd, cli } = await stageApp();
  await cli('validate', '--without-style');
  await cli('build', '--skip-validation', '--skip-dep-install');
  cpSync(join(cwd, 'build', 'build.zip'), join(folder(APP_FOLDER, 'build'), 'build.zip'));
  console.log('The app is valid, and built as zapier/build/build.zip.');
});
