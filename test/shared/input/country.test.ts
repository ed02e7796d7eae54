import { getCountries } from 'libphonenumber-js/max';
import { countryChoices } from 'sentlyplus-core/hosted';
import { readCountry } from '../../../shared/input/phone';

test.each([
  ['Australia', 'AU'],
  ['AUS', 'AU'],
  ['aut', 'AT'],
  ['+61', 'AU'],
  [61, 'AU'],
  ['0061', 'AU'],
  ['036', 'AU'],
  ['+1', 'US'],
  ['UK', 'GB'],
  ['U.S.A.', 'US'],
  ['Deutschland', 'DE'],
  ['Espana', 'ES'],
  ['日本', 'JP'],
  ['the Netherlands', 'NL'],
  ['Bosnia and Herzegovina', 'BA'],
  ['NA', 'NA'],
  [['Singapore'], 'SG'],
  ['', undefined],
])('%j is %s', (value, country) => {
  expect(readCountry(value)).toBe(country);
});

test.each([
  ['Korea', /could be KP or KR/],
  ['Congo', /could be CD or CG/],
  [36, /could be HU or AU/],
  ['N/A', /not a country/],
  ['EN', /not a country/],
  ['Australia (+62)', /not a country/],
  ['+999', /not a country/],
  [{}, /not a country/],
])('%j is refused', (value, words) => {
  expect(() => readCountry(value, 'Country')).toThrow(new RegExp(`^Country: .*${words.source}`));
});

test("a dropdown's label is its country", () => {
  for (const { id, label } of countryChoices()) expect(readCountry(label)).toBe(id);
});

test.each(['en', 'de', 'fr', 'es', 'pt', 'it', 'nl', 'pl', 'ru', 'tr', 'id', 'ar', 'ja', 'zh'])(
  'a name in the language %s is never another country, and seldom refused',
  (language) => {
    const names = new Intl.DisplayNames(language, { type: 'region' });
    const refused = getCountries().filter((id) => {
      let country;
      try {
        country = readCountry(names.of(id));
      } catch {
        return true;
      }
      expect([names.of(id), country]).toEqual([names.of(id), id]);
      return false;
    });
    expect(refused.length).toBeLessThan(8);
  },
);
