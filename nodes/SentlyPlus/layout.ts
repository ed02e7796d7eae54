import type { INodeProperties } from 'n8n-workflow';
import { fields } from '../../shared/hosted';
import { notice, shownWhen, toProperty } from '../common/property';

/** Turns a field's usual parameter into one that only n8n has, or into several. */
export type Adjust = (property: INodeProperties) => INodeProperties | INodeProperties[];

export const RETURN_ALL: INodeProperties = {
  displayName: 'Return All',
  name: 'returnAll',
  type: 'boolean',
  default: false,
  description: 'Whether to return all results or only up to a given limit',
};

const withReturnAll: Adjust = (limit) => [
  RETURN_ALL,
  shownWhen({ [RETURN_ALL.name]: [false] })({
    ...limit,
    description: 'Max number of results to return',
  }),
];

/** A line under a dropdown that says what the chosen entry does. */
const effectsOf = ({ key, choices = [] }: fields.Field): INodeProperties[] =>
  choices.flatMap(({ id, effect }) =>
    effect ? shownWhen({ [key]: [id] })(notice(`${id}Effect`, effect)) : [],
  );

const COLLECTIONS = {
  safeguards: { displayName: 'Safeguards', placeholder: 'Add safeguard' },
  options: { displayName: 'Options', placeholder: 'Add option' },
  filters: { displayName: 'Filters', placeholder: 'Add filter' },
  updateFields: { displayName: 'Update Fields', placeholder: 'Add field' },
};

type Place = keyof typeof COLLECTIONS | 'main' | 'activeSafeguards';

const ORDER: Place[] = [
  'main',
  'activeSafeguards',
  'safeguards',
  'options',
  'filters',
  'updateFields',
];

/**
 * A safeguard that is on from the start stands on the main form. A collection could show it too, but
 * n8n drops a collection's entries when the user looks at another operation and comes back.
 */
function placeOf(field: fields.Field, isOlder: boolean): Place {
  const { group } = field;
  if (group === undefined) return 'main';
  if (group === 'options' || group === 'filters') return group;
  if (group === 'changes') return 'updateFields';
  const isInView = field.isInView || (field.preset ?? field.default);
  return !isOlder && isInView ? 'activeSafeguards' : 'safeguards';
}

/** A form's parameters: those of the main form, then a collection for each group. */
export function layOut(
  shown: fields.Field[],
  adjust: Partial<Record<string, Adjust>>,
  isOlder: boolean,
): INodeProperties[] {
  function propertiesIn(place: Place): INodeProperties[] {
    return shown
      .filter((field) => placeOf(field, isOlder) === place)
      .flatMap((field) => {
        const change = field.kind === 'limit' ? withReturnAll : adjust[field.key];
        return change ? change(toProperty(field)) : [toProperty(field), ...effectsOf(field)];
      });
  }

  return ORDER.flatMap((place): INodeProperties[] => {
    const properties = propertiesIn(place);
    if (place === 'main' || place === 'activeSafeguards' || properties.length === 0)
      return properties;
    const options = properties.map((property) => ({ ...property, required: false }));
    // Safeguards stay in the core's order, which keeps like with like.
    if (place !== 'safeguards')
      options.sort((a, b) => a.displayName.localeCompare(b.displayName, 'en'));
    const isMore = place === 'safeguards' && propertiesIn('activeSafeguards').length > 0;
    return [
      {
        ...COLLECTIONS[place],
        ...(isMore && { displayName: 'More Safeguards' }),
        name: place,
        type: 'collection',
        default: {},
        options,
      },
    ];
  });
}
