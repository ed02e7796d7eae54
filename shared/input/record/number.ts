import { InputError } from '../../errors';
import { foldName } from '../column-names';
import { isLandline, type PhoneFacts, type PhoneOptions, readPhone } from '../phone';
import { labelKind, saysMobile } from '../phone/labels';
import { readEntry } from '../phone/shapes';
import { isRecord } from '../../model/json';
import { isBlank, quoteAll, toAscii } from '../values';
import { brokenCell } from './cells';
import { type RecordField, unwrap } from './fields';
import { bothWouldFill, type Mapping, type NumberField } from './mapping';
import { NUMBER_KINDS } from './names';

export interface RecordNumber {
  phone?: PhoneFacts;
  /** The field that it came from. */
  path?: string;
  /** Good enough for a new contact, but it replaces no stored number. */
  isSecondBest?: boolean;
  /** Why there is none. A contact that is found by its Custom ID keeps the stored one. */
  problem?: InputError;
  warning?: string;
}

type Options = PhoneOptions & { field: string };

const FIELDS_SHOWN = 30;
const FEWEST_DIGITS = 5;

function valueOf({ value }: Pick<RecordField, 'value'>): unknown {
  // A group that is not a number's own parts, as with a CRM's history of a value.
  return isRecord(value) && !readEntry(value) ? unwrap(value) : value;
}

/** A CRM gives a contact with no number as `[{ value: '', primary: true }]`. */
function isEmpty(field: Pick<RecordField, 'value'>): boolean {
  const value = valueOf(field);
  if (typeof value !== 'object' || value === null) return isBlank(value);
  return [value]
    .flat()
    .every((entry) => (isRecord(entry) ? readEntry(entry)?.text === '' : isBlank(entry)));
}

export function readNumberField(field: Partial<RecordField>, options: Options): RecordNumber {
  const { path, value } = field;
  if (isEmpty({ value })) return {};
  const broken = brokenCell(unwrap(value));
  if (broken) return { problem: new InputError(options.field, broken) };
  return { phone: readPhone(valueOf({ value }), options), path };
}

/** "Phone 1 - Label" says what "Phone 1 - Value" is. Undefined for a fax, or a label of unknown meaning. */
function withLabel(number: NumberField, fields: RecordField[]): NumberField | undefined {
  if (number.isCertain) return number;
  const stem = foldName(number.path).replace(/(value|number)$/, '');
  const label = fields.find(({ path }) =>
    [`${stem}label`, `${stem}type`].includes(foldName(path)),
  )?.value;
  if (typeof label !== 'string' || isBlank(label)) return number;
  if (labelKind(label) !== 'phone') return undefined;
  return { ...number, kind: saysMobile(label) ? 'mobile' : 'other' };
}

/** A field such as "SMS" may as well hold a yes or a no. */
const mayBeNumber = ({ isCertain, value }: NumberField): boolean =>
  isCertain ||
  brokenCell(value) !== undefined ||
  toAscii(
    JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? `${part}` : part)),
  ).replace(/\D/g, '').length >= FEWEST_DIGITS;

/** The one number among fields of equal standing. */
function readTier(tier: NumberField[], options: Options): RecordNumber {
  const read = tier.map((field) => Object.assign(readNumberField(field, options), { field }));
  const mobiles = read.filter(({ phone }) => !phone || !isLandline(phone));
  const [first, ...others] = mobiles.length > 0 ? mobiles : read;
  const rival = others.find(({ phone }) => phone?.number !== first?.phone?.number);
  if (!first || !rival) return first ?? {};
  const both = bothWouldFill('this', first.field, rival.field);
  throw new InputError(options.field, `${both} Set Phone Number Field to the one to use.`);
}

function readBest(numbers: NumberField[], options: Options): RecordNumber {
  const kind = NUMBER_KINDS.find((best) => numbers.some((field) => field.kind === best));
  const tier = numbers.filter((field) => field.kind === kind);
  try {
    const { phone, path, problem } = readTier(tier, options);
    return { phone, path, problem, isSecondBest: kind === 'other' };
  } catch (error) {
    if (!(error instanceof InputError) || tier.some(({ isCertain }) => isCertain)) throw error;
    return { problem: error };
  }
}

function noNumber({ fields }: Mapping, field: string): InputError {
  const paths = fields.slice(0, FIELDS_SHOWN).map(({ path }) => path);
  const more = fields.length > FIELDS_SHOWN ? ' and more' : '';
  return new InputError(
    field,
    `no field of this row is named like a phone number. It has ${quoteAll(paths)}${more}. Set Phone Number Field to the one that holds it, or check that the sheet's first row is its header.`,
  );
}

/** The record's mobile; else its phone. `own` is the field that is named like the list's column. */
export function chooseNumber(
  mapping: Mapping,
  own: RecordField | undefined,
  options: Options,
): RecordNumber & { whyNone?: () => InputError } {
  if (own && !isEmpty(own)) return readNumberField(own, options);
  if (!own && mapping.numbers.length === 0 && mapping.fields.length > 0)
    return { whyNone: () => noNumber(mapping, options.field) };
  const numbers = mapping.numbers
    .flatMap((number) => withLabel(number, mapping.fields) ?? [])
    .filter((number) => !isEmpty(number) && mayBeNumber(number));
  if (own) return { ...readBest(numbers.map(doubted), options), isSecondBest: true };

  // Stored workflows get their number from a lone `phone` or `mobile`, whatever else the record has.
  const [usual, rival] = mapping.numbers.filter(({ isCertain }) => isCertain);
  if (!usual || rival || isEmpty(usual)) return readBest(numbers, options);
  const taken = readNumberField(usual, options);
  const mobiles = numbers.filter((number) => number !== usual && number.kind === 'mobile');
  if (usual.kind === 'mobile' || !taken.phone || mobiles.length === 0) return taken;
  const mobile = readBest(mobiles, options);
  if (!mobile.phone || mobile.phone.number === taken.phone.number) return taken;
  if (isLandline(taken.phone)) return mobile;
  const warning = `The number came from "${usual.path}". To use "${mobile.path}", set Phone Number Field.`;
  return { ...taken, warning };
}

const doubted = (number: NumberField): NumberField => ({ ...number, isCertain: false });
