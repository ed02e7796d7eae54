import { onCode } from '../errors';
import { NO_MORE_FAILURES } from '../errors/codes';
import type { Api } from '../http/api';
import { isTrue, toIsoDate, wireArray, wireObject, wireRow } from '../http/wire';
import { pathSegment } from '../model/keys';
import type { failedMessage } from '../outputs/records';
import type { Output } from '../outputs/shape';
import { mobileCell, splitRow } from './contact-rows';
import { Jobs } from './jobs';
import { readPages } from './paging';

export type FailedMessage = Output<typeof failedMessage>;

function toFailedMessage(jobId: number, row: Record<string, unknown>): FailedMessage {
  const { cells, marks, isUnsubscribed, isBouncing } = splitRow(row);
  return {
    jobId,
    phoneNumber: mobileCell(cells) ?? '',
    failedInJob: isTrue(marks.isfailedduetocampaign),
    unsubscribedInJob: isTrue(marks.isunsubscribedduetocampaign),
    isUnsubscribed,
    isBouncing,
    flaggedAt: toIsoDate(marks.dateflagged),
    fields: Object.fromEntries(cells),
  };
}

export class FailedMessages {
  constructor(private readonly api: Api) {}

  /** A wrong job ID is an error, which costs a request to find out unless `jobExists` is set. */
  async *iterate(jobId: number, { jobExists = false } = {}): AsyncGenerator<FailedMessage, void> {
    const path = `failedmessages/${pathSegment(jobId, 'Job')}`;
    const reply = wireObject({ items: wireArray(wireRow) })
      .nullable()
      .transform((page) => (page?.items ?? []).map((row) => toFailedMessage(jobId, row)));
    const pages = readPages<FailedMessage>({
      fetchPage: (query) =>
        this.api
          .call({ method: 'GET', path: `${path}?${query}`, reply })
          .catch(onCode([NO_MORE_FAILURES], [])),
      keyOf: (message) =>
        `${message.phoneNumber} ${message.failedInJob} ${message.unsubscribedInJob}`,
    });
    let empty = true;
    for await (const page of pages) {
      empty = false;
      yield* page;
    }
    if (empty && !jobExists) await new Jobs(this.api).get(jobId);
  }
}
