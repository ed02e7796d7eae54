// What differs from release to release. Each column is one version of the rules, which is also a
// version of the n8n node. A released column never changes, as workflows and Zaps depend on it.

import { InputError } from '../errors';
import type { Code, Finding, OnDoubt } from '../errors/findings';
import { type Purpose, readPurpose } from '../fields/purpose';
import { ifReadable, isBlank, optional, readSwitch, readWholeNumber } from '../input/values';

type Answer = 'refuse' | 'warn' | 'pass';

/** One value for each version. */
type Line<T> = [T, T, T, T, T];

const [REFUSE, WARN, PASS] = ['refuse', 'warn', 'pass'] as const;

/** What each check does when it finds something. A check's name starts with its code. */
// prettier-ignore
const CHECKS = {
  //                            1       2       3       4       5
  /** To has words on a line of their own, like a calendar's note. */
  'bad_number.note':           [WARN,   WARN,   WARN,   REFUSE, REFUSE],
  /** The words look broken, such as a sheet's error value or a tag that nothing fills. */
  'bad_message.broken':        [REFUSE, REFUSE, REFUSE, REFUSE, REFUSE],
  /** One run has several campaigns with different words for one list and time. */
  'bad_message.manyCampaigns': [WARN,   WARN,   WARN,   WARN,   REFUSE],
  /** One person's name is mapped into a text for a whole list. */
  'bad_message.mappedName':    [WARN,   WARN,   WARN,   WARN,   REFUSE],
  /** The same for a field that is named like another of the list's columns. */
  'bad_message.mappedColumn':  [WARN,   WARN,   WARN,   WARN,   WARN],
  /** The text holds "Invalid Date". Its warning is that of any slip. */
  'bad_message.invalidDate':   [PASS,   PASS,   PASS,   REFUSE, REFUSE],
  /** The same for an expression that was typed where nothing evaluates it. */
  'bad_message.typedExpression': [PASS, PASS,   PASS,   PASS,   REFUSE],
  /** The text is an AI agent's word that it gave up, or nothing but JSON. */
  'bad_message.noAnswer':      [WARN,   WARN,   WARN,   WARN,   REFUSE],
  /** A text goes with a gap, as When a Field Is Empty lets it. */
  'bad_message.gap':           [WARN,   WARN,   WARN,   WARN,   WARN],
  /** Event Time is over ten years ahead. In a single text, it is nearly a year off, or midnight. */
  'bad_time.odd':              [WARN,   WARN,   WARN,   WARN,   WARN],
  /** A time can be read in two ways. */
  'bad_time.unclear':          [WARN,   WARN,   WARN,   REFUSE, REFUSE],
  /** Event Time is a typed time such as 03:30. */
  'bad_time.nightEvent':       [WARN,   WARN,   WARN,   REFUSE, REFUSE],
  /** The same for Send At. */
  'bad_time.nightSend':        [WARN,   WARN,   WARN,   WARN,   REFUSE],
  /** A text waits beyond the month's end, when the service clears such texts. */
  'bad_time.monthEnd':         [WARN,   WARN,   WARN,   WARN,   REFUSE],
  /** A booking's time can't be read, and by its date alone it would be due. */
  'bad_time.nearBooking':      [WARN,   WARN,   WARN,   REFUSE, REFUSE],
  /** How Long Before or After can be read in no row, apart from those that are skipped anyway. */
  'bad_time.noOffset':         [WARN,   WARN,   WARN,   WARN,   REFUSE],
  /** This Node's zone data is too old for a time. A text that is an hour out is better than none. */
  'old_zone_data.time':        [WARN,   WARN,   WARN,   WARN,   WARN],
  /** A booking's date needs Date Order, while other bookings can be read. */
  'no_date_order.booking':     [WARN,   WARN,   WARN,   REFUSE, REFUSE],
  /** A send does not say what it is for. Where that is refused, reminders and campaigns have a usual purpose. */
  'bad_value.noPurpose':       [PASS,   PASS,   PASS,   PASS,   REFUSE],
  /** A safeguard was added and left empty. */
  'bad_value.emptySafeguard':  [PASS,   PASS,   PASS,   REFUSE, REFUSE],
  /** A key lacks its mapped part, as in `order-`. */
  'bad_value.partialKey':      [PASS,   PASS,   PASS,   REFUSE, REFUSE],
  /** A key holds "Invalid Date". The rest of it may still tell one text from another. */
  'bad_value.undatedKey':      [WARN,   WARN,   WARN,   WARN,   REFUSE],
  /** A field of n8n's form has a slip that only the editor can make. */
  'bad_value.formSlip':        [PASS,   PASS,   PASS,   REFUSE, REFUSE],
  /** Share With All Steps has nothing to share, as the step keeps its texts in a list. */
  'bad_value.idleSharing':     [WARN,   WARN,   WARN,   WARN,   WARN],
  /** A mapped State came through empty, or as a sheet's error value or the like. */
  'bad_value.brokenState':     [REFUSE, REFUSE, REFUSE, REFUSE, REFUSE],
  /** A booking's status is "rescheduled", or the like. */
  'bad_value.movedStatus':     [WARN,   WARN,   WARN,   REFUSE, REFUSE],
  'bad_value.unknownStatus':   [WARN,   WARN,   WARN,   WARN,   WARN],
  /** A new contact's record has a field that may be a no. */
  'no_consent.unclear':        [WARN,   WARN,   WARN,   REFUSE, REFUSE],
  /** A member's answer can't be read, and may ask for their removal. */
  'no_consent.unreadAnswer':   [WARN,   WARN,   WARN,   REFUSE, REFUSE],
  /** Delete Contact would also delete someone else, who has that ID in another list. */
  'shared_id.delete':          [WARN,   WARN,   WARN,   WARN,   REFUSE],
  /** A run has more keys than its memory holds. */
  'too_many.keys':             [WARN,   WARN,   REFUSE, REFUSE, REFUSE],
} satisfies Record<`${Code}.${string}`, Line<Answer>>;

