import { codesPage } from './codes';
import { n8nPage } from './n8n';
import { outputsPage } from './outputs';
import { zapierPage } from './zapier';

export const generatedPages = (): Record<string, string> => ({
  'docs/reference/n8n.md': n8nPage(),
  'docs/reference/zapier.md': zapierPage(),
  'docs/reference/outputs.md': outputsPage(),
  'docs/reference/codes.md': codesPage(),
});
