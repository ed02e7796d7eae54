import { InputError } from '../../../errors';
import { isRecord } from '../../../model/json';
import { foldName } from '../../../input/column-names';
import { isLandline, type PhoneFacts, type PhoneOptions, readPhone } from '../../../input/phone';
import { labelKind, saysMobile } from '../../../input/phone/labels';
import { readEntry } from '../../../input/phone/shapes';
import { ifReadable, isBlank, quoteAll, toAscii } from '../../../input/values';
import { brokenCell } from './cells';
import { withSuffix } from './beside';
import { countryBeside } from './dial-code';
import type { RecordField } from './fields';
import { bothWouldFill, type Mapping, type NumberField } from './mapping';
import { digitsIn, meaningOf, NUMBER_KINDS, prefixOf, whoseNumber } from './names';
import { isTyped, unwrap } from './wrapped';

export interface RecordNumber {
  phone?: PhoneFacts;
  /** The field that it came from. */
  field?: RecordField & { isCertain?: boolean };
  /** Good enough for a new contact, but it replaces no stored number and removes nobody. */
  isSecondBest?: boolean;
  /** Why there is none. A contact that is found by its Custom ID keeps the stored one. */
  problem?: InputError;
  /** Set when another field may be the better one. */
  warning?: string;
}

export interface NumberOptions extends PhoneOptions {
  field: string;
  /** The fields that may give a number's country, and the numbers that they may belong to. */
  beside?: Pick<Mapping, 'dialCodes' | 'numbers'>;
}

const FEWEST_DIGITS = 5;

function valueOf({ value }: Pick<RecordField, 'value'>): unknown {
  // A group such as `{ area, phone }` is read whole. One such as `{ value, versions }` is a wrapper.
  return isTyped(value) || (isRecord(value) && !readEntry(value)) ? unwrap(value) : value;
}

/** A CRM gives a contact with no number as `[{ value: '', primary: true }]`. */
function isEmpty(field: Pick<RecordField, 'value'>): boolean {
  const value = valueOf(field);
  if (typeof value !== 'object' || value === null) return isBlank(value);
  return [value]
    .flat()
    .every((entry) => (isRecord(entry) ? readEntry(entry)?.text === '' : isBlank(entry)));
}

export function readNumberValue(value: unknown, options: NumberOptions): RecordNumber {
  if (isEmpty({ value })) return {};
  const broken = brokenCell(unwrap(value));
  if (broken) return { problem: new InputError(options.field, broken) };
  return { phone: readPhone(valueOf({ value }), options) };
}

