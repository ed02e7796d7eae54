import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addSampleData } from '../../sandbox/sample-data';
import { keepDataIn } from '../../sandbox/saved-data';
import { type Sandbox, startSandbox } from '../../sandbox/server';
import { type Login, N8nApi, type Saved } from '../n8n/api';
import { installNode } from '../n8n/package';
import { type N8nOptions, type N8nProcess, startN8n } from '../n8n/process';
import { ensureRuntime } from './runtimes';
import { freePort, progress } from './shell';

export interface StackOptions extends Omit<N8nOptions, 'port'> {
  n8nPort?: number;
  sandboxPort?: number;
  /** Keeps the sandbox's data beside n8n's, for the next start. */
  keepsData?: boolean;
  /** What to install the node from. Default: a fresh `npm pack`. */
  source?: string;
  /** The environment of that install, whose path says which npm makes it. */
  installEnv?: NodeJS.ProcessEnv;
}

export interface Stack {
  sandbox: Sandbox;
  n8n: N8nProcess;
  api: N8nApi;
  login: Login;
  credential: Saved;
  stop(): Promise<void>;
}

function loginIn(userFolder: string): Login {
  const file = join(userFolder, 'login.json');
  if (!existsSync(file)) {
    const login = {
      email: 'owner@example.com',
      password: `Sms1-${randomBytes(6).toString('hex')}`,
    };
    writeFileSync(file, JSON.stringify(login), { mode: 0o600 });
  }
  return JSON.parse(readFileSync(file, 'utf8')) as Login;
}

export const credentialFor = ({ url, settings }: Sandbox): Record<string, string> => ({
  consumerKey: settings.consumerKey,
  consumerSecret: settings.consumerSecret,
  baseUrl: url,
});

const portOrAdvice = (wanted: number | undefined, variable: string): Promise<number> =>
  freePort(wanted).catch(() => {
    throw new Error(
      `Port ${wanted} is not free. Stop what uses it, or set ${variable} to another port.`,
    );
  });

/** The sandbox, and a real n8n with the packed node and a credential for the sandbox. */
export async function startStack(options: StackOptions): Promise<Stack> {
  const port = await portOrAdvice(options.n8nPort, 'N8N_PORT');
  const sandboxPort = await portOrAdvice(options.sandboxPort, 'SANDBOX_PORT');
  await ensureRuntime(options.runtime ?? 'n8n');
  progress('Packing and installing the node');
  await installNode(options.userFolder, options.source, options.installEnv);

  progress('Starting the sandbox and n8n');
  // The sandbox goes first: workflows that are on start polling as soon as n8n is up.
  const sandbox = await startSandbox({ port: options.sandboxPort ? sandboxPort : 0 });
  const saveData = options.keepsData
    ? keepDataIn(sandbox, join(options.userFolder, 'sandbox.json'))
    : void addSampleData(sandbox.store);
  const n8n = await startN8n({ ...options, port }).catch(async (error: unknown) => {
    await sandbox.close();
    throw error;
  });
  const [api, login] = [new N8nApi(n8n.url), loginIn(options.userFolder)];
  await api.signIn(login);
  const stack: Stack = {
    sandbox,
    n8n,
    api,
    login,
    credential: await api.saveCredential('SentlyPlus sandbox', credentialFor(sandbox)),
    async stop() {
      await stack.n8n.stop();
      await sandbox.close();
      saveData?.();
    },
  };
  return stack;
}
