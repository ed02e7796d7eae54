import { n8nPage } from './n8n';
import { outputsPage } from './outputs';
import { zapierPage } from './zapier';

export const generatedPages = (): Record<string, string> => ({
  'docs/n8n.md': n8nPage(),
  'docs/zapier.md': zapierPage(),
  'docs/outputs.md': outputsPage(),
});
