import { fields, LIMITS } from '../../shared/hosted';

export const OLDER_VERSIONS = [1, 2];
export const NEWEST_VERSION = 3;

const { sendForm } = fields;

type Change = Partial<fields.Look>;

const onInVersion2 = ({ help }: fields.Look, how: string): Change => ({
  help: `${help} Without this field, a node of version 2 ${how}.`,
});

/** Where versions 1 and 2 differ. Stored workflows depend on these places and starting values. */
const BEFORE_VERSION_3: Partial<Record<string, Change>> = {
  repeatWindowMinutes: onInVersion2(sendForm.repeatWindowMinutes, 'uses 10'),
  mobileOnly: onInVersion2(sendForm.mobileOnly, 'rejects them'),
  allowDuplicates: { group: 'options' },
  skipUnsubscribedIn: { group: 'options' },
  separateJobs: { group: 'limits' },
  skipOptedOut: {
    choices: undefined,
    preset: undefined,
    suggested: true,
    help: 'Whether to skip people who used the unsubscribe link of any text or campaign of this account.',
  },
  concurrency: {
    suggested: 8,
    help: `How many requests may be under way at once. The usual number is ${LIMITS.defaultConcurrency}; this option starts at 8, to slow the step down.`,
  },
  customIdField: { group: 'options' },
} satisfies { [Key in keyof (typeof sendForm & typeof fields.contactFields)]?: Change };

/** Version 1 had no presets: a safeguard was off until it was added. */
export function asInVersion(version: number, field: fields.Field): fields.Field {
  const older = { ...field, ...BEFORE_VERSION_3[field.key] };
  if (version > 1) return older;
  return { ...older, preset: undefined, suggested: older.preset ?? older.suggested };
}
