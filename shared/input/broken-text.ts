/** The bytes 80 to BF, which go on a UTF-8 character, as Windows-1252 and Latin-1 show them. */
const NEXT = '[\\u0080-\\u00BF€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]';
const UTF8_RUN = new RegExp(`(?:[Â-ß]${NEXT}|[à-ï]${NEXT}{2}|[ð-ô]${NEXT}{3})+`, 'g');
/** Those of them that follow an accented letter in sound text: „Spaß“, « café », Tomáš’s, NESCAFÉ®. */
const ORDINARY = /^[Â-ô\u00A0\u00AD«»‘’“”…–—®™°²³·šžŠŽ]+$/;

function isMisread(run: string, before: string, after: string): boolean {
  if (!/^[ÂÃÄÅÆÈ]/.test(run)) return run.length > 2 && !ORDINARY.test(run);
  // These lead accented Latin letters, unless they end a word in capitals: “IRMÃ”, HYVÄ…
  return !(ORDINARY.test(run) && /\p{Lu}/u.test(before) && !/\p{L}/u.test(after));
}

function isUtf8As1252(text: string): boolean {
  return [...text.matchAll(UTF8_RUN)].some(({ 0: run, index }) =>
    isMisread(run, text.charAt(index - 1), text.charAt(index + run.length)),
  );
}

/** What UTF-8's commonest characters turn into in other encodings. */
const UTF8_AS: [encoding: string, sign: RegExp][] = [
  [
    'Windows-1251',
    /(?:[РС][\u00A0-\u00BBЁ-Џё-џҐґ‚„…†‡€‰‹›‘’“”•–—™№]){2}(?<![»”…].[»”…])|[a-z]Г[\u00A0-\u00BBЁ-Џё-џ]|вЂ[™њќ“”¦]/,
  ],
  ['Windows-1250', /Ă[©«¤¶Ľˇ§¨±‰–ź]|Ĺ[‚›™ˇľĽ„]|[a-z]Ă[\u00ADł]/],
  ['Mac Roman', /[A-Za-z]√[©´º∂§±°≠≥∫ß£®™•∏ÆØ¥†¢üâñú]|√[âñúÖÅÑò][a-z]|‚Ä[ôúùìî¶]/],
  ['a DOS code page', /[A-Za-z]├[⌐®½╝╢Â▒íñ│║ºúƒ]|ΓÇ[Öô£¥]|ÔÇ[Öô£Ø]/],
];

/** Why a text looks decoded in an encoding that it was not written in, if it does. */
function whyMisdecoded(text: string): string | undefined {
  if (/^[\t\n\r -~]*$/.test(text)) return undefined;
  if (/^(?:ÿþ|þÿ)|\0[^\0]\0/.test(text))
    return 'is UTF-16 that was read in another encoding. Save the file as UTF-8, or read it as UTF-16.';
  const misreadAs = isUtf8As1252(text)
    ? 'Windows-1252'
    : UTF8_AS.find(([, sign]) => sign.test(text))?.[0];
  if (misreadAs)
    return `is UTF-8 that was read as ${misreadAs}, the wrong encoding. Read the file as UTF-8.`;
  if (text.includes('\uFFFD'))
    return 'has lost a character: a file in another encoding, such as Windows-1252, was read as UTF-8. Save the file as UTF-8.';
  if (/[\u0080-\u0084\u0086-\u009F]/.test(text))
    return 'is Windows-1252 that was read as Latin-1, the wrong encoding. Save and read the file as UTF-8.';
  return undefined;
}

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
