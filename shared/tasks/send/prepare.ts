import { Failures } from '../failures';
import { JournalOf } from '../journal';
import { SendOnce } from '../../memory';
import type { Rows, Run } from '../run';
import { readRows } from './read';
import { applySafeguards } from './safeguard';
import { Statuses } from './statuses';
import { TextSending } from './text-sending';
import type { SendOptions, SendResult, SendRow } from './types';

export interface PreparedSend {
  /** One for each recipient, in input order. */
  results: SendResult[];
  /** The texts that the safeguards let through. */
  sendings: TextSending[];
  statuses: Statuses;
  once: SendOnce;
  hasReadOptOuts?: boolean;
}

/** The first two steps, which a send and its preview share: read the rows, and apply the safeguards. */
export async function prepareSend(
  run: Run,
  rows: Rows<SendRow>,
  { keyedText, isPreview }: Pick<SendOptions, 'keyedText'> & { isPreview: boolean },
): Promise<PreparedSend> {
  const statuses = new Statuses(
    new JournalOf(isPreview ? {} : run.journal),
    new Failures(run.stopOnError),
  );
  const plan = await readRows(run, rows, statuses);
  const once = new SendOnce(run, plan.texts.length, { whom: 'number', keyedText });
  const texts = await applySafeguards(run, plan, { statuses, once, mayRecord: !isPreview });
  const sendings = once.admit(texts.map((text) => new TextSending(text, once, statuses)));
  return { results: plan.results, sendings, statuses, once, hasReadOptOuts: plan.hasReadOptOuts };
}
