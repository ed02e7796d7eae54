import { wordsOf } from '../../input/field-names';
import { setOf } from '../../input/words';

/** Words that say nothing about whose number it is, as in "Best number to reach you on". */
const AROUND_A_NUMBER =
  setOf(`you my a best preferred primary main personal value we can reach to on
  at for with incl including country area code international formatted e de di do`);

/** Best first. An `other` number, such as the one at work, is used only for want of a better one. */
export const NUMBER_KINDS = ['mobile', 'phone', 'other'] as const;
export type NumberKind = (typeof NUMBER_KINDS)[number];

const anyOf = (words: string): string => [...setOf(words)].join('|');

const MOBILE = anyOf(`mobile mobil mob cellular cellulare cellulaire celular cell handphone hp handy
  sms msisdn portable gsm móvil telemóvel mobiel natel мобильный 携帯 手机 手機 휴대폰`);
const PHONE = anyOf(`phones phone telephone telefono telefone telefoon telefon tel tlf contactnumber
  contactno whatsapp puhelin телефон 電話 电话 전화`);
const OTHER = anyOf(
  'home work business office other direct day daytime evening alternate secondary',
);
const NEUTRAL =
  anyOf(`numbers number nummer numero nomor num no nr 番号 号码 號碼 번호 номер contact
  customer client patient guest member`);

const OWN_NUMBER = new RegExp(`^(?:${MOBILE}|${PHONE}|${OTHER}|${NEUTRAL}){1,5}$`);

const [SAYS_MOBILE, SAYS_PHONE, SAYS_OTHER] = [RegExp(MOBILE), RegExp(PHONE), RegExp(OTHER)];

/** One unknown word is enough to doubt whose number it is, as in "Assistant Phone" or "Fax No.". */
export function numberKindOf(name: string): NumberKind | undefined {
  const plain = wordsOf(name)
    .filter((word) => !AROUND_A_NUMBER.has(word))
    .join('');
  if (!OWN_NUMBER.test(plain) || !(SAYS_MOBILE.test(plain) || SAYS_PHONE.test(plain)))
    return undefined;
  if (SAYS_OTHER.test(plain)) return 'other';
  return SAYS_MOBILE.test(plain) ? 'mobile' : 'phone';
}

const PHONE_WORD = new RegExp(`^(?:${MOBILE}|${PHONE}){1,2}(?:number|no)?$`);

/** Whether a name has to do with a phone, whoever's it is. */
export const mentionsPhone = (name: string): boolean =>
  wordsOf(name).some((word) => PHONE_WORD.test(word));

/** `billing` for `billing_phone`: the words that a flat record puts before one group's fields. */
export function prefixOf(numberName: string): string {
  const words = wordsOf(numberName);
  const end = words.findIndex((word) => PHONE_WORD.test(word));
  const prefix = words.slice(0, Math.max(end, 0));
  const isKindOfNumber = (word: string): boolean =>
    AROUND_A_NUMBER.has(word) || SAYS_OTHER.exec(word)?.[0] === word;
  return prefix.every(isKindOfNumber) ? '' : prefix.join(' ');
}

export const digitsIn = (name: string): string => name.replace(/\D/g, '');

/** The ending that a flat record gives to fields that belong together: `billing` in "Phone (Billing)", or the 2 of "Phone 2". */
export interface Suffix {
  words: string;
  digits: string;
}

export function suffixOf(numberName: string): Suffix | undefined {
  const all = wordsOf(numberName);
  const last = all.findLastIndex((word) => PHONE_WORD.test(word));
  if (last < 0) return undefined;
  const after = all.slice(last + 1);
  if (/^(number|no)$/.test(after[0] ?? '')) after.shift();
  const saysNothing = after.every((word) => AROUND_A_NUMBER.has(word));
  const words = saysNothing && !prefixOf(numberName) ? '' : after.join(' ');
  const digits = digitsIn(numberName);
  return words || digits ? { words, digits } : undefined;
}

/** `guest` for `guest_mobile`. Empty if the name does not say whose number it is. */
export const whoseNumber = (name: string): string =>
  /customer|client|patient|guest|member|contact(?!n|$)/.exec(wordsOf(name).join(''))?.[0] ?? '';
