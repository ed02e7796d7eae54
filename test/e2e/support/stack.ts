import { rmSync } from 'node:fs';
import { DEFAULT_SETTINGS } from '../../../sandbox/settings';
import { scratchFolder } from '../../../scripts/lib/shell';
import { startStack } from '../../../scripts/lib/stack';
import { startN8n } from '../../../scripts/n8n/process';

/** One real n8n and one sandbox for a test file. The sandbox's record is emptied before each test. */
export function useStack(options = {}) {
  const userFolder = scratchFolder('e2e');
  const stack = { userFolder };
  let started;
  let settings;

  beforeAll(async () => {
    settings = {
      userFolder,
      source: process.env.PACKED_NODE,
      ...(typeof options === 'function' ? await options(userFolder) : options),
    };
    started = await startStack(settings);
    Object.assign(stack, started);
  });
  beforeEach(() => {
    const { sandbox } = stack;
    Object.assign(sandbox.settings, DEFAULT_SETTINGS, { jobStepMs: 0 });
    sandbox.faults.clear();
    sandbox.requests = [];
    sandbox.store.texts.length = 0;
    sandbox.store.jobs.clear();
  });
  afterAll(async () => {
    await started?.stop();
    rmSync(userFolder, { recursive: true, force: true });
  });

  /** `whileDown` runs between the stop and the start. */
  stack.restart = async (whileDown, signal) => {
    await started.n8n.stop(signal);
    await whileDown();
    stack.n8n = started.n8n = await startN8n({
      ...settings,
      port: Number(new URL(started.n8n.url).port),
    });
  };
  return stack;
}