// prettier-ignore
const DEFAULTS = {
  //                            1       2       3       4       5
  /** A retried execution skips the texts that its earlier tries sent. */
  knowsRetries:                [false,  true,   true,   true,   true],
  /** A retried execution sends reminders, though its bookings are old. */
  remindsOnRetry:              [true,   true,   true,   false,  false],
  /** Only These Statuses skips every status that it does not list. */
  onlyListedStatuses:          [false,  false,  false,  false,  true],
  /** A reminder or follow-up that is brought close to the next one gives way to it. */
  givesWayToNext:              [false,  false,  false,  false,  true],
  /** n8n's factory time zone counts as the workflow's. */
  trustsFactoryZone:           [true,   true,   true,   false,  false],
  /** The step's own memory may hold opt-outs from before the Do Not Text list. */
  readsStepOptOuts:            [true,   true,   true,   false,  false],
  /** A sync adds someone who opted out through another list, where their mark stays. */
  addsOptedOut:                [true,   true,   true,   false,  false],
  /** Unless A No Stops says otherwise, a member's no in a sync stops all offers, and not just that sync. */
  recordsNoConsent:            [false,  false,  false,  false,  true],
  /** A plain yes or no counts beside the builder's own words, and so does one ticked box among several. */
  readsPlainAnswers:           [false,  false,  false,  false,  true],
  /** Without Mobile Numbers Only, a number in no known range is texted, with a warning. */
  takesUnlistedNumbers:        [false,  false,  false,  false,  true],
  /** In a flat record too, `given_name` fills First Name. */
  takesSynonyms:               [false,  false,  false,  true,   true],
  /** A campaign with a waiting job keeps its list, even while Do Not Text is empty. */
  guardsWaitingJobs:           [false,  false,  false,  true,   true],
  /** A text with a key has no Repeat Window: another key is another text. */
  keyOutranksWindow:           [false,  false,  false,  false,  true],
  /** Keys that differ only in how many spaces they have are one key. n8n adds a space to a dragged field. */
  ignoresSpacingInKeys:        [false,  false,  false,  false,  true],
  /** With a Repeat Window, the same words wait only once for an opening of the Sending Hours. */
  knowsWaitingTexts:           [false,  false,  false,  false,  true],
  /** A text is warned of if a few characters add a segment, or if it asks for a reply to a name. */
  advisesOnWords:              [false,  false,  false,  false,  true],
  /** A send copies new opt-outs to Do Not Text even if they don't stop it, as the month's end clears them. */
  copiesOptOuts:               [false,  false,  false,  false,  true],
  /** With no Redis, a campaign is remembered in the automatic list, which learns of a job that fails later. */
  keepsCampaignsInList:        [false,  false,  false,  false,  true],
  /** Where a run stops on an error, a sync still does its good rows. */
  syncsPastBadRows:            [false,  false,  false,  false,  true],
  /** The same for a send. */
  sendsPastBadRows:            [false,  false,  false,  false,  false],
  /** A preview of several rows gives them all, also past a bad one, and says that a real run would fail. */
  previewsEveryRow:            [false,  false,  false,  false,  true],
  /** Within a run, words that come back after other words are sent again, as in "down, up, down". */
  tellsEachChange:             [false,  false,  false,  false,  false],
  /** Send on Change sends when it is not known what the person last heard. */
  tellsInDoubt:                [false,  false,  false,  false,  false],
  /** A text with no key and no window still waits to see that n8n's database has kept its record. */
  waitsForItsRecord:           [true,   true,   true,   true,   true],
} satisfies Record<string, Line<boolean>>;

