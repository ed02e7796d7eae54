import fc from 'fast-check';
import { measureText } from 'sentlyplus-core';
import { SegmentedMessage } from 'sms-segments-calculator';

const letters = (count) => 'a'.repeat(count);

test.each([
  ['160 letters', letters(160), 'GSM-7', 1, []],
  ['161 letters', letters(161), 'GSM-7', 2, []],
  ['159 letters and €', `${letters(159)}€`, 'GSM-7', 2, []],
  ['a € that would straddle two segments', `${letters(152)}€${letters(152)}`, 'GSM-7', 3, []],
  ['99 letters and a curly quote', `${letters(99)}\u2019`, 'UCS-2', 2, ['\u2019']],
  ['35 emoji', '🍰'.repeat(35), 'UCS-2', 1, ['🍰']],
  ['36 emoji', '🍰'.repeat(36), 'UCS-2', 2, ['🍰']],
  ['a backtick', '`', 'UCS-2', 1, ['`']],
])('%s', (_name, text, encoding, segments, unicodeCharacters) => {
  expect(measureText(text)).toEqual({ encoding, segments, unicodeCharacters });
});

test("encoding and segments agree with Twilio's calculator", () => {
  const gsm = [...'ab Z9@£¥èΔÆ\n€[]{}^~|\\'];
  const texts = [gsm, [...gsm, ...'’ê漢ع', '🍰', '👍🏽', '🇦🇺', 'e\u0301']].map((alphabet) =>
    fc
      .array(fc.constantFrom(...alphabet), { minLength: 1, maxLength: 500, size: 'max' })
      .map((parts) => parts.join('')),
  );
  fc.assert(
    fc.property(fc.oneof(...texts), (text) => {
      const reference = new SegmentedMessage(text);
      expect(measureText(text)).toMatchObject({
        encoding: reference.encodingName,
        segments: reference.segmentsCount,
      });
    }),
    { seed: 160, numRuns: 400 },
  );
});

test.each(['👩‍👩‍👧', '🇦🇺', '👍🏽'])('a long text never splits %s', (emoji) => {
  for (let lead = 0; lead < 8; lead++)
    expect(measureText(letters(lead) + emoji.repeat(200)).unicodeCharacters).toEqual([emoji]);
});
