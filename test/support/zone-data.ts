/** Whether this Node's zone data is at least that release of the tz database, such as 2026b. */
export const hasTz = (release) => process.versions.tz >= release;

/** A text whose tag is an hour out on old data, on whatever day the test runs. */
export const VANCOUVER_IN_WINTER = {
  timeZone: 'America/Vancouver',
  eventTime: '2027-01-15T16:00:00Z',
  message: 'See you at *|Time|*',
  rightMessage: /at 0?9:00/,
};
