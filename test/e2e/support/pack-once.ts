import { ensureRuntime } from '../../../scripts/lib/runtimes';
import { folder, ROOT } from '../../../scripts/lib/shell';
import { pack } from '../../../scripts/n8n/package';

/** Packs once for a whole suite. Files that run side by side would otherwise build and install over each other. */
export default async function packOnce() {
  await ensureRuntime('n8n');
  process.env.PACKED_NODE = await pack(folder(ROOT, '.local', 'e2e'));
}
