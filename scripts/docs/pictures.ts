import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { openBrowser } from '../lib/browser';
import { folder, progress, ROOT, runMain, scratchFolder } from '../lib/shell';
import { startStack } from '../lib/stack';
import { readExample } from '../n8n/examples';
import { Editor } from './editor';
import { SCENES } from './scenes';

// Makes the guide's pictures: each example is run with its main button, in a real n8n.
// Names of scenes as arguments make only those.
runMain(async () => {
  const wanted = process.argv.slice(2);
  const pictures = folder(ROOT, 'docs', 'guide', 'pictures');
  const userFolder = scratchFolder('pictures');
  const stack = await startStack({ userFolder, keepsData: true });
  try {
    const { browser, page } = await openBrowser(stack);
    const editor = new Editor(page, stack.n8n.url);
    const ids: Record<string, string> = {};
    const log = await stack.api.createWorkflow(
      readExample('log-of-texts', stack),
      stack.credential,
    );
    await stack.api.activate(log.id);
    for (const [name, { example, height, isPublished, play }] of Object.entries(SCENES)) {
      if (wanted.length > 0 && !wanted.includes(name)) continue;
      progress(`Picturing ${name}`);
      const workflow = readExample(example, stack);
      ids[example] ??= (await stack.api.createWorkflow(workflow, stack.credential)).id;
      await page.setViewportSize({ width: 1440, height });
      await editor.open(ids[example]);
      // Not sooner: a published workflow opens under n8n's checklist.
      if (isPublished) await stack.api.activate(ids[example]);
      await play(editor, stack.sandbox);
      await editor.photograph(join(pictures, `${name}.png`));
    }
    await browser.close();
  } finally {
    await stack.stop();
    rmSync(userFolder, { recursive: true, force: true });
  }
});
