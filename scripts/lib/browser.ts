import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import type { Stack } from './stack';

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

function findChromium(): string {
  const candidates = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((directory) =>
      ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(directory, name)),
    );
  const found = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!found) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  return found;
}

/** A page that reaches nothing but loopback. With `api`, it is signed in to that n8n. */
export async function openBrowser({ api }: Partial<Pick<Stack, 'api'>> = {}): Promise<{
  browser: Browser;
  page: Page;
}> {
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  await context.route(
    ({ hostname }) => hostname !== '127.0.0.1',
    (route) => route.abort(),
  );
  const [, value = ''] = api?.cookie.split('=') ?? [];
  if (api) await context.addCookies([{ name: 'n8n-auth', value, url: api.url }]);
  const page = await context.newPage();
  page.on('dialog', (dialog) => void dialog.accept());
  return { browser, page };
}