export function readNumberField(field: RecordField, options: NumberOptions): RecordNumber {
  const { dialCodes, numbers = [] } = options.beside ?? {};
  const country = dialCodes && countryBeside(field, dialCodes, numbers);
  const number = readNumberValue(field.value, country ? { ...options, ...country } : options);
  if (number.phone) number.field = field;
  return number;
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
function readTier(tier: NumberField[], options: NumberOptions): RecordNumber {
  const read = tier.map((field) => Object.assign(readNumberField(field, options), { field }));
  const mobiles = read.filter(({ phone }) => !phone || !isLandline(phone));
  const [first, ...others] = mobiles.length > 0 ? mobiles : read;
  const rival = others.find(({ phone }) => phone?.number !== first?.phone?.number);
  if (!first || !rival) return first ?? {};
  const both = bothWouldFill('this', first.field, rival.field);
  throw new InputError(options.field, `${both} Set Phone Number Field to the one to use.`);
}

function readBest(numbers: NumberField[], options: NumberOptions): RecordNumber {
  const kind = NUMBER_KINDS.find((best) => numbers.some((field) => field.kind === best));
  const tier = numbers.filter((field) => field.kind === kind);
  try {
    const { phone, field, problem } = readTier(tier, options);
    return { phone, field: phone && field, problem, isSecondBest: kind === 'other' };
  } catch (error) {
    if (!(error instanceof InputError) || tier.some(({ isCertain }) => isCertain)) throw error;
    return { problem: error };
  }
}

const ownerOf = ({ person = '', name }: RecordField): string => person + whoseNumber(name);

const usable = ({ numbers, fields }: Mapping): NumberField[] =>
  numbers
    .flatMap((number) => withLabel(number, fields) ?? [])
    .filter((number) => !isEmpty(number) && mayBeNumber(number));

/** The record's mobile; else its phone. */
function bestNumber(
  mapping: Mapping,
  own: RecordField | undefined,
  options: NumberOptions,
): RecordNumber {
  if (own && !isEmpty(own)) return readNumberField(own, options);
  const numbers = usable(mapping);
  if (own) {
    const uncertain = numbers.map((number) => ({ ...number, isCertain: false }));
    return { ...readBest(uncertain, options), isSecondBest: true };
  }

  // Saved workflows get their number from a lone `phone` or `mobile`, whatever else the record has.
  const [usual, rival] = mapping.numbers.filter(({ isCertain }) => isCertain);
  if (!usual || rival || isEmpty(usual)) return readBest(numbers, options);
  const taken = readNumberField(usual, options);
  const mobiles = numbers.filter((number) => number !== usual && number.kind === 'mobile');
  if (usual.kind === 'mobile' || !taken.phone || mobiles.length === 0) return taken;
  const mobile = readBest(mobiles, options);
  if (!mobile.phone || mobile.phone.number === taken.phone.number) return taken;
  if (isLandline(taken.phone)) return mobile;
  const warning = `The number came from "${usual.path}". To use "${mobile.field?.path}", set Phone Number Field.`;
  return { ...taken, warning };
}

/** Whether the number's owner has a name in the record that is not the record's own. */
function hasOtherName(number: RecordField, fields: RecordField[], meaning: string): boolean {
  const nameAt = (person: string | undefined, prefix: string): string | undefined => {
    const value = unwrap(
      fields.find((field) => field.person === person && meaningOf(field.name) === prefix + meaning)
        ?.value,
    );
    return typeof value === 'string' && !isBlank(value) ? foldName(value) : undefined;
  };
  const [own, theirs] = [nameAt(undefined, ''), nameAt(number.person, whoseNumber(number.name))];
  return own !== undefined && theirs !== undefined && own !== theirs;
}

/** The name with these digits that goes with a number's field, as "First Name 2" does with "Mobile 2". */
function numberedName({ name }: RecordField, fields: RecordField[], digits: string): string {
  const names = withSuffix(fields, prefixOf(name), { words: '', digits });
  const value = names.find((field) => /^(first)?name$/.test(meaningOf(field.name)))?.value;
  return typeof value === 'string' ? foldName(value) : '';
}

/** In a row of numbered people, only the first one's number is taken, and only if it is alone. */
function expectOneOfNumbered(taken: RecordField, mapping: Mapping, options: NumberOptions): void {
  const digits = digitsIn(taken.name);
  const own = digits && numberedName(taken, mapping.fields, digits);
  if (!own) return;
  const numbers = usable(mapping);
  const rivals = ['', '1', ...numbers.map(({ name }) => digitsIn(name))];
  const hasRival = rivals.some((other) => {
    const name = numberedName(taken, mapping.fields, other);
    return name !== '' && name !== own;
  });
  if (hasRival) throw notClearlyOwn(numbers, options);
}

function notClearlyOwn(numbers: RecordField[], { field }: NumberOptions): InputError {
  const paths = quoteAll(numbers.map(({ path }) => path));
  const doubt = numbers.length > 1 ? "may be different people's numbers" : "may be someone else's";
  return new InputError(
    field,
    `${paths} ${doubt}. Set Phone Number Field to the path of this person's own.`,
  );
}

/**
 * The record's number. `own` is the field that is named like the list's column. One that is marked
 * as somebody's, such as `contact.mobile` or `guest_mobile`, counts only if nobody else has another.
 */
export function chooseNumber(
  mapping: Mapping,
  own: RecordField | undefined,
  options: NumberOptions,
): RecordNumber {
  const best = bestNumber(mapping, own, options);
  const { field: taken } = best;
  if (taken && (taken.path === own?.name || taken.isCertain)) return best;
  if (taken) expectOneOfNumbered(taken, mapping, options);
  if (taken ? ownerOf(taken) === '' : !best.problem) return best;

  const numbers = [...(own ? [own] : []), ...usable(mapping)].flatMap((field) => {
    const phone = ifReadable(() => readNumberField(field, options))?.phone;
    return phone ? { field, phone, owner: ownerOf(field) } : [];
  });
  const isNamed = (meaning: string): boolean =>
    taken !== undefined && hasOtherName(taken, mapping.fields, meaning);
  // A landline beside "Customer Mobile" is that customer's. A guest or a contact may be anyone.
  const isMainPerson =
    taken && !taken.person && !/guest|contact/.test(ownerOf(taken)) && !isNamed('name');
  const rivals = numbers.filter(({ phone }) => !isMainPerson || !isLandline(phone));
  const chosen = taken ? rivals.filter(({ field }) => field.path === taken.path) : rivals;
  const differ = chosen.some(({ owner, phone }) => {
    const hasIt = (other: string): boolean =>
      numbers.some((one) => one.owner === other && one.phone.number === phone.number);
    return rivals.some((other) => other.owner !== owner && !hasIt(other.owner));
  });
  if (differ || isNamed('firstname'))
    throw notClearlyOwn(
      numbers.map(({ field }) => field),
      options,
    );
  // The record's own field for a number is empty or broken, or the record has another name.
  const hasOwnField = mapping.numbers.some((field) => ownerOf(field) === '');
  const isConfirmed = numbers.some(({ owner }) => owner === '');
  return !isConfirmed && (hasOwnField || isNamed('name')) ? { ...best, isSecondBest: true } : best;
}
