import { InputError } from '../errors';
import { expectEvaluated, isBlank, readName, show, visible } from '../input/values';
import { foldWord } from '../input/words';
import { common } from './common';
import { asSwitch, type Choice, defineFields } from './define';

const NOTE_LENGTH = 200;

function readNote(value: unknown, label: string): string | undefined {
  expectEvaluated([value]);
  if (isBlank(value)) return undefined;
  try {
    const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
    return visible(text.slice(0, NOTE_LENGTH).toWellFormed()).replace(/\s+/g, ' ');
  } catch {
    throw new InputError(
      label,
      "this group of fields can't be turned into text. Map a single field.",
    );
  }
}

/** An export from another tool has words of its own. */
export function readStops(value: unknown, label: string): 'all' | 'offers' {
  const word = foldWord(readName(value, label));
  if (/^(offers?|marketing|promo(s|tions?|tional)?)(only)?$/.test(word)) return 'offers';
  if (/^(all(texts|sms|messages)?|everything)$/.test(word)) return 'all';
  throw new InputError(label, `${show(value)} is not known. Use "all" or "offers".`);
}

export const STOPS_CHOICES: Choice[] = [
  { id: 'offers', label: 'Offers', help: 'Notices, such as a reminder or a code, still go' },
  { id: 'all', label: 'All Texts', help: 'No step texts them' },
];

export const doNotTextRef = defineFields({
  phoneNumber: { label: 'Phone Number', kind: 'text', required: true, example: '+61 491 570 156' },
  defaultCountry: common.defaultCountry,
});

export const addToDoNotTextForm = defineFields({
  phoneNumber: {
    ...doNotTextRef.phoneNumber,
    kind: 'phones',
    help: 'One phone number, or several with commas between them.',
    // A Zap may give its numbers as line items instead.
    zapier: { required: false },
  },
  defaultCountry: common.defaultCountry,
  stops: {
    label: 'Stops',
    kind: 'choice',
    choices: STOPS_CHOICES.toReversed(),
    default: 'all',
    help: 'Which texts they no longer get. A mapped value can be `all`, `offers` or `marketing`.',
    reader: readStops,
  },
  note: {
    label: 'Note',
    kind: 'text',
    example: 'Asked by phone',
    help: 'Why they said no. It shows on the SentlyPlus website.',
    reader: readNote,
  },
  removeFromLists: {
    label: 'Remove From Lists',
    ...asSwitch,
    default: false,
    help: "Whether to delete the person's contacts from all lists, so that a campaign from the SentlyPlus website misses them too.",
  },
});

export const removeFromDoNotTextForm = defineFields({
  ...doNotTextRef,
  liftOptOut: {
    label: 'Also Lift an Opt-Out',
    ...asSwitch,
    default: false,
    help: 'Whether to undo their use of an unsubscribe link too. A no in your CRM or on the SentlyPlus website has to be changed there.',
    isHelpShown: true,
  },
});

export const getDoNotTextForm = defineFields({
  phoneNumber: {
    ...doNotTextRef.phoneNumber,
    required: false,
    neverEmpty: true,
    help: 'Leave empty to list everyone.',
  },
  defaultCountry: common.defaultCountry,
});
