import { addSampleData } from './sample-data';
import { startSandbox } from './server';

async function main(): Promise<void> {
  const sandbox = await startSandbox({ port: Number(process.env.SANDBOX_PORT ?? 4010) });
  addSampleData(sandbox.store);
  console.log(`The SentlyPlus sandbox is at ${sandbox.url}
  Consumer key:    ${sandbox.settings.consumerKey}
  Consumer secret: ${sandbox.settings.consumerSecret}
Ctrl-C stops it.`);
}

main().catch((error: Error) => {
  console.error(
    `The sandbox could not start: ${error.message}. Set SANDBOX_PORT to use another port.`,
  );
  process.exitCode = 1;
});
