import { type Reply, resourceReply, wrapperError } from './replies';
import { rowProblem, rowsRefusal } from './routes/row-checks';

/** drop: close the connection. hang: keep it open and never answer. */
export type Answer = Reply | 'drop' | 'hang';

export const webPage = (status: number): Reply => ({
  status,
  headers: { 'content-type': 'text/html' },
  body: '<html><body><h1>Down for maintenance</h1></body></html>',
});

/** Names the first number of the request's body, as the service names a bad row's. */
export function firstRowRefusal(body = ''): Reply {
  const digits = /(?:"\+|=%2B)(\d{7,15})/.exec(body)?.[1];
  const problem = rowProblem(
    1,
    'MobilePhoneNumber',
    digits ? `+${digits}` : null,
    'This number is blocked',
  );
  return resourceReply(rowsRefusal(5008, [problem]).data, 5008, 'Some rows have errors.');
}

export const FAULT_ANSWERS = {
  drop: 'drop',
  hang: 'hang',
  rateLimit: { status: 429, headers: { 'retry-after': '1' }, body: '' },
  serverError: webPage(502),
  html: webPage(200),
  empty: { status: 200, headers: {}, body: '' },
  internalError: wrapperError(400, 10014, 'The resource failed.'),
  databaseError: resourceReply(null, 5019, 'Deadlock.'),
  rejectFirstRow: firstRowRefusal(),
  authLayerError: wrapperError(500, 10004, 'Error setting security principal.'),
} satisfies Record<string, Answer>;

export interface Fault {
  kind: keyof typeof FAULT_ANSWERS | 'expireToken';
  /** Such as "POST sms". Default: any. */
  endpoint?: string;
  /** Matching requests to let through first. */
  skip?: number;
  /** Default: once. */
  times?: number;
  /** Carry the request out first, so that only its answer is lost. */
  afterWork?: boolean;
}

export class Faults {
  private queue: (Fault & { skip: number; times: number })[] = [];

  add(fault: Fault): void {
    this.queue.push({ skip: 0, times: 1, ...fault });
  }

  /** Counts a request against every fault that waits for it, and gives the first that is due. */
  next(endpoint: string): Fault | undefined {
    let due: Fault | undefined;
    for (const fault of this.queue) {
      if ((fault.endpoint ?? endpoint) !== endpoint || fault.skip-- > 0 || due) continue;
      fault.times--;
      due = fault;
    }
    this.queue = this.queue.filter(({ times }) => times > 0);
    return due;
  }

  clear(): void {
    this.queue = [];
  }
}
