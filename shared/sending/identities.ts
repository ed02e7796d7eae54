import { digest, type Execution, type Identity, timesOf } from '../memory/identity';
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

/** Gives the function that names a run's texts. These spellings are part of the stored formats. */
export function identifier(now: number, execution?: Execution): (send: Send) => Identity[] {
  // Most texts of a run have the same words.
  let last = { words: '', digest: digest('') };
  return (send) => {
    const { recipient, message: words, settings, copy } = send;
    const { key, otherKeys = [], keyExpiresAt: expiresAt, windowMs } = settings.remembering;
    const identities: Identity[] = [];
    for (const one of key ? [{ key, holdsBack: true }, ...otherKeys] : []) {
      const id = `key ${recipient} ${one.key}`;
      identities.push({ kind: 'key', id, formerId: id, expiresAt, holdsBack: one.holdsBack });
    }
    for (const time of windowMs ? timesOf(settings.askedTime, now) : []) {
      if (last.words !== words) last = { words, digest: digest(words) };
      const id = `text ${recipient} ${last.digest} ${time} ${copy}`;
      identities.push({ kind: 'window', id, formerId: id, windowMs, holdsBack: true });
    }
    if (execution) identities.push(retryIdentity(execution, send));
    return identities;
  };
}
