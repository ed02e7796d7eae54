import { InputError } from '../errors';
import { expectEvaluated, isBlank, readSwitch, visible } from '../input/values';
import { common } from './common';
import { type Choice, choiceReader, defineFields } from './define';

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
    help: 'Which texts they no longer get.',
    reader: choiceReader(['all', 'offers']),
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
    kind: 'switch',
    default: false,
    help: "Whether to delete the person's contacts from all lists, so that a campaign from the SentlyPlus website misses them too.",
    reader: readSwitch,
  },
});

export const removeFromDoNotTextForm = defineFields({
  ...doNotTextRef,
  liftOptOut: {
    label: 'Also Lift an Opt-Out',
    kind: 'switch',
    default: false,
    help: 'Whether to let them get offers again although they used an unsubscribe link. Turn it on only if they asked for that.',
    reader: readSwitch,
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
