import { Metadata } from 'libphonenumber-js/core';
import { getCountries, getExampleNumber, parsePhoneNumberFromString } from 'libphonenumber-js/max';
import fullMetadata from 'libphonenumber-js/max/metadata';
import examples from 'libphonenumber-js/mobile/examples';
import { InputError, normalizePhone } from 'sentlyplus-core';
import { inKnownRange } from '../../../shared/input/phone/readings';

const COUNTRIES = getCountries();
const MOBILES = COUNTRIES.map((country) => ({
  country,
  mobile: getExampleNumber(country, examples),
}));

/** The usual exit code, or the first one where each carrier has its own. */
function exitCodeOf(country) {
  const metadata = new Metadata(fullMetadata);
  metadata.selectNumberingPlan(country);
  const pattern = new RegExp(`^(?:${metadata.numberingPlan.IDDPrefix()})$`);
  const usual = (metadata.numberingPlan.defaultIDDPrefix() || '').replace(/\D/g, '');
  if (usual) return usual;
  for (let length = 1; length <= 4; length++) {
    for (let code = 0; code < 10 ** length; code++) {
      const digits = String(code).padStart(length, '0');
      if (pattern.test(digits)) return digits;
    }
  }
  throw new Error(`No exit code for ${country}`);
}

function sweep(cases) {
  const wrong = [];
  let refused = 0;
  for (const [text, defaultCountry, meant] of cases) {
    try {
      const number = normalizePhone(text, { defaultCountry });
      if (number !== meant) wrong.push(`${text} in ${defaultCountry} gave ${number}`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refused++;
    }
  }
  return { wrong, refusedShare: refused / cases.length };
}

const SPELLINGS = MOBILES.map(({ mobile }) => ({
  meant: mobile.number,
  joined: mobile.number.slice(1),
  spaced: mobile.formatInternational().slice(1),
}));

test.each([
  ['+', 'joined', () => '+', 0],
  ['00', 'joined', () => '00', 0.03],
  ['00', 'spaced', () => '00', 0.03],
  ["the country's exit code", 'joined', exitCodeOf, 0.03],
  ["the country's exit code", 'spaced', (country) => `${exitCodeOf(country)} `, 0.03],
])(
  "every region's mobile, with %s and %s, is never another number in any country",
  (name, style, prefixOf, mostRefused) => {
    const cases = COUNTRIES.flatMap((country) => {
      const prefix = prefixOf(country);
      // Where the exit code is 00, the sweeps with 00 have covered it.
      if (name !== '00' && prefix.trim() === '00') return [];
      return SPELLINGS.map((spelling) => [prefix + spelling[style], country, spelling.meant]);
    });
    const { wrong, refusedShare } = sweep(cases);
    expect(wrong).toEqual([]);
    expect(refusedShare).toBeLessThanOrEqual(mostRefused);
  },
  120_000,
);

test("every region's mobile is read in its own national spelling", () => {
  const cases = MOBILES.map(({ country, mobile }) => [
    mobile.formatNational(),
    country,
    mobile.number,
  ]);
  expect(sweep(cases)).toEqual({ wrong: [], refusedShare: 0 });
});

test("where countries share a code, a number's country and type are the library's", () => {
  const sharing = MOBILES.filter(
    ({ mobile }) => fullMetadata.country_calling_codes[mobile.countryCallingCode].length > 1,
  );
  const found = new Set();
  for (const { country: defaultCountry, mobile } of sharing) {
    for (let start = 0; start < 1_000; start++) {
      const digits = String(start).padStart(3, '0') + mobile.nationalNumber.slice(3);
      for (const text of [`+${mobile.countryCallingCode}${digits}`, digits, `0${digits}`]) {
        const parsed = parsePhoneNumberFromString(text, { defaultCountry, extract: false });
        const type = parsed?.getType();
        const wanted = type && { number: parsed.number, country: parsed.country, type };
        if (JSON.stringify(inKnownRange(text, defaultCountry)) !== JSON.stringify(wanted))
          throw new Error(`${text} in ${defaultCountry} is not ${JSON.stringify(wanted)}`);
        found.add(wanted?.country);
      }
    }
  }
  expect([...found]).toEqual(expect.arrayContaining(['US', 'CA', 'JM', 'GB', 'JE', 'RU', 'KZ']));
});
