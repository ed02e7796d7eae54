import fc from 'fast-check';
import examples from 'libphonenumber-js/mobile/examples';
import { getExampleNumber } from 'libphonenumber-js/mobile';
import { InputError, normalizePhone, splitRecipients } from 'sentlyplus-core';

const SEEDED = { seed: 20270115, numRuns: 1_000 };

test.each([
  [61491570156, 'AU', '+61491570156'],
  ['491570156', 'AU', '+61491570156'],
  [491570156, 'au', '+61491570156'],
  ['0491 570 156', ' AU ', '+61491570156'],
  ['\u202a+61491570158\u202c', undefined, '+61491570158'],
  ['\ufeff+61\u00a0491\u200b570\u2011156', undefined, '+61491570156'],
  ['+61 (0)491 570 156', 'SG', '+61491570156'],
  ['0011 61 491 570 156', 'AU', '+61491570156'],
  ['0061491570156', 'DE', '+61491570156'],
  ["'+61491570156", undefined, '+61491570156'],
  ['="+61491570156"', undefined, '+61491570156'],
  ['61491570156.0', 'AU', '+61491570156'],
  ['tel:+1-202-555-0143', undefined, '+12025550143'],
  ['(202) 555.0143', 'US', '+12025550143'],
  ['0171/2345678', 'DE', '+491712345678'],
  ['＋６１４９１５７０１５６', undefined, '+61491570156'],
  ['٠٤٩١٥٧٠١٥٦', 'AU', '+61491570156'],
  ['०४९१५७०१५६', 'AU', '+61491570156'],
])('%j with country %j is %s', (value, defaultCountry, expected) => {
  expect(normalizePhone(value, { defaultCountry })).toBe(expected);
});

test.each([
  ['491570156', undefined, /no country code\. Start it with \+ .* or set a Default Country/],
  ['6.14916E+10', 'AU', /lost digits.*Format the column as text/],
  ['6,14916E+10', 'AU', /lost digits/],
  [6.1e21, 'AU', /lost digits/],
  ['+65 8388', undefined, /too short/],
  ['+999 1234 5678', undefined, /country code that does not exist/],
  [null, 'AU', /is empty/],
  [undefined, 'AU', /is empty/],
  ['\u200b', 'AU', /is empty/],
  [{ number: 1 }, 'AU', /a group of fields is not a phone number/],
  ['n/a', 'AU', /"n\/a" is not a phone number/],
  [true, 'AU', /not a phone number/],
  [-491570156, 'AU', /not a phone number/],
  ['0491 570 156 ext. 12', 'AU', /no words or extension/],
  ['O491 570 156', 'AU', /not a phone number/],
  ['0491 570 156 / 0491 570 157', 'AU', /holds several/],
  ['+61491570156+61491570157', 'AU', /holds several/],
  ['0491570156 0491570157', 'AU', /holds several/],
  ['0491 570 156', 'Australia', /^Default Country: "Australia" is not a country code/],
  ['07400 123456', 'UK', /United Kingdom is GB/],
  ['9'.repeat(100_000), 'AU', /not a phone number/],
])('%#: refused with its cause', (value, defaultCountry, words) => {
  const read = () => normalizePhone(value, { defaultCountry });
  expect(read).toThrow(words);
  expect(read).not.toThrow(/undefined|\[object/);
});

const COUNTRIES = [
  'AU',
  'SG',
  'US',
  'GB',
  'DE',
  'FR',
  'IN',
  'BR',
  'JP',
  'ZA',
  'AE',
  'IT',
  'MY',
  'NZ',
  'ID',
  'PH',
  'MX',
  'NG',
];
const realNumber = fc
  .constantFrom(...COUNTRIES)
  .map((country) => ({ country, number: getExampleNumber(country, examples) }));
const noise = fc.constantFrom('', '', '-', '.', '\u200e', '\u202a', '\u2060', '\u00ad', '\u2013');
const zeroOfScript = fc.constantFrom(0x30, 0x660, 0x6f0, 0x966, 0x9e6, 0xe50, 0xff10);

test('any spelling of a number, in any script, gives that number', () => {
  fc.assert(
    fc.property(
      realNumber,
      fc.boolean(),
      zeroOfScript,
      noise,
      ({ country, number }, isLocal, zero, gap) => {
        const written = (isLocal ? number.formatNational() : number.formatInternational())
          .replaceAll(' ', gap || ' ')
          .replace(/\d/g, (digit) => String.fromCodePoint(zero + Number(digit)));
        expect(normalizePhone(written, { defaultCountry: isLocal ? country : undefined })).toBe(
          number.number,
        );
      },
    ),
    SEEDED,
  );
});

test('recipients come out the same however they are joined, and digits are never merged', () => {
  const separator = fc.constantFrom(
    ',',
    ', ',
    ';',
    '\n',
    '\r\n',
    '\t',
    ' | ',
    '，',
    '；',
    '،',
    ' / ',
    ' ',
  );
  fc.assert(
    fc.property(
      fc.array(realNumber, { minLength: 1, maxLength: 6 }),
      separator,
      (entries, between) => {
        const written = entries.map(({ number }) => number.formatInternational());
        for (const value of [written, written.join(between)]) {
          expect(splitRecipients(value).map((one) => normalizePhone(one))).toEqual(
            entries.map(({ number }) => number.number),
          );
        }
      },
    ),
    SEEDED,
  );
});

test('anything at all gives E.164 that is stable, or an InputError', () => {
  const value = fc.oneof(fc.anything(), fc.stringMatching(/^\+?[\d ()-]{5,16}$/));
  fc.assert(
    fc.property(value, fc.constantFrom(undefined, ...COUNTRIES), (input, defaultCountry) => {
      let number;
      try {
        number = normalizePhone(input, { defaultCountry });
      } catch (error) {
        return expect(error).toBeInstanceOf(InputError);
      }
      expect(number).toMatch(/^\+[1-9]\d{5,16}$/);
      expect(normalizePhone(number)).toBe(number);
    }),
    SEEDED,
  );
});
