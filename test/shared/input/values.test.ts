import { readNumber, readSwitch } from '../../../shared/input/values';

test.each(['false', 'No', 0, '0', ' OFF ', false])('the switch %j is off', (value) => {
  expect(readSwitch(value, 'Switch', true)).toBe(false);
});

test.each(['TRUE', 'yes', 1, true])('the switch %j is on', (value) => {
  expect(readSwitch(value, 'Switch')).toBe(true);
});

test.each(['maybe', 2, {}])('the switch %j is refused', (value) => {
  expect(() => readSwitch(value, 'Switch')).toThrow(/^Switch: .* neither yes nor no/);
});

test.each([
  ['12', 12],
  [' 12.5 ', 12.5],
  [0, 0],
  ['\u22123', -3],
  ['١٢', 12],
])('the number %j is %d', (value, number) => {
  expect(readNumber(value, 'Visits')).toBe(number);
});

test.each([
  ['1,234', /ambiguous/],
  ['1.234,5', /ambiguous/],
  ['$5', /not a plain number/],
  ['0x10', /not a plain number/],
  ['12345678901234567890', /too many digits/],
])('the number %j is refused', (value, words) => {
  expect(() => readNumber(value, 'Visits')).toThrow(words);
});
