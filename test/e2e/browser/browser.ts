import { join } from 'node:path';
import { folder, ROOT } from '../../../scripts/lib/shell';

export { openBrowser } from '../../../scripts/lib/browser';

export const screenshot = (page, name) =>
  page.screenshot({
    path: join(folder(ROOT, '.local', 'screenshots'), `${name}.png`),
    animations: 'disabled',
  });
