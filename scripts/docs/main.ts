import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../lib/shell';
import { generatedPages } from './pages';

for (const [path, text] of Object.entries(generatedPages())) writeFileSync(join(ROOT, path), text);
