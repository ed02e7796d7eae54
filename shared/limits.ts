/** Every bound that the connector enforces. `docs/reference/input-rules.md` explains them. */
export const LIMITS = {
  textLength: 5_000,
  /** Any one value, in characters. A sheet's cell holds 50,000, and this many hold 70,000 numbers. */
  valueLength: 1_000_000,
  /** A time or a length of time, in characters. */
  timeLength: 120,
  /** Sending Hours, which may differ on each day of the week. */
  hoursLength: 400,
  /** A booking's status, which may be a calendar's whole note. */
  statusLength: 10_000,
  /** The service's own cap on one send; also the batch size for new contacts. */
  batchSize: 100,
  /** The service types the delay as a 32-bit integer; an overflow could send at once. */
  sendDelayMs: 2_147_483_647,
  /** A send time this far in the past still means now: queues and retries take a while. */
  lateSendMs: 3 * 60_000,
  columnsPerList: 20,
  customIdLength: 200,
  replyBytes: 32 * 1024 * 1024,
  pageSize: 1_000,
  pages: 10_000,
  requestTimeoutMs: 30_000,
  attempts: 4,
  retryAfterMs: 60_000,
  defaultConcurrency: 32,
  concurrency: 50,
  /** A crash leaves the texts under way in doubt, so full batches go fewer at a time. */
  textsAtOnce: 2_000,
  /** The longest wait for delivery. */
  waitSeconds: 600,
  pagesAtOnce: 16,
  /** After this many failed requests in a row, more would only add unknown outcomes. */
  failuresInARow: 5,
} as const;
