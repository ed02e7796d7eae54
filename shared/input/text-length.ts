export type Encoding = 'GSM-7' | 'UCS-2';

export interface TextMeasure {
  encoding: Encoding;
  segments: number;
  /** The characters that force UCS-2, each once. */
  unicodeCharacters: string[];
}

/** 3GPP TS 23.038: the default alphabet, and its extension, whose characters take two places. */
const GSM_BASIC = '\\n\\r -Z_a-z¡£¤¥§¿ÄÅÆÇÉÑÖØÜßàäåæèéìñòöøùüΓΔΘΛΞΠΣΦΨΩ';
const GSM_EXTENDED = '\\f\\[\\\\\\]^{|}~€';
const OUTSIDE_GSM = new RegExp(`[^${GSM_BASIC}${GSM_EXTENDED}]`);
const TAKES_TWO = new RegExp(`[${GSM_EXTENDED}]`);

const CAPACITY = { 'GSM-7': { alone: 160, joined: 153 }, 'UCS-2': { alone: 70, joined: 67 } };

const segmenter = new Intl.Segmenter('en', { granularity: 'grapheme' });

export const fitsGsm = (text: string): boolean => !OUTSIDE_GSM.test(text);

/** The segmenter copies its whole input for each character, so it gets a piece at a time. */
const PIECE_LENGTH = 500;

function graphemes(text: string): string[] {
  const found: string[] = [];
  for (let start = 0; start < text.length;) {
    const end = start + PIECE_LENGTH;
    const piece = Array.from(segmenter.segment(text.slice(start, end)), ({ segment }) => segment);
    // The cut may have split a character, and half of one can look like two.
    const whole = end < text.length && piece.length > 2 ? piece.slice(0, -2) : piece;
    found.push(...whole);
    start += whole.join('').length;
  }
  return found.flatMap((character) => (character === '\r\n' ? ['\r', '\n'] : character));
}

/** A character is never split between two segments. */
function countSegments(sizes: number[], encoding: Encoding): number {
  const { alone, joined } = CAPACITY[encoding];
  if (sizes.reduce((sum, size) => sum + size, 0) <= alone) return 1;
  let segments = 1;
  let used = 0;
  for (const size of sizes) {
    if (used > 0 && used + size > joined) [segments, used] = [segments + 1, 0];
    // Only a pile of combining marks outgrows a whole segment.
    for (used += size; used > joined; used -= joined) segments++;
  }
  return segments;
}

/** How a text is encoded and billed, before anything that the service adds. */
export function measureText(text: string): TextMeasure {
  const value = String(text);
  if (fitsGsm(value)) {
    const isShort = value.length <= CAPACITY['GSM-7'].alone / 2;
    const sizes = isShort
      ? []
      : Array.from(value, (character) => (TAKES_TWO.test(character) ? 2 : 1));
    return { encoding: 'GSM-7', segments: countSegments(sizes, 'GSM-7'), unicodeCharacters: [] };
  }
  const characters = graphemes(value);
  return {
    encoding: 'UCS-2',
    segments: countSegments(
      characters.map(({ length }) => length),
      'UCS-2',
    ),
    unicodeCharacters: [...new Set(characters)].filter((character) => !fitsGsm(character)),
  };
}
