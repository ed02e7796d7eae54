import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { freePort, isRunning, ROOT, scratchFolder, waitFor } from '../../../scripts/lib/shell';
import { N8nApi } from '../../../scripts/n8n/api';
import { submitForm } from '../../../scripts/n8n/examples';

const userFolder = scratchFolder('start');
afterAll(() => rmSync(userFolder, { recursive: true, force: true }));

test.each(['first', 'second'])(
  'a %s npm start leads from the form to a text, and Ctrl-C stops it all',
  async (turn) => {
    const ports = { N8N_PORT: await freePort(), SANDBOX_PORT: await freePort() };
    const env = { ...process.env, ...ports, SENTLYPLUS_N8N_FOLDER: userFolder };
    const child = spawn('npm', ['start'], { cwd: ROOT, env, detached: true });
    const closed = once(child, 'close');
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (chunk) => (output += chunk));

    try {
      await waitFor('the start', () => output.includes('Ctrl-C') || !isRunning(child), 18 * 60_000);
      expect(output).toContain('Ready.');
      const [n8nUrl, sandboxUrl] = output.match(/http:\/\/127\.0\.0\.1:\d+/g);
      await submitForm(n8nUrl, turn, '0491 570 156');
      const { texts } = await (await fetch(`${sandboxUrl}/texts`)).json();
      expect(texts).toMatchObject([{ message: expect.stringContaining(`Hi ${turn},`) }]);

      const api = new N8nApi(n8nUrl);
      await api.signIn({
        email: /Email: +(\S+)/.exec(output)[1],
        password: /Password: (\S+)/.exec(output)[1],
      });
      expect(await api.call('GET', '/workflows')).toHaveLength(5);
      if (turn === 'second') expect(output).not.toContain('Installing runtime');
    } finally {
      // A terminal sends Ctrl-C to the whole process group.
      if (isRunning(child)) process.kill(-child.pid, 'SIGINT');
      await closed;
    }
    for (const port of Object.values(ports)) expect(await freePort(port)).toBe(port);
  },
);
