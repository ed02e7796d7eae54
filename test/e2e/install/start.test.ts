import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { freePort, isRunning, ROOT, scratchFolder, waitFor } from '../../../scripts/lib/shell';
import { N8nApi } from '../../../scripts/n8n/api';
import { submitForm } from '../../../scripts/n8n/examples';

const userFolder = scratchFolder('start');
afterAll(() => rmSync(userFolder, { recursive: true, force: true }));

const ports = {};
beforeAll(async () =>
  Object.assign(ports, { N8N_PORT: await freePort(), SANDBOX_PORT: await freePort() }),
);

test.each([
  ['first', '0491 570 156', 1],
  ['second', '0491 570 157', 2],
])(
  'a %s npm start leads from the form to a text, and Ctrl-C stops it all',
  async (turn, mobile, textCount) => {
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
      await submitForm(n8nUrl, turn, mobile);
      const texts = await waitFor('the text', async () => {
        const page = await (await fetch(`${sandboxUrl}/texts`)).json();
        return page.texts[0]?.message.includes(`Hi ${turn},`) && page.texts;
      });
      // The second start goes on with the first one's texts and job IDs.
      expect(new Set(texts.map(({ jobId }) => jobId)).size).toBe(textCount);

      const api = new N8nApi(n8nUrl);
      await api.signIn({
        email: /Email: +(\S+)/.exec(output)[1],
        password: /Password: (\S+)/.exec(output)[1],
      });
      expect(await api.call('GET', '/workflows')).toHaveLength(17);
      if (turn === 'second') expect(output).not.toContain('Installing runtime');
    } finally {
      // A terminal sends Ctrl-C to the whole process group.
      if (isRunning(child)) process.kill(-child.pid, 'SIGINT');
      await closed;
    }
    for (const port of Object.values(ports)) expect(await freePort(port)).toBe(port);
  },
);
