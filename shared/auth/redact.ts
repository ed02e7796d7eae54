/** Removes each secret, also where a server echoes it URL-encoded or inside a header. */
export function redact(text: string, secrets: Iterable<string>): string {
  let clean = text.replace(/\b(Bearer|Basic) [\w%+/=.~-]{12,}/g, '$1 [hidden]');
  const spellings = [...secrets].flatMap((secret) => [secret, encodeURIComponent(secret)]);
  for (const secret of spellings.filter(Boolean).sort((a, b) => b.length - a.length)) {
    clean = clean.replaceAll(secret, '[hidden]');
  }
  return clean;
}
