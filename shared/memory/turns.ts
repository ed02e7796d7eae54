/** Shared by every run of this process. */
const taken = new Map<string, Map<string, Promise<void>>>();

/**
 * Waits until no other run of this process is texting any of these numbers. All are taken at once,
 * so two runs can't wait for each other. Gives the function that ends the turn.
 */
export async function takeTurn(scope: string, phoneNumbers: string[]): Promise<() => void> {
  for (;;) {
    const turns = taken.get(scope);
    const busy = phoneNumbers.find((number) => turns?.has(number));
    if (busy === undefined) break;
    await turns?.get(busy);
  }
  const turns = taken.get(scope) ?? new Map<string, Promise<void>>();
  taken.set(scope, turns);
  let end = (): void => undefined;
  const turn = new Promise<void>((resolve) => (end = resolve));
  for (const number of phoneNumbers) turns.set(number, turn);

  return () => {
    for (const number of phoneNumbers) turns.delete(number);
    if (turns.size === 0) taken.delete(scope);
    end();
  };
}
