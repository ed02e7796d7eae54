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
export function whyMisdecoded(text: string): string | undefined {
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