export type Check = keyof typeof CHECKS;

type Default = keyof typeof DEFAULTS;

type Exceptions = Partial<Record<Check, Answer> & Record<Default, boolean>>;

/** A row that gives a purpose gets at least this version of the rules. */
const FIRST_WITH_PURPOSE = 5;

/** Where a purpose differs from its version. Its starting values for fields are in `fields/purpose.ts`. */
const BY_PURPOSE: Record<Purpose, Exceptions> = {
  offer: {},
  notice: {},
  // An alert quotes what went wrong, and is worse for being late or missing than for being odd.
  alert: {
    'bad_message.broken': WARN,
    'bad_message.invalidDate': PASS,
    'bad_message.typedExpression': PASS,
    'bad_message.noAnswer': WARN,
    'bad_message.mappedName': WARN,
    'bad_value.brokenState': WARN,
    'bad_value.undatedKey': WARN,
    copiesOptOuts: false,
    sendsPastBadRows: true,
    tellsEachChange: true,
    tellsInDoubt: true,
    waitsForItsRecord: false,
  },
};

/** How a step says which rules it was built with. */
export interface RulesChoice {
  /** The version of the rules; the newest is 5. Default: 5 for a row with a `purpose`, 4 with `strictChecks`, and otherwise 2. */
  rulesVersion?: unknown;
  /** Refuses input that is in doubt, such as a safeguard that is given but empty. Default: false. */
  strictChecks?: unknown;
  /** Without `rulesVersion`: refuses a run with more keys than its memory holds, and does not just warn. */
  refusesTooManyKeys?: boolean;
}

export class Policy {
  private readonly column: number;
  private readonly byPurpose: Partial<Record<Purpose, Policy>> = {};

  constructor(
    { rulesVersion, strictChecks, refusesTooManyKeys }: RulesChoice,
    private readonly exceptions: Exceptions = {},
  ) {
    const version = optional(rulesVersion, 'Rules Version', (value, field) =>
      readWholeNumber(value, field, DEFAULTS.knowsRetries.length),
    );
    this.column = (version ?? (readSwitch(strictChecks, 'Strict Checks') ? 4 : 2)) - 1;
    if (!version) exceptions['too_many.keys'] = refusesTooManyKeys ? REFUSE : WARN;
  }

  /** The rules for one row. A purpose that can't be read is the row's fault, and counts as the strictest. */
  for(row: { purpose?: unknown }): Policy {
    if (isBlank(row.purpose)) return this;
    const purpose = ifReadable(() => readPurpose(row.purpose)) ?? 'offer';
    const rulesVersion = Math.max(this.column + 1, FIRST_WITH_PURPOSE);
    return (this.byPurpose[purpose] ??= new Policy({ rulesVersion }, BY_PURPOSE[purpose]));
  }

  has(name: Default): boolean {
    return this.exceptions[name] ?? DEFAULTS[name][this.column] === true;
  }

  refuses(check: Check): boolean {
    return this.answer(check) === REFUSE;
  }

  /** For a reader: refuses each doubt that it reports, hands it to `warn`, or lets it pass. */
  weighing(warn?: (finding: Finding) => void): OnDoubt {
    return ({ check, field, message, warning }) => {
      const code = check.split('.')[0] as Code;
      if (this.refuses(check)) throw new InputError(field, message, code);
      if (this.answer(check) === WARN)
        warn?.({ code, field, message: warning?.() ?? `${field}: ${message}` });
    };
  }

  private answer(check: Check): Answer | undefined {
    return this.exceptions[check] ?? CHECKS[check][this.column];
  }
}
