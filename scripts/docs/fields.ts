import { code, fieldName, table } from './markdown';

/** A field as one host shows it. */
export interface ShownField {
  label: string;
  /** The group or the line items that it is in. */
  within?: string;
  required?: boolean;
  help?: string;
}

export interface ShownStep {
  name: string;
  key: string;
  description: string;
  fields: ShownField[];
}

function listFields(fields: ShownField[]): string {
  const places = [...new Set(fields.map(({ within }) => within))];
  return places
    .map((place) => {
      const names = fields
        .filter(({ within }) => within === place)
        .map(({ label, required }) => fieldName(label, required))
        .join(', ');
      return place ? `_${place}:_ ${names}` : names;
    })
    .join('. ');
}

export const stepTable = (head: [string, string], steps: ShownStep[]): string =>
  table(
    [...head, 'Fields'],
    steps.map(({ name, key, description, fields }) => [
      `${name} ${code(key)}`,
      description,
      listFields(fields),
    ]),
  );

/** Each field's help, once. Where a label has several, all but the commonest name their steps. */
export function helpTable(steps: ShownStep[]): string {
  const byLabel = new Map<string, Map<string, string[]>>();
  for (const { name, fields } of steps) {
    for (const { label, help = '' } of fields) {
      const helps = byLabel.get(label) ?? new Map<string, string[]>();
      byLabel.set(label, helps.set(help, [...(helps.get(help) ?? []), name]));
    }
  }
  const rows = [...byLabel]
    .sort(([a], [b]) => a.localeCompare(b, 'en'))
    .flatMap(([label, helps]) =>
      [...helps]
        .sort(([, a], [, b]) => b.length - a.length)
        .flatMap(([help, names], index) => {
          const isUsual = index === 0 && (helps.size === 1 || names.length > 1);
          return help ? [[isUsual ? label : `${label}, in ${names.join(', ')}`, help]] : [];
        }),
    );
  return table(['Field', 'Help'], rows);
}
