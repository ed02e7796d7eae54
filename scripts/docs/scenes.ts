import type { Page } from 'playwright-core';
import { changeBooking } from '../../sandbox/calendar';
import { switchMonitor } from '../../sandbox/monitors';
import type { Sandbox } from '../../sandbox/server';
import { waitFor } from '../lib/shell';
import type { Editor } from './editor';

/** What a picture shows: an example, and what is done with it first. */
interface Scene {
  example: string;
  /** Of the window, in pixels. */
  height: number;
  /** n8n starts an error workflow only for a published one. */
  isPublished?: boolean;
  play: (editor: Editor, sandbox: Sandbox) => Promise<void>;
}

async function run(editor: Editor): Promise<void> {
  await editor.pressMainButton();
  await editor.finished();
}

async function fillInForm(editor: Editor): Promise<Page> {
  const [form] = await Promise.all([editor.page.waitForEvent('popup'), editor.pressMainButton()]);
  await form.getByLabel('Name').fill('Alex');
  await form.getByLabel('Mobile').fill('0491 570 156');
  await form.getByRole('button', { name: 'Submit' }).click();
  await editor.finished();
  return form;
}

/** By the name of the guide's page. They are played in this order, on one account. */
export const SCENES: Record<string, Scene> = {
  form: {
    example: 'form-to-sms',
    height: 860,
    async play(editor) {
      await (await fillInForm(editor)).close();
    },
  },
  crm: {
    example: 'crm-to-list',
    height: 760,
    async play(editor) {
      await run(editor);
      await editor.openNode('Sync Contacts');
    },
  },
  reminders: {
    example: 'appointment-reminders',
    height: 1000,
    async play(editor, { crm }) {
      changeBooking(crm, { action: 'moveSoon', booking: 'B-1041' });
      await run(editor);
      await editor.openNode('Send Reminders');
    },
  },
  'follow-ups': {
    example: 'invoice-chaser',
    height: 1100,
    async play(editor) {
      await run(editor);
      await editor.openNode('Send Follow-Ups');
    },
  },
  changes: {
    example: 'monitor-alerts',
    height: 1000,
    async play(editor, { crm }) {
      switchMonitor(crm, { action: 'switchMonitor', monitor: 'shop' });
      await run(editor);
      await editor.openNode('Alert Staff');
    },
  },
  delivery: { example: 'sms-with-fallback', height: 680, play: run },
  'not-sent': {
    example: 'sms-with-fallback',
    height: 760,
    async play(editor) {
      await run(editor);
      await editor.openNode('Send SMS');
      await editor.part('output-panel').getByText('Skipped: 2').waitFor();
    },
  },
  campaign: {
    example: 'campaign-to-list',
    height: 960,
    async play(editor) {
      await run(editor);
      await editor.openNode('Send to List');
    },
  },
  stop: {
    example: 'stop-texting',
    height: 760,
    async play(editor) {
      const [form] = await Promise.all([
        editor.page.waitForEvent('popup'),
        editor.pressMainButton(),
      ]);
      await form.getByLabel('Mobile').fill('0491 570 157');
      await form.getByLabel('Note').fill('Asked by phone');
      await form.getByRole('button', { name: 'Submit' }).click();
      await editor.finished();
      await form.close();
      await editor.openNode('Add to Do Not Text');
    },
  },
  log: {
    example: 'order-notice',
    height: 420,
    isPublished: true,
    async play(editor) {
      const { page } = editor;
      const url = new URL('/webhook/order-ready', page.url()).href;
      for (const [id, mobile] of [
        [1042, '0491 570 110'],
        [1042, '0491 570 110'],
        [1043, '0491 570'],
      ]) {
        const data = { id, name: 'Alex', mobile };
        await waitFor('the webhook', async () => (await page.request.post(url, { data })).ok());
        // The webhook answers before its run ends.
        await page.waitForTimeout(6_000);
      }
      await editor.openDataTable('Text log');
    },
  },
  'going-live': {
    example: 'form-to-sms',
    height: 1040,
    async play(editor) {
      await editor.openNode('Send SMS');
      await editor
        .part('node-parameters')
        .getByText('Options', { exact: true })
        .scrollIntoViewIfNeeded();
    },
  },
};
