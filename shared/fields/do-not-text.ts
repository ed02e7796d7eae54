import { isBlank, readSwitch, visible } from '../input/values';
import { common } from './common';
import { defineFields } from './define';

const NOTE_LENGTH = 200;

/** Never refused: a person's no must not fail over its note. */
function readNote(value: unknown): string | undefined {
  if (isBlank(value)) return undefined;
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  return visible(text.slice(0, NOTE_LENGTH).toWellFormed()).replace(/\s+/g, ' ');
}

export const doNotTextRef = defineFields({
  phoneNumber: { label: 'Phone Number', kind: 'text', required: true, example: '+61 491 570 156' },
  defaultCountry: common.defaultCountry,
});

export const addToDoNotTextForm = defineFields({
  ...doNotTextRef,
  note: {
    label: 'Note',
    kind: 'text',
    example: 'Asked by phone',
    help: 'Why they get no texts. It shows on the SentlyPlus website.',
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

export const getDoNotTextForm = defineFields({
  phoneNumber: {
    ...doNotTextRef.phoneNumber,
    required: false,
    neverEmpty: true,
    help: 'Leave empty to list everyone.',
  },
  defaultCountry: common.defaultCountry,
});
