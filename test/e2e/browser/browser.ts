import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { folder, ROOT } from '../../../scripts/lib/shell';

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

function findChromium() {
  const candidates = process.env.PATH.split(delimiter).flatMap((directory) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(directory, name)),
  );
  const found = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!found) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  return found;
}

/** A page that is signed in to n8n, and reaches nothing but loopback. */
export async function openBrowser({ api }) {
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  await context.route(
    ({ hostname }) => hostname !== '127.0.0.1',
    (route) => route.abort(),
  );
  await context.addCookies([{ name: 'n8n-auth', value: api.cookie.split('=')[1], url: api.url }]);
  const page = await context.newPage();
  page.on('dialog', (dialog) => dialog.accept());
  return { browser, page };
}

export const screenshot = (page, name) =>
  page.screenshot({
    path: join(folder(ROOT, '.local', 'screenshots'), `${name}.png`),
    animations: 'disabled',
  });
