import type { Code } from './findings';

const CHECK_KEYS = 'Copy the consumer key and secret from SentlyPlus into the connection again.';
const REPORT = 'A proxy may have changed the request; if there is none, please report this.';
const LATER = 'Try again later, and contact SentlyPlus support if it goes on.';

export const WRONG_CREDENTIAL_MESSAGE = `The consumer key or secret is wrong. ${CHECK_KEYS}`;

/** What each documented code means, and what to do. A call overrides those it uses otherwise. */
export const CODE_MEANINGS: Record<number, string> = {
  5001: 'SentlyPlus did not accept the list name. Enter a name with letters or digits.',
  5002: 'Another list already has this name. Choose a different name.',
  5003: 'A job still uses this list. Cancel the job or wait until it ends, then try again.',
  5004: 'The list already has a column with this name. Choose a different name.',
  5005: 'This list does not exist; it may have been deleted. Choose the list again.',
  5006: 'The list has no such column. Choose the column again.',
  5007: 'No contact has this Custom ID. Check the ID, or find the contact by phone number.',
  5008: 'SentlyPlus did not accept some values. Correct them and try again.',
  5010: 'Some values are for columns that the list does not have. Add the columns, or map the fields again.',
  5012: `SentlyPlus did not receive the paging values. ${REPORT}`,
  5013: "This campaign is being sent, or starts within a minute, so it can't be changed. Wait until its job ends.",
  5014: 'This sender does not exist; it may have been deleted. Choose the sender again.',
  5016: 'Another campaign already has this name. Choose a different name.',
  5017: "This job has started, or is about to, so it can't be cancelled. Let it finish.",
  5018: 'This account has no senders. Add one on the SentlyPlus website.',
  5019: 'SentlyPlus had a database problem. Contact their support if it goes on.',
  5020: 'This column type is not known. Choose text, number or phone.',
  5021: `SentlyPlus could not read the paging values. ${REPORT}`,
  5022: 'Another contact in the list already has this Custom ID, or one that differs only in upper and lower case, which SentlyPlus takes for the same. Use Create or Update, or a different ID.',
  5023: 'This campaign does not exist; it may have been deleted. Choose the campaign again.',
  5024: 'The campaign has no name. Enter one.',
  5025: 'The campaign has no text. Enter the text to send.',
  5026: 'This job does not exist; it may have been cancelled or cleared. Choose the job again.',
  5027: 'There are no further failed messages for this job. Check the job if you expected some.',
  5028: 'The send had no phone numbers. Enter at least one.',
  5029: 'One request can hold 100 phone numbers at most. Split the numbers, or use the bulk send.',
  5030: "The list's mobile number column can't be renamed. Choose another column.",
  5033: 'This sender name is already registered. Use that sender, or choose a different name.',
  10001: `SentlyPlus could not create an access token. ${LATER}`,
  10002: 'SentlyPlus did not accept the access token. Test the connection, then try again.',
  10003: 'SentlyPlus only answers over HTTPS. Start the base URL with https://.',
  10004: 'SentlyPlus could not set up access for this account. Contact their support.',
  10005: `SentlyPlus could not issue an access token. ${LATER}`,
  10006: WRONG_CREDENTIAL_MESSAGE,
  10007: `The request arrived without its credentials. ${REPORT}`,
  10008: 'SentlyPlus does not see this request as signed in. Test the connection, then try again.',
  10009: `The sign-in request arrived without its grant type. ${REPORT}`,
  10010: `The request to revoke a token arrived without the token. ${REPORT}`,
  10011: `SentlyPlus could not decode the credentials. ${CHECK_KEYS}`,
  10012: `SentlyPlus could not tell the key from the secret. ${CHECK_KEYS}`,
  10013: `The key or secret holds characters that SentlyPlus can't read. ${CHECK_KEYS}`,
  10014: 'SentlyPlus had an internal problem. Contact their support if it goes on.',
};

/** The code for each thing that can turn out not to exist. */
export const NO_SUCH = {
  list: 5005,
  column: 5006,
  contact: 5007,
  sender: 5014,
  campaign: 5023,
  job: 5026,
} as const;

export const BAD_LIST_NAME = 5001;
export const LIST_NAME_TAKEN = 5002;

export const COLUMN_EXISTS = 5004;

/** The reply names the rows whose values are wrong. */
export const BAD_VALUES = 5008;

/** The reply names the rows that have a column which the list lacks. */
export const UNKNOWN_COLUMNS = 5010;

export const CAMPAIGN_IN_USE = 5013;

export const NO_SENDERS = 5018;

export const DATABASE_PROBLEM = 5019;

export const BAD_COLUMN_TYPE = 5020;

export const DUPLICATE_ID = 5022;

export const NO_CAMPAIGN_NAME = 5024;

export const NO_TEXT = 5025;

/** Past a job's last failed message, or no such job. */
export const NO_MORE_FAILURES = 5027;

export const NO_NUMBERS = 5028;

export const INVALID_TOKEN = 10002;

export const NOT_SIGNED_IN = 10008;

export const WRONG_KEY_OR_SECRET = 10006;

export const INTERNAL_PROBLEM = 10014;

/** The security layer raises this under HTTP 500, before the resource runs. */
export const NO_SECURITY_CONTEXT = 10004;

/** The resource may have run, in part or in full, before these were raised. */
export const CODES_OF_UNKNOWN_OUTCOME = [DATABASE_PROBLEM, INTERNAL_PROBLEM];

const NAME_TAKEN = [LIST_NAME_TAKEN, COLUMN_EXISTS, DUPLICATE_ID, 5016, 5033];

/** The reason code that one of the service's codes stands for, if its error's class does not tell. */
export function reasonOfCode(code: unknown): Code | undefined {
  if (Object.values(NO_SUCH).some((one) => one === code)) return 'not_found';
  return NAME_TAKEN.some((one) => one === code) ? 'already_exists' : undefined;
}
