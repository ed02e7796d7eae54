// Beside the English: what sheets write for TRUE and FALSE in other languages, and forms for yes and no.
const ON = `true t yes y on 1 1.0 checked ticked enabled ✓ ✔ ☑ ✅ wahr vrai verdadero verdadeiro vero
  waar prawda pravda sant sann sand tosi igaz doğru истина ja oui sí si sì sim tak evet ya да はい 是`;
const OFF = `false f no n off 0 0.0 unchecked unticked disabled ☐ falsch faux falso onwaar fałsz
  nepravda falskt usann falsk epätosi hamis yanlış ложь nein nee nej nei non não nao nie hayır tidak
  нет いいえ 否`;

// By upper case, where Turkish ı and i meet.
const meaning = (words: string, isOn: boolean): [string, boolean][] =>
  words.split(/\s+/).map((word) => [word.toUpperCase(), isOn]);

const WORDS = new Map([...meaning(ON, true), ...meaning(OFF, false)]);

export const switchMeant = (word: string): boolean | undefined => WORDS.get(word.toUpperCase());
