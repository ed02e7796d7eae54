import type { IBuilderHint } from 'n8n-workflow';

/** Advice for n8n's AI builder. Newer versions of n8n read `searchHint`, and older ones `message`. */
export function builderHint(...sentences: string[]): IBuilderHint & { searchHint: string } {
  const text = sentences.join(' ');
  return { searchHint: text, message: text };
}
