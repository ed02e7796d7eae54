import { fields } from 'sentlyplus-core/hosted';
import {
  isBlank,
  readChoice,
  readName,
  readNumber,
  readSerialId,
  readSwitch,
} from '../../../shared/input/values';

test.each(['false', 'No', 0, '0', ' OFF ', false, 'N', 'unchecked', 'FALSCH', 'YANLIŞ'])(
  'the switch %j is off',
  (value) => {
    expect(readSwitch(value, 'Switch', true)).toBe(false);
  },
);

test.each(['TRUE', 'yes', 1, true, 'checked', 'Y', 'VRAI', '✔️'])(
  'the switch %j is on',
  (value) => {
    expect(readSwitch(value, 'Switch')).toBe(true);
  },
);

test.each(['maybe', 2, {}])('the switch %j is refused', (value) => {
  expect(() => readSwitch(value, 'Switch')).toThrow(/^Switch: .* neither yes nor no/);
});

test.each([
  ['12', 12],
  [' 12.5 ', 12.5],
  [0, 0],
  ['\u22123', -3],
  ['١٢', 12],
  ['1,234.50', 1234.5],
  ['1.234,50', 1234.5],
  ['-1\u202f234,5', -1234.5],
  ['1’234.50', 1234.5],
  ['1,234,567', 1234567],
  ['1.234.567', 1234567],
  ['12,34,567.5', 1234567.5],
  ['12,5', 12.5],
  ['0,125', 0.125],
  ['1.234', 1.234],
  ['١٫٢٣٤', 1.234],
  ['1.2E+01', 12],
  [1e-7, 1e-7],
])('the number %j is %d', (value, number) => {
  expect(readNumber(value, 'Visits')).toBe(number);
});

test.each([
  ['1,234', /ambiguous: it is 1234 in some countries and 1.234 in others/],
  ['1,23,4', /not a plain number/],
  ['1,234.567,8', /not a plain number/],
  ['12 5', /not a plain number/],
  ['1.23457E+11', /lost digits/],
  ['1E+999', /too many digits/],
  ['$5', /not a plain number/],
  ['0x10', /not a plain number/],
  ['12345678901234567890', /too many digits/],
])('the number %j is refused', (value, words) => {
  expect(() => readNumber(value, 'Visits')).toThrow(words);
});

test('an array of one value is that value, and an array of several is refused', () => {
  expect(readName([' Ann '], 'Name')).toBe('Ann');
  expect(readNumber([['12,5']], 'Visits')).toBe(12.5);
  expect(readSwitch([false], 'Switch', true)).toBe(false);
  expect(readSerialId([7], 'Job')).toBe(7);
  expect(readChoice(['Text'], 'Type', ['text'])).toBe('text');
  expect([[], [''], [null], [0], ['', '']].map(isBlank)).toEqual([true, true, true, false, false]);
  expect(() => readName(['Ann', 'Bo'], 'Name')).toThrow(/a list of values/);
});

test('a name keeps the spaces inside it, up to the limit for any value', () => {
  const name = `a${' '.repeat(999_990)}b`;
  expect(readName(`\u200b ${name} \ufeff`, 'Name') === name).toBe(true);
  expect(() => readName(name + name, 'Name')).toThrow(/^Name: this has 1999984 characters/);
});

describe.each([
  [fields.getJobsForm.statuses, 'pending', 'failed'],
  [fields.contactFields.yesValues, 'active', 'member'],
  [fields.sendFields.allowedCountries, 'AU', 'NZ'],
  [fields.reminderFields.skipStatuses, 'moved', 'paid'],
])('list %#', (field, a, b) => {
  test.each([[`${a}, ${b},`], [`${a};${b}`], [`${a}\r\n${b}\n`], [[a, '', b]]])(
    'is read from %j',
    (value) => {
      expect(field.read({ [field.key]: value })).toEqual([a, b]);
    },
  );
});
