/** What the reference leaves open and the check can try, by the name of the sandbox's setting for it. */
export const QUESTIONS = {
  emptyAs: 'How an empty page comes',
  absentContactCode: 'The code for an absent contact',
  oddIdStatus: 'The HTTP status for an ID with / @ : or a final dot',
  updateIgnoresRowData: 'Whether an update ignores "rowData"',
  campaignLinkKey: "The key for a campaign's unsubscribe link",
  respellNumbers: 'Whether replies spell a number differently',
  reorderRows: 'Whether replies reorder rows',
  rowNumbers: 'How bad rows are counted',
  caseSensitiveIds: 'Whether Custom IDs are case-sensitive',
  smsFormOnly: 'Whether a send takes only a form (needs --send-to)',
  listTemporary: "Whether a direct send's campaign is listed (needs --send-to)",
  hideDirectJobs: "Whether a direct send's job is left unlisted (needs --send-to)",
  hideDirectLists: "Whether a direct send's list can't be read (needs --send-to)",
  sentCountsReported: 'Whether a delivered text still counts as sent (needs --send-to)',
} as const;

export type ReadingName = keyof typeof QUESTIONS;

/** One that could not be tried is missing. */
export type Readings = Partial<Record<ReadingName, string | number | boolean>>;

export const formatReadings = (readings: Readings): string[] =>
  Object.entries(QUESTIONS).map(
    ([name, question]) =>
      `${name.padEnd(22)}${String(readings[name as ReadingName] ?? 'not tried').padEnd(22)}${question}`,
  );
