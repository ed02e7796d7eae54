import { digest, type Execution, type Identity, timesOf } from '../memory/identity';
import { personKey } from '../model/keys';
import { reusingLast } from './reuse';
import type { Send } from './send';

/** By position, not by words or key: those change in a retry if they hold the time or a random code. */
function retryIdentity(execution: Execution, { recipient, position }: Send): Identity {
  const { id, formerId, isRetry, textsBefore, textsAfter = {} } = execution;
  const place = (textsBefore?.[recipient] ?? 0) + position;
  textsAfter[recipient] = Math.max(textsAfter[recipient] ?? 0, place + 1);
  return {
    kind: 'retry',
    id: `retry ${id} ${recipient} ${place}`,
    formerId: formerId && `run ${formerId} ${recipient} ${position}`,
    holdsBack: isRetry,
  };
}

/** It counts from when the text goes. Its length is in its name, so only steps with the same length meet. */
function capOf({ recipient, sendAt }: Send, windowMs: number): Identity {
  const id = `cap ${personKey(recipient)} ${windowMs}`;
  return { kind: 'window', use: 'cap', id, windowMs, startsAt: sendAt?.getTime(), holdsBack: true };
}

/** Gives the function that names a run's texts. These spellings are part of the stored formats. */
export function identifier(now: number, execution?: Execution): (send: Send) => Identity[] {
  // Most texts of a run have the same words.
  const digestOf = reusingLast((words: string) => digest(words));
  return (send) => {
    const { recipient, message: words, settings, copy, sendAt } = send;
    const { key, otherKeys = [], keyExpiresAt: expiresAt, windowMs, capMs } = settings.remembering;
    const identities: Identity[] = [];
    // The key as it was typed stays, as earlier texts may be stored under that.
    const tidy = settings.policy.has('ignoresSpacingInKeys') && key?.replace(/\s+/g, ' ');
    const twins = tidy && tidy !== key ? [{ key: tidy, holdsBack: true }] : [];
    for (const one of key ? [{ key, holdsBack: true }, ...twins, ...otherKeys] : []) {
      const id = `key ${recipient} ${one.key}`;
      identities.push({ kind: 'key', id, formerId: id, expiresAt, holdsBack: one.holdsBack });
    }
    for (const time of windowMs ? timesOf(settings.askedTime, now) : []) {
      const id = `text ${recipient} ${digestOf(words)} ${time} ${copy}`;
      identities.push({ kind: 'window', id, formerId: id, windowMs, holdsBack: true });
    }
    // Closed days outlast the window, and each run would add the same text to the next opening.
    if (
      windowMs &&
      sendAt &&
      sendAt !== settings.sendAt &&
      settings.policy.has('knowsWaitingTexts')
    ) {
      const id = `wait ${recipient} ${digestOf(words)} ${sendAt.getTime()} ${copy}`;
      identities.push({
        kind: 'key',
        use: 'wait',
        id,
        expiresAt: sendAt.getTime(),
        holdsBack: true,
      });
    }
    if (execution) identities.push(retryIdentity(execution, send));
    // Last, so that a text which went is called a repeat.
    if (capMs) identities.push(capOf(send, capMs));
    return identities;
  };
}
