import {
  type CountryCode,
  getCountries,
  getCountryCallingCode,
  isSupportedCountry,
} from 'libphonenumber-js/max';
import { InputError } from '../../errors';
import { isBlank, onlyValue, show, toAscii } from '../values';
import { foldWord, glossary, LANGUAGES, once } from '../words';
import { mainCountryOf } from './readings';

// What Intl does not know about countries.

/** ISO 3166's three-letter codes, with the two-letter code where that is not their start. */
const ALPHA_3 = `
  ABW:AW AFG AGO:AO AIA ALA:AX ALB AND:AD ARE:AE ARG ARM:AM ASM ATA:AQ ATF:TF ATG:AG AUS AUT:AT
  AZE BDI:BI BEL BEN:BJ BES:BQ BFA BGD:BD BGR BHR BHS:BS BIH:BA BLM BLR:BY BLZ:BZ BMU BOL BRA
  BRB:BB BRN:BN BTN BVT BWA CAF:CF CAN CCK CHE CHL:CL CHN:CN CIV CMR COD:CD COG:CG COK:CK COL
  COM:KM CPV:CV CRI CUB CUW:CW CXR CYM:KY CYP CZE DEU DJI DMA DNK:DK DOM DZA ECU EGY ERI ESH:EH
  ESP EST:EE ETH FIN FJI FLK:FK FRA FRO:FO FSM:FM GAB GBR GEO GGY GHA GIB GIN:GN GLP:GP GMB GNB:GW
  GNQ:GQ GRC GRD:GD GRL:GL GTM GUF:GF GUM GUY:GY HKG HMD HND HRV HTI HUN IDN IMN IND IOT IRL:IE
  IRN IRQ:IQ ISL ISR:IL ITA JAM:JM JEY JOR JPN KAZ:KZ KEN KGZ KHM KIR KNA KOR:KR KWT LAO LBN
  LBR:LR LBY:LY LCA LIE LKA LSO LTU LUX LVA MAC:MO MAF:MF MAR MCO MDA MDG:MG MDV:MV MEX:MX MHL MKD
  MLI MLT:MT MMR MNE:ME MNG MNP:MP MOZ:MZ MRT MSR MTQ:MQ MUS MWI MYS MYT:YT NAM NCL NER NFK NGA
  NIC NIU:NU NLD NOR NPL NRU NZL OMN PAK:PK PAN PCN:PN PER PHL PLW:PW PNG:PG POL:PL PRI PRK:KP
  PRT:PT PRY:PY PSE PYF:PF QAT REU ROU RUS RWA SAU SDN SEN:SN SGP SGS:GS SHN SJM SLB:SB SLE SLV:SV
  SMR SOM SPM:PM SRB:RS SSD STP SUR:SR SVK:SK SVN:SI SWE:SE SWZ:SZ SXM SYC:SC SYR TCA TCD:TD TGO
  THA TJK TKL TKM:TM TLS TON TTO TUN:TN TUR:TR TUV:TV TWN TZA UGA UKR:UA UMI URY:UY USA UZB VAT
  VCT VEN VGB VIR VNM VUT WLF:WF WSM YEM ZAF ZMB ZWE XKX`;

/** English names in common use. A name under two countries is refused as either. */
const OTHER_NAMES = {
  AE: 'UAE',
  BN: 'Brunei Darussalam',
  CD: 'Congo|Democratic Republic of the Congo|DR Congo|DRC',
  CG: 'Congo|Republic of the Congo',
  CI: 'Ivory Coast',
  CN: "People's Republic of China|Mainland China",
  CV: 'Cabo Verde',
  CZ: 'Czech Republic',
  GB: 'Great Britain|Britain|England|Scotland|Wales|Northern Ireland',
  IE: 'Republic of Ireland',
  KP: 'Korea',
  KR: 'Korea|Republic of Korea|Korea, Republic of|Korea, South',
  MM: 'Myanmar|Burma',
  MO: 'Macau',
  NL: 'Holland',
  RU: 'Russian Federation',
  SA: 'KSA',
  SZ: 'Swaziland',
  TL: 'East Timor',
  TR: 'Turkey',
  US: 'United States of America',
};

type Named = [name: string, country: string];

const plainName = (name: string): string =>
  toAscii(name)
    .replace(/^the |,? \(?the\)?$/i, '')
    .replace(/&/g, 'and')
    .replace(/\bst\b/i, 'Saint');

function namesIn(language: string): Named[] {
  return (['long', 'short'] as const).flatMap((style) => {
    const names = new Intl.DisplayNames(language, { type: 'region', style, fallback: 'none' });
    return getCountries().map((id): Named => [plainName(names.of(id) ?? ''), id]);
  });
}

const english = once(() =>
  glossary([
    ...namesIn('en'),
    ...ALPHA_3.trim()
      .split(/\s+/)
      .map((code): Named => [code.slice(0, 3), code.slice(4) || code.slice(0, 2)]),
    ...Object.entries(OTHER_NAMES).flatMap(([id, names]) =>
      names.split('|').map((name): Named => [name, id]),
    ),
  ]),
);
// Two letters are a code in every language: "VS" and "SU" are not guessed at.
const foreign = once(() =>
  glossary(LANGUAGES.flatMap(namesIn).filter(([name]) => !/^[a-z]{2}$/.test(foldWord(name)))),
);

function countriesNamed(text: string): string[] {
  const [, plus, digits] = /^\(?(\+ ?|00)?(\d{1,3})\)?$/.exec(text) ?? [];
  if (digits) {
    // Without a plus, 36 is Hungary's calling code and Australia's number in ISO 3166.
    const numbered = plus ? undefined : new Intl.Locale(`und-${digits.padStart(3, '0')}`).region;
    return [...new Set([mainCountryOf(digits), numbered])].filter((id) => id !== undefined);
  }
  const [, name, code] = /^(\D+?) ?\(?\+(\d{1,3})\)?$/.exec(text) ?? [];
  const word = foldWord(plainName(name ?? text));
  const named =
    name && isSupportedCountry(name) ? [name] : (english().get(word) ?? foreign().get(word) ?? []);
  return named.filter(
    (id) => !code || (isSupportedCountry(id) && getCountryCallingCode(id) === code),
  );
}

/** A country by its code of two or three letters, its calling code, or its name. */
export function readCountry(given: unknown, field = 'Default Country'): CountryCode | undefined {
  const value = onlyValue(given);
  if (isBlank(value)) return undefined;
  const text = typeof value === 'string' || typeof value === 'number' ? toAscii(String(value)) : '';
  const code = text.toUpperCase();
  if (isSupportedCountry(code)) return code;
  const found = countriesNamed(text.slice(0, 100)).filter((id) => isSupportedCountry(id));
  if (found.length === 1) return found[0];
  const problem = found.length > 1 ? `could be ${found.join(' or ')}` : 'is not a country';
  throw new InputError(field, `${show(value)} ${problem}. Use two letters, such as AU, SG or US.`);
}

/** For dropdowns: "Australia (+61)". */
export function countryChoices(): { id: string; label: string }[] {
  const names = new Intl.DisplayNames('en', { type: 'region' });
  return getCountries()
    .map((id) => ({ id, label: `${names.of(id) ?? id} (+${getCountryCallingCode(id)})` }))
    .sort((a, b) => a.label.localeCompare(b.label, 'en'));
}
