import { whyMisdecoded } from './wrong-encoding';

/** Excel's, LibreOffice's and Google Sheets' error values. By name, as "#SALE!" is a hashtag. */
const EXCLAIMED = `REF VALUE NUM NULL ERROR SPILL CALC FIELD BLOCKED CONNECT BUSY UNKNOWN PYTHON
  BEZUG WERT ZAHL ÜBERLAUF KALK FEHLER VALEUR NOMBRE NUL EPARS PROPAGATION ERREUR VALOR NÚM NULO
  DESBORDAMIENTO DESPEJAR ERRO RIF VALORE NULLO ESPANSIONE ERRORE VERW WAARDE GETAL LEEG OVERLOPEN
  ADR ARG LICZBA ZERO PUSTE ROZLANIE ODKAZ HODNOTA ČÍSLO NEPLATNÝ DĚLENÍ_NULOU DELENIE_NULOU ССЫЛКА
  ЗНАЧ ЧИСЛО ПУСТО ПЕРЕНОС ОШИБКА BAŞV DEĞER SAYI BOŞ TAŞMA SAKNAS REFERENS VÄRDEFEL OGILTIGT SKÄRNING
  VERDI REFERENCE VÆRDI NUMMER PUUTTUU VIITTAUS ARVO LUKU TYHJÄ HIV ÉRTÉK SZÁM NULLA ZÉRÓOSZTÓ ΑΝΑΦ
  ΤΙΜΗ ΑΡΙΘ ΚΕΝΟ SKLIC VREDN ŠTEV NIČ VRIJ VRIJEDNOST BROJ VIIDE VÄÄRTUS`;
const ASKED =
  'NAME NOM NOMBRE NOME NAAM NAZWA NÁZEV NÁZOV ИМЯ AD NAMN NAVN NIMI NÉV ΟΝΟΜΑ IME NAZIV';
const BARE = `N/A NV N/V N/D N/B I/T Н/Д Δ/Υ YOK HIÁNYZIK NENÍ_K_DISPOZICI NEDOSTUPNÝ NEDOSTUPNÉ
  GETTING_DATA`;

const anyOf = (words: string): string => `(?:${words.split(/\s+/).join('|')})`;
const ERROR_VALUE =
  `#(?:¡?(?:${anyOf(EXCLAIMED)}|\\p{Lu}+/0)!|¿?${anyOf(ASKED)}\\?|` +
  `${anyOf(BARE)}(?![\\p{Lu}\\p{Ll}\\d_]|-[\\p{Lu}\\d])!?)`;
const ERROR_IN_TEXT = new RegExp(ERROR_VALUE, 'u');
/** A column too narrow for its value exports as hashes. */
const ERROR_CELL = new RegExp(`^(?:${ERROR_VALUE}|#ERROR|Err:5\\d\\d|#{5,})$`, 'iu');

const NO_VALUE = /^(?:(?:undefined|null|NaN)[\s,]*)+$|\[object Object\]/;
/** No cell holds just these, though an alert might. */
const UNFILLED_CELL =
  /^(?:=?\{\{\s*(?:\$|\d+__)[^{}]*\}\}|Invalid Date(?:Time)?|\[undefined\]|\[Object: .*\])$/s;

const FAILED_MAPPING = 'comes from a mapped field that holds no text. Check the mapping.';
const FIX_FORMULA = 'Fix the formula that gives it.';

/** Why a text is not fit to send. It reads on from the value: `"Hi #N/A" ${why}`. */
export function whyUnsendable(text: string): string | undefined {
  const whole = text.trim();
  if (ERROR_CELL.test(whole))
    return `is a sheet's error value: the cell holds no text. ${FIX_FORMULA}`;
  const error = ERROR_IN_TEXT.exec(whole)?.[0];
  if (error) return `holds ${error}, a sheet's error value. ${FIX_FORMULA}`;
  return NO_VALUE.test(whole) ? FAILED_MAPPING : whyMisdecoded(text);
}

/** Why a cell's text is not what anyone wrote. It reads on from the value: `"#N/A" ${why}`. */
export function whyBroken(text: string): string | undefined {
  return UNFILLED_CELL.test(text.trim()) ? FAILED_MAPPING : whyUnsendable(text);
}
