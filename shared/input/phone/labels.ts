import { setOf, withoutAccents } from '../words';

/** `unfit` is a line that takes no texts, or another person's. */
export type LabelKind = 'phone' | 'unfit';

const MOBILE = setOf(`m c mob mobile mobilephone cell cellphone cellular iphone hp handphone sms
  text whatsapp wa mobil mobilnummer mobiltelefon handy handynummer natel portable port cellulaire
  gsm móvil cel celular telemóvel cellulare mobiel mobilní komórka kom matkapuhelin cep ponsel моб
  мобильный сотовый κινητό 携帯 携帯電話 手机 手機 휴대폰 휴대전화 جوال موبايل נייד`);
const PHONE = setOf(`p t h w ph tel phone telephone number no nr num contact call callto home work
  office business main primary personal private direct other telefon telefonnummer teléfono
  telefone telefoon tlf número privat тел телефон 電話 电话 전화 هاتف`);
const UNFIT =
  setOf(`f fax telefax facsimile faks télécopie télécopieur факс ファックス 传真 傳真 팩스
  homefax workfax otherfax pager landline festnetz fixe fijo fixo fisso assistant spouse wife
  husband partner parent mother father emergency old former invalid wrong`);

const split = (label: string): string[] =>
  withoutAccents(label.toLowerCase()).match(/[\p{L}\p{M}]+/gu) ?? [];

export const saysMobile = (label: string): boolean => split(label).some((word) => MOBILE.has(word));

/** What a label says of its number. Undefined if it has a word that might mean anything. */
export function labelKind(label: string): LabelKind | undefined {
  const words = split(label);
  // "Mobile No." names a number, and "no SMS" forbids it.
  const isDenied = words.slice(0, -1).includes('no');
  if (isDenied || words.some((word) => UNFIT.has(word))) return 'unfit';
  return words.every((word) => MOBILE.has(word) || PHONE.has(word)) ? 'phone' : undefined;
}

/** One letter against the digits is a slip of the finger, as in "O491". */
const BEFORE = /^(?!\p{L}\d)[([]?\p{L}[\p{L}\p{M} ./-]*[)\]]?[ :=#]*(?:\/\/)?(?=[+(\d])/u;
const AFTER = /(?<=[\d)])(?!\p{L}$)[ ,;-]*[([]?\p{L}[\p{L}\p{M} ./-]*[)\]]?$/u;

/** Parts "Mobile: 0491 570 006" or "0491 570 006 (mobile)" into the number and its words. */
export function withoutLabel(text: string): { bare: string; label: string } {
  const before = BEFORE.exec(text)?.[0] ?? '';
  const rest = text.slice(before.length);
  const after = AFTER.exec(rest)?.[0] ?? '';
  return {
    bare: rest.slice(0, rest.length - after.length),
    label: split(`${before} ${after}`).join(' '),
  };
}
