import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import express, { type Express } from 'express';
import { changeBooking, isBookingClick } from './calendar';
import { click } from './clicks';
import { Crm, crmRoutes } from './crm';
import { type Fault, FAULT_ANSWERS } from './faults';
import { isMonitorClick, switchMonitor } from './monitors';
import { type Button, overview } from './overview';
import { isConsentClick, setConsent } from './people';
import { Service } from './service';
import { DEFAULT_SETTINGS, type Settings, TEST_NUMBERS } from './settings';

export type Sandbox = Service & { url: string; crm: Crm; close(): Promise<void> };

const TEXTS_SHOWN = 200;
const IDLE_CHECK_MS = 100;

function controlProblem(settings: Partial<Settings>, faults: Fault[]): string | undefined {
  const defaults: Record<string, unknown> = { ...DEFAULT_SETTINGS };
  const wrong = Object.entries(settings).find(
    ([key, value]) => typeof value !== typeof defaults[key],
  );
  if (wrong)
    return `"${wrong[0]}" is no setting, or has the wrong type. The settings are ${Object.keys(defaults).join(', ')}.`;
  const kinds = [...Object.keys(FAULT_ANSWERS), 'expireToken'];
  if (Array.isArray(faults) && faults.every((fault) => kinds.includes(fault?.kind)))
    return undefined;
  return `"faults" is an array, and each needs a kind: ${kinds.join(', ')}.`;
}

function press(service: Service, crm: Crm, button: Button): boolean {
  if (isBookingClick(button)) return changeBooking(crm, button);
  if (isMonitorClick(button)) return switchMonitor(crm, button);
  if (isConsentClick(button)) return setConsent(crm, button);
  return click(service, button);
}

function createApp(service: Service, crm: Crm): Express {
  const app = express();
  for (const [path, file] of Object.entries({ '/': 'index.html', '/page.js': 'page.js' }))
    app.get(path, (_request, response) =>
      response.sendFile(file, { root: join(__dirname, 'page') }),
    );
  app.use('/crm', crmRoutes(crm, service.faults));

  app.get('/overview', (_request, response) => {
    const { credits } = service.settings;
    response.json({ tables: overview(service.store, crm), credits, testNumbers: TEST_NUMBERS });
  });

  app.post('/click', express.json(), (request, response) => {
    const isDone = press(service, crm, (request.body ?? {}) as Button);
    response.status(isDone ? 204 : 409).end();
  });

  app.get('/texts', (_request, response) => {
    const { texts } = service.store;
    response.json({ total: texts.length, texts: texts.slice(-TEXTS_SHOWN).reverse() });
  });

  app.post('/control', express.json(), (request, response) => {
    const { settings = {}, faults = [] } = (request.body ?? {}) as {
      settings?: Partial<Settings>;
      faults?: Fault[];
    };
    const problem = controlProblem(settings, faults);
    if (problem) return response.status(400).json({ problem });
    Object.assign(service.settings, settings);
    for (const fault of faults) service.faults.add(fault);
    return response.status(204).end();
  });

  app.use('/api', express.text({ type: () => true, limit: '10mb' }), async (request, response) => {
    const answer = service.handle({
      method: request.method,
      url: request.originalUrl,
      authorization: request.headers.authorization,
      body: request.body as string | undefined,
    });
    if (service.settings.latencyMs > 0) await sleep(service.settings.latencyMs);
    if (answer === 'drop') request.socket.destroy();
    else if (answer !== 'hang') response.writeHead(answer.status, answer.headers).end(answer.body);
  });
  return app;
}

/** Port 0 takes a free one. */
export async function startSandbox({
  port = 0,
  ...settings
}: Partial<Settings> & { port?: number } = {}): Promise<Sandbox> {
  const service = new Service(settings);
  const crm = new Crm();
  const server = createApp(service, crm).listen(port, '127.0.0.1');
  // A connection that closes just as it is reused would look like a fault nobody asked for.
  server.keepAliveTimeout = 0;
  await once(server, 'listening');

  let timer: NodeJS.Timeout;
  const scheduleStep = (): void => {
    timer = setTimeout(() => {
      if (service.settings.jobStepMs > 0) service.advance();
      scheduleStep();
    }, service.settings.jobStepMs || IDLE_CHECK_MS);
  };
  scheduleStep();

  return Object.assign(service, {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    crm,
    async close(): Promise<void> {
      clearTimeout(timer);
      service.callbacks.stop();
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
    },
  });
}
