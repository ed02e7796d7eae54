import type { INode } from 'n8n-workflow';
import { fields, LIMITS, Policy } from '../../shared/hosted';

export const NEWEST_VERSION = 5;

/** The versions of one group show the same form. */
export const VERSION_GROUPS = [[1, 2], [3], [4], [NEWEST_VERSION]];

/** Those that have no Purpose. */
export const BEFORE_VERSION_5 = [1, 2, 3, 4];

export const versionOf = ({ typeVersion }: INode): number => typeVersion;

/** A node keeps the rules of the version that it was added with. */
export const rulesOf = (node: INode): { rulesVersion: number } => ({
  rulesVersion: versionOf(node),
});

export const policyOf = (node: INode): Policy => new Policy(rulesOf(node));

type Change = Partial<fields.Look>;

/** What a node of version 2 does about a safeguard that starts on, and that it does not show. */
const IN_VERSION_2: Partial<Record<string, string>> = {
  repeatWindowMinutes: 'uses 10',
  mobileOnly: 'rejects them',
};

/** Where versions 1 and 2 differ. Stored workflows depend on these places and starting values. */
const BEFORE_VERSION_3: Partial<Record<string, Change>> = {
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
} satisfies { [Key in keyof (typeof fields.sendForm & typeof fields.contactFields)]?: Change };

/** A field of version 3 as an earlier one has it. Version 1 had no presets: a safeguard was off until it was added. */
function beforeVersion3(version: number, field: fields.Field): fields.Field {
  const older = { ...field, ...BEFORE_VERSION_3[field.key] };
  const unseen = older.preset && IN_VERSION_2[field.key];
  if (unseen) older.help = `${older.help} Without this field, a node of version 2 ${unseen}.`;
  if (version > 1) return older;
  return { ...older, preset: undefined, suggested: older.preset ?? older.suggested };
}

/** The fields that a version shows. `isOlder`: it is 1 or 2, and was released with another form. */
export function fieldsOfVersion(
  version: number,
  form: fields.Form,
  isOlder: boolean,
): fields.Field[] {
  const hasPurpose = !BEFORE_VERSION_5.includes(version);
  const newest = fields.fieldsIn('n8n', hasPurpose ? form : fields.omit(form, 'purpose'));
  if (version >= 4) return newest.filter(({ isRetired }) => !isRetired);
  const third = newest.flatMap((field) =>
    field.n8nBefore4 === false ? [] : { ...field, ...field.n8nBefore4 },
  );
  return isOlder ? third.map((field) => beforeVersion3(version, field)) : third;
}
