import { ensureRuntime } from '../../../scripts/lib/runtimes';
import { folder, ROOT } from '../../../scripts/lib/shell';
import { pack } from '../../../scripts/n8n/package';

/** Test files that run side by side would each rebuild the same folder, and install n8n over each other. */
export default async function packOnce() {
  await ensureRuntime('n8n');
  process.env.PACKED_NODE = await pack(folder(ROOT, '.local', 'e2e'));
}
