import fc from 'fast-check';
import examples from 'libphonenumber-js/mobile/examples';
import { getExampleNumber } from 'libphonenumber-js/mobile';
import { InputError, normalizePhone, splitRecipients } from 'sentlyplus-core/hosted';
import { isLandline, readPhone } from '../../../shared/input/phone';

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
  ['0049 151 23456789', 'SG', '+4915123456789'],
  ['001 65 9234 5678', 'HK', '+6592345678'],
  ['0011 501 622 1234', 'AU', '+5016221234'],
  ['0062 812 345 678', 'ID', '+62812345678'],
  ['0061 491 570 006', undefined, '+61491570006'],
  ['p:+61491570006', undefined, '+61491570006'],
  ['whatsapp:+61491570006', undefined, '+61491570006'],
  ['Mobile: 0491 570 006', 'AU', '+61491570006'],
  ['Mobile No. 0491 570 006', 'AU', '+61491570006'],
  ['0491 570 006 (mobile)', 'AU', '+61491570006'],
  ['0491 570 006, mobile', 'AU', '+61491570006'],
  ['Handy: 0171/2345678', 'Deutschland', '+491712345678'],
  ['Тел.: +7 912 345-67-89', undefined, '+79123456789'],
  ['6.1491570006E10', 'AU', '+61491570006'],
  ['6,1491570006E+10', 'AU', '+61491570006'],
  ['61,491,570,006', 'AU', '+61491570006'],
  ['1712345678.00', 'DE', '+491712345678'],
  ['06/12/34/56/78', 'FR', '+33612345678'],
  ['+52 1 55 5555 0100', undefined, '+525555550100'],
  ['0052 1 55 5555 0100', 'ES', '+525555550100'],
  ['044 55 5555 0100', 'MX', '+525555550100'],
  ['+61491570006', 'Narnia', '+61491570006'],
  [['0491 570 006'], ['AU'], '+61491570006'],
  ['0491 570 006 ::: +61 491 570 006', 'AU', '+61491570006'],
  [{ area: '202', phone: '5550143' }, 'US', '+12025550143'],
  [{ country: 61, area: '0491', phone: '570006' }, 'US', '+61491570006'],
  [{ full: '(202) 555-0143' }, 'US', '+12025550143'],
  ['{"area":"202","phone":"5550143"}', 'US', '+12025550143'],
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
  ['0491 570 156', 'Narnia', /^Default Country: "Narnia" is not a country/],
  ['0061 491 570 156', 'Narnia', /^Default Country/],
  ['004915123456789', 'SG', /could be \+4915123456789 or \+915123456789/],
  ['0049 151 2345678901234', 'SG', /too long/],
  ['001 501 622 1234', 'HK', /could be \+15016221234 or \+5016221234/],
  ['0011 501 622 1234', undefined, /no country code/],
  ['001 65 9234 5678', undefined, /no country code/],
  ['4953703315325', 'DE', /could be \+494953703315325 or \+4953703315325/],
  ['0171 2345678/9', 'DE', /could be \+4917123456789 or \+491712345678\./],
  ['0171 2345678 (2)', 'DE', /could be/],
  ['1712345678.5', 'DE', /not a phone number/],
  ['-1712345678', 'DE', /not a phone number/],
  ['2027-01-15', 'DK', /is a date/],
  ['20.12.1985', 'DK', /is a date/],
  ['6.149157E10', 'AU', /lost digits/],
  ['6.14915700065E10', 'AU', /lost digits/],
  ['Fax: 0491 570 006', 'AU', /marked "fax"/],
  ['0491 570 006 (work fax)', 'AU', /marked "work fax"/],
  ['0491 570 006 no SMS', 'AU', /marked "no sms"/],
  ['0491 570 006 (Ann)', 'AU', /not a phone number/],
  ['C491 570 156', 'AU', /not a phone number/],
  ['#N/A', 'AU', /sheet's error value/],
  ['0491 570 156 ::: 0491 570 157', 'AU', /holds several/],
  ['Mobile: 0491 570 006 Work: 02 5550 1234', 'AU', /holds several/],
  [{ phone: '2025550143', extension: 27 }, 'US', /has an extension/],
  [{ phone: '2025550143', doNotText: true }, 'US', /a group of fields/],
  [{ area: '171', phone: '0171 2345678' }, 'DE', /could be \+4917101712345678 or \+491712345678/],
  [{ area: '', phone: '' }, 'US', /is empty/],
  [[{ label: 'fax', value: '+12025550143' }], 'US', /marked "fax"/],
  [
    [
      { label: 'work', value: '+12025550143' },
      { label: 'home', value: '+12025550144' },
    ],
    'US',
    /holds several/,
  ],
  ['9'.repeat(100_000), 'AU', /not a phone number/],
])('%#: refused with its cause', (value, defaultCountry, words) => {
  const read = () => normalizePhone(value, { defaultCountry });
  expect(read).toThrow(words);
  expect(read).not.toThrow(/undefined|\[object/);
});

const work = { label: 'work', value: '(02) 5550 1234' };
const mobile = { label: 'mobile', value: '0491 570 006' };
const home = { label: 'home', value: '0491 570 156' };

test.each([
  ['the mobile', [{ ...work, primary: true }, mobile], '+61491570006'],
  [
    'the mobile, in other words',
    [
      { ...work, primary: true },
      { ...mobile, label: 'My cell' },
    ],
    '+61491570006',
  ],
  ['the primary', [work, { ...home, primary: true }], '+61491570156'],
  ['the only one', [home], '+61491570156'],
  ['the one that is filled', [{ ...mobile, value: '' }, home], '+61491570156'],
  ['the one that is no fax', [{ ...work, label: 'workFax', primary: true }, home], '+61491570156'],
])('labelled numbers are one person, and give %s', (_which, value, number) => {
  expect(splitRecipients(value)).toEqual([value]);
  expect(normalizePhone(value, { defaultCountry: 'AU' })).toBe(number);
});

test.each([';27', ';ext=27', ',,27', ', 27', ', ext. 27', ' x27', '#27', ';27#', '\next 27'])(
  'a number followed by %j is one recipient, and is refused',
  (tail) => {
    const recipients = splitRecipients(`+1 202 555 0143${tail}, +1 202 555 0144`);
    expect(recipients).toHaveLength(2);
    expect(() => normalizePhone(recipients[0])).toThrow(/has an extension/);
    expect(normalizePhone(recipients[1])).toBe('+12025550144');
  },
);

test.each([
  ['0491 570 006, fax', 1],
  ['Fax:\n0491 570 006', 1],
  ['Mobile: 0491 570 006, Work: 0491 570 156', 1],
  ['p:+61491570006, p:+61491570156', 2],
  ['312345, 312346', 2],
  [{ area: '202', phone: '5550143' }, 1],
  [
    [
      { area: '202', phone: '5550143' },
      { area: '202', phone: '5550144' },
    ],
    2,
  ],
  [[[work, mobile], [home]], 2],
])('%j is %d recipients', (value, count) => {
  expect(splitRecipients(value)).toHaveLength(count);
});

test.each([
  ['+61491570006', 'AU', 'MOBILE', false],
  ['+61255501234', 'AU', 'FIXED_LINE', true],
  ['+12025550143', 'US', 'FIXED_LINE_OR_MOBILE', false],
  ['+18762101234', 'JM', 'MOBILE', false],
  ['+499001234567', 'DE', 'PREMIUM_RATE', false],
  ['+80012345678', undefined, 'TOLL_FREE', false],
  ['+6599999999', 'SG', undefined, false],
])('%s is in %s, of type %s', (number, country, type, landline) => {
  expect(readPhone(number)).toEqual({ number, country, type });
  expect(isLandline(readPhone(number))).toBe(landline);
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

test('an extension after a dash is not read as more digits', () => {
  expect(() => normalizePhone('+49 151 23456789-12')).toThrow(/could be .* or \+4915123456789\./);
  expect(normalizePhone('+49 151 234567-89')).toBe('+4915123456789');
});

describe("a calendar's note in To", () => {
  const NOTE = 'Wren Hallow\n0491 570 158\n\nFern Physio\n0491 570 157';

  test.each([
    NOTE,
    NOTE.replaceAll('\n', '\r\n'),
    '0491 570 158\nEmergency\n0491 570 157',
    '0491 570 158\nRoom 4\n0491 570 157',
    '0491 570 158, 0491 570 157\u2028担当 山田',
  ])('%j is refused whole by a new step', (note) => {
    expect(splitRecipients([note], { strictChecks: true })).toEqual([note]);
    expect(() => normalizePhone(note, { defaultCountry: 'AU' })).toThrow(/looks like a note/);
  });

  test('an older step still finds its numbers, with a warning', () => {
    const warn = jest.fn();
    expect(splitRecipients(NOTE, { warn })).toEqual(NOTE.split(/\n+/));
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/^To: .*looks like a note/)]]);
  });

  test.each([
    ['0491 570 158\n\n0491 570 157\n', 2],
    ['p:+61491570158\np:+61491570157', 2],
    ['0491 570 158\next. 27\n0491 570 157', 2],
    ['Mobile:\n0491 570 158', 1],
  ])('%j is no note', (text, count) => {
    const warn = jest.fn();
    expect(splitRecipients(text, { strictChecks: true })).toHaveLength(count);
    expect(splitRecipients(text, { warn })).toHaveLength(count);
    expect(warn).not.toHaveBeenCalled();
  });
});

test('a text past the limit is refused whole, and a long area code is no crash', () => {
  const list = '+61491570158,'.repeat(80_000);
  expect(splitRecipients(list)).toHaveLength(1);
  expect(() => normalizePhone(list)).toThrow(/1040000 characters.*over 1000000/);
  expect(() => normalizePhone({ area: '4'.repeat(70_000), phone: '570158' })).toThrow(InputError);
});
