import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { folder, ROOT, run } from '../../../scripts/lib/shell';

/** A copy of the files as they are now, so that uncommitted work is tested too. Gives its folder. */
export async function snapshot(scratch) {
  const copy = folder(scratch, 'repository');
  const files = await run('git', ['ls-files', '-co', '--exclude-standard']);
  for (const file of files.trim().split('\n'))
    if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  return copy;
}
