// What a text is for, and the values that its other fields then start with.

import { InputError } from '../errors';
import { ANY_HOUR } from '../input/hours';
import { readName, show } from '../input/values';
import { type Choice, type Definition, ifSet, type Look } from './define';

export const PURPOSES = ['offer', 'notice', 'alert'] as const;

export type Purpose = (typeof PURPOSES)[number];

/** A saved campaign brings its own words and link. */
export type SendKind = 'text' | 'reminder' | 'followUp' | 'change' | 'campaign' | 'savedCampaign';

/** A no to offers stops the text only if it carries an unsubscribe link. */
export const WITH_LINK = 'withLink';

export const DAYTIME = '09:00-20:00';

export const NEVER = 'never';

// prettier-ignore
const STARTING_VALUES = {
  //                    offer     notice     alert
  skipOptedOut:        [true,     WITH_LINK, false],
  unsubscribeLink:     [true,     false,     false],
  sendingHours:        [DAYTIME,  ANY_HOUR,  ANY_HOUR],
  reminderHours:       [DAYTIME,  DAYTIME,   ANY_HOUR],
  repeatWindowMinutes: [20 * 60,  10,        0],
  repeatEvery:         [NEVER,    NEVER,     '4 hours'],
  mobileOnly:          [true,     true,      false],
  whenEmpty:           ['refuse', 'refuse',  'send'],
  replaceLookalikes:   [true,     true,      true],
} as const;

/** Send SMS has none, as no answer is safe for every text. */
export const USUAL_PURPOSE: Partial<Record<SendKind, Purpose>> = {
  reminder: 'notice',
  followUp: 'offer',
  change: 'alert',
  campaign: 'offer',
  savedCampaign: 'offer',
};

type Table = typeof STARTING_VALUES;

/** One column of the table, with the values that a kind of send has. */
export type StartingValues = { [Key in keyof Table]?: Table[Key][number] };

const isDated = (kind: SendKind): boolean => kind === 'reminder' || kind === 'followUp';

/** `hasWindow`: the step has a memory for recent texts without being asked for one. */
export function startingValues(
  purpose: Purpose,
  kind: SendKind,
  hasWindow: boolean,
): StartingValues {
  const column = PURPOSES.indexOf(purpose) as 0 | 1 | 2;
  const { skipOptedOut, unsubscribeLink, repeatWindowMinutes, mobileOnly } = STARTING_VALUES;
  const [isReminder, isChange] = [isDated(kind), kind === 'change'];
  return {
    skipOptedOut: skipOptedOut[column],
    whenEmpty: STARTING_VALUES.whenEmpty[column],
    replaceLookalikes: STARTING_VALUES.replaceLookalikes[column],
    sendingHours: STARTING_VALUES[isReminder ? 'reminderHours' : 'sendingHours'][column],
    ...(kind !== 'savedCampaign' && { unsubscribeLink: unsubscribeLink[column] }),
    // A reminder's key says what is a repeat, and so does a state.
    ...(hasWindow &&
      !isReminder &&
      !isChange && { repeatWindowMinutes: repeatWindowMinutes[column] }),
    ...(isChange && { repeatEvery: STARTING_VALUES.repeatEvery[column] }),
    // One landline would stop a whole campaign.
    ...((kind === 'text' || isReminder || isChange) && { mobileOnly: mobileOnly[column] }),
  };
}

const CHOOSE =
  'Choose Offer for marketing, Notice for their own order, booking or code, or Alert for your staff.';

export function readPurpose(value: unknown, label = 'Purpose'): Purpose {
  const word = readName(value, label).toLowerCase();
  const purpose = PURPOSES.find((one) => one === word);
  if (purpose) return purpose;
  throw new InputError(label, `${show(value)} is not known. ${CHOOSE}`);
}

export const noPurpose = (): InputError =>
  new InputError('Purpose', `say what this text is for. ${CHOOSE}`);

function aboutWindow(minutes = 0): string {
  if (minutes === 0) return 'goes again at every run unless it has a key';
  return `skips a repeat for ${minutes < 60 ? `${minutes} minutes` : `${minutes / 60} hours`}`;
}

const aboutRepeats = (every: string): string =>
  every === NEVER ? 'tells each change once' : `repeats a state that lasts every ${every}`;

/** One sentence on what a purpose turns on. */
function summaryOf(purpose: Purpose, kind: SendKind, hasWindow: boolean): string {
  const values = startingValues(purpose, kind, hasWindow);
  const isToList = values.mobileOnly === undefined;
  const aboutNo = isToList
    ? ['stops if someone in the list unsubscribed elsewhere', "skips only this list's unsubscribes"]
    : ['skips people who unsubscribed', 'also reaches people who unsubscribed from offers'];
  const parts = [
    aboutNo[values.skipOptedOut === true ? 0 : 1],
    values.unsubscribeLink && 'adds an unsubscribe link',
    values.sendingHours === ANY_HOUR ? 'sends at any hour' : `sends ${values.sendingHours}`,
    values.mobileOnly && 'texts mobiles only',
    values.repeatEvery
      ? aboutRepeats(values.repeatEvery)
      : !isDated(kind) && aboutWindow(values.repeatWindowMinutes),
  ].filter((part) => typeof part === 'string');
  const list = new Intl.ListFormat('en').format(parts);
  return `${purpose === 'notice' ? 'A' : 'An'} ${purpose} ${list}.`;
}

const FOR: Record<Purpose, [label: string, help: string]> = {
  offer: ['Offer', 'Marketing, news, or asking for a review'],
  notice: ['Notice', 'Their own order, booking, code or sign-up'],
  alert: ['Alert', 'For your own staff'],
};

const choicesFor = (kind: SendKind, hasWindow: boolean): Choice[] =>
  PURPOSES.map((id) => {
    const [label, help] = FOR[id];
    return { id, label, help, effect: summaryOf(id, kind, hasWindow) };
  });

const purpose = {
  label: 'Purpose',
  kind: 'choice',
  neverEmpty: true,
  perRun: true,
  help: 'What the text is for, which sets its safeguards. Someone who asked for no texts gets none, whatever you choose.',
  reader: ifSet(readPurpose),
} as const satisfies Definition;

/** Zapier can't require it, as Zaps that were made without it have to go on. */
export const purposeField = (kind: SendKind): typeof purpose & Partial<Definition> => ({
  ...purpose,
  preset: USUAL_PURPOSE[kind],
  choices: choicesFor(kind, false),
  n8n: { required: true, choices: choicesFor(kind, true) },
});

/** For `withPurpose`: a field that is there to override the purpose, and has no value of its own. */
export const overriding = (suggested: Look['suggested']): Partial<Look> => ({
  overridesPurpose: true,
  preset: undefined,
  default: undefined,
  isInView: false,
  suggested,
});
