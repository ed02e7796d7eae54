import { resolve } from 'node:path';
import { folder, progress, ROOT, runMain } from './lib/shell';
import { startStack } from './lib/stack';
import { FORM_PATH, loadExamples } from './n8n/examples';

runMain(async () => {
  // Exiting ends an n8n that is still starting, too.
  let shutDown = (): void => process.exit(130);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => shutDown());

  const stack = await startStack({
    userFolder: folder(resolve(ROOT, process.env.SENTLYPLUS_N8N_FOLDER ?? '.local/n8n')),
    n8nPort: Number(process.env.N8N_PORT ?? 5678),
    sandboxPort: Number(process.env.SANDBOX_PORT ?? 4010),
    keepsData: true,
  });
  const { n8n, sandbox, login } = stack;
  progress('Loading the example workflows');
  await loadExamples(stack);
  console.log(`
Ready. No text leaves this machine.

  1. Fill in the form:   ${n8n.url}${FORM_PATH}
  2. See the text:       ${sandbox.url}
  3. Open the workflows: ${n8n.url}
       Email:    ${login.email}
       Password: ${login.password}

Ctrl-C stops it all.`);

  const wasAsked = await new Promise<boolean>((settle) => {
    shutDown = () => settle(true);
    void n8n.exited.then(() => settle(false));
  });
  progress('Stopping');
  await stack.stop();
  if (!wasAsked) throw new Error(`n8n stopped by itself. Its log is ${n8n.logFile}.`);
});
