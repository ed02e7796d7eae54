// What is odd about a text's finished words. Each sign has to stay quiet on ordinary texts.

import type { Doubt, Finding } from '../errors/findings';
import { isRecord, parseJson } from '../model/json';
import { plainCharacters } from './lookalikes';
import { fitsGsm, measureText } from './text-length';
import { plural, show } from './values';

const FIELD = 'Message';

const SLIPS: [sign: RegExp, cause: string][] = [
  [
    /\b(?:undefined|null(?! and void)|NaN|Invalid Date(?:Time)?)\b|\[Object: /,
    'a mapped field that held no value',
  ],
  [
    /\d{4}-\d\d-\d\dT\d\d:\d\d[\d:.]*(?:Z|[+-][\d:]+)?|\d\d:\d\d:\d\d GMT[+-]\d{4}/,
    "a computer's time stamp, which is hard to read and may be in another time zone",
  ],
  [/(?<![\d.])\d{1,20}\.\d{0,4}(?:0{8}|9{8})\d{0,8}[1-9]\b/, 'a sum that was not rounded'],
  [
    /\{\{[^{}]{1,200}\}\}|\$\{[^{}]{1,200}\}|\{!?[a-z][\w .=]{1,40}\}|<<[\w .]{1,40}>>|[[%<][\w ]{0,20}name[\]%>]|\[(?:insert [\w ]{1,30}|(?:[\w' ]{1,30} )?(?:link|url|date|time|number|address|amount)(?: here)?)\](?!\()|(?<![\w.])@(?:contact|fields|results|globals)\.[\w.]{2,40}/i,
    'a placeholder that was not filled',
  ],
  [
    /&(?:amp|lt|gt|quot|apos|nbsp|[lr][sd]quo|[mn]dash|hellip|euro|pound|szlig|[a-z](?:acute|grave|uml|tilde|circ|cedil)|#\d+|#x[\da-f]+);|<\/?(?:br|p|b|i|a|div|span|strong|em)(?: [^<>]{0,200})?\/?>/i,
    'HTML, which a phone shows as it is',
  ],
  [
    /【[^】]{0,40}†[^】]{0,80}】|\[oaicite:\d+\]|\bciteturn\d\w*/,
    "an AI model's mark for its source",
  ],
  [
    // Not in a file's path or a web address.
    /\\n(?<!\b[A-Za-z]:\\\S{1,200}|\\\\\w\S{1,200})|%0[aAdD](?<!:\/\/\S{0,500})/,
    'a line break that was written as code',
  ],
  [
    // Bold, struck or code text, a link, a heading and a code block; not a masked "**** 1234".
    /(?<![*\w|])(\*{2,3}|__|~~|`)(?![\s*_~`|])[^\n]{1,200}?(?<![\s*_~`|])\1(?![*\w])|\[[^[\]\n]{1,200}\]\((?:https?:|www\.|tel:|mailto:)[^\s)]{1,500}\)|^#{1,6} \p{L}.{0,30}|```|^'''/mu,
    'Markdown, whose marks a phone shows as they are',
  ],
];

/** The finished words are all that is known of a text that an earlier step has built. */
const SIGNS_OF_GAPS: typeof SLIPS = [
  [
    /^(?:Hi|Hello|Hey|Dear|Hallo|Hola|Olá|Ciao|Bonjour) +,|^(?:Hi|Hello|Hey|Dear) +[!.](?!\.)/,
    'a name that came through empty',
  ],
  [
    // People do leave a space after a link.
    /(?<![\p{L}\d./@-])\p{L}{1,20}:? +[.,](?! \.)(?=\s|$)/u,
    'a gap, where a field was empty',
  ],
];

/** What looks like a slip in a text that is sent all the same, as an alert may say such things. */
export function messageWarning(text: string, areGapsKnown = false): string | null {
  for (const [sign, cause] of areGapsKnown ? SLIPS : [...SLIPS, ...SIGNS_OF_GAPS]) {
    const slip = sign.exec(text)?.[0];
    if (slip) return `The text holds ${show(slip)}, and is left unchanged. It looks like ${cause}.`;
  }
  return null;
}

/** A code block's marks may have been replaced as look-alikes. */
function isData(text: string): boolean {
  const bare = text
    .trim()
    .replace(/^[`']{3}\w*\s*|[`']{3}$/g, '')
    .trim();
  return /^[[{]/.test(bare) && [parseJson(bare)].flat().some(isRecord);
}

/** What JavaScript and Luxon print for a date that they could not read. */
export const INVALID_DATE = /\bInvalid Date(?:Time)?\b/;

/** Words that no builder means to send. The policy says which steps refuse them. */
export function doubtsAboutWords(text: string): Doubt[] {
  const date = INVALID_DATE.exec(text)?.[0];
  const expression = /\{\{\s*(?:\$(?:[a-z]|\()|\d+__)[^{}]{0,200}\}\}/i.exec(text)?.[0];
  const stopped = /\bAgent stopped due to (?:max iterations|iteration limit)/i.exec(text)?.[0];
  const found: [Doubt['check'], string | false | undefined][] = [
    [
      'bad_message.invalidDate',
      date &&
        `this holds "${date}", where a date could not be read. Check the date that is mapped into it.`,
    ],
    [
      'bad_message.typedExpression',
      expression &&
        `${show(expression)} was not filled in. In n8n, switch the field from Fixed to Expression. In Zapier, map the field again.`,
    ],
    [
      'bad_message.noAnswer',
      stopped &&
        `${show(stopped)} is what an AI agent says when it has found no answer. Give it more iterations, or an easier task.`,
    ],
    [
      'bad_message.noAnswer',
      isData(text) &&
        `${show(text)} is data in JSON, and no text to read. Map the field in it that holds the words.`,
    ],
  ];
  return found.flatMap(([check, message]) => (message ? { check, field: FIELD, message } : []));
}

const CHARACTERS_SHOWN = 10;

/** With more of its letters outside GSM-7 than this, the language needs them. */
const OWN_LETTERS = { count: 3, share: 0.05 };

/** Says what a few characters cost, if they add a segment. `replaces`: look-alikes would go by themselves. */
export function costOfCharacters(text: string, replaces: boolean): Finding | undefined {
  if (fitsGsm(text)) return undefined;
  const letters = text.match(/\p{L}/gu) ?? [];
  const foreign = letters.filter((letter) => !fitsGsm(letter)).length;
  if (foreign > Math.max(OWN_LETTERS.count, OWN_LETTERS.share * letters.length)) return undefined;
  const plain = replaces ? plainCharacters(text) : text;
  const { unicodeCharacters: causes } = measureText(plain);
  const without = causes
    .toSorted((a, b) => b.length - a.length)
    .reduce((left, cause) => left.replaceAll(cause, /\p{L}/u.test(cause) ? 'x' : ''), plain);
  const costs = measureText(text).segments;
  const least = measureText(without).segments;
  if (costs <= least) return undefined;
  const nameOf = (cause: string): string =>
    /^[\s\p{C}]/u.test(cause)
      ? `U+${cause.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`
      : cause;
  const named = causes.slice(0, CHARACTERS_SHOWN).map(nameOf).join(' ');
  return {
    code: 'extra_segments',
    message: `This text takes ${plural(costs, 'segment')}, and each is billed. Without these characters it would take ${least}: ${named}`,
  };
}

/** "Reply YES", "text STOP" and the like, but not when that goes to a number of its own. */
const KEYWORD =
  /(?<!(?:not|n['’]t|never) )\b(?:[Rr]eply(?:ing)?|REPLY|[Rr]espond|[Aa]nswer|[Tt]e?xt(?:ing)?|[Ss]end)(?: back| us)?(?: with)?:? ["'“‘*]?(?:YES|NO|Y|N|C|OK|STOP|START|HELP|END|CONFIRM|CANCEL|[Yy]es|[Ss]top|\d(?=["'”’*]? (?:to|for|if) [a-z]))\b(?!["'”’*]? to \+?\d)/;

/** A request starts a clause. "We will reply" and "Reply from Kim" are none, and neither is a reply by another way. */
const REQUEST =
  /(?:^|[.!?,:;\n(\p{Pd}\p{So}] ?|\b(?:please|pls|just|simply|or|you can|feel free to) )(?:reply|respond|text (?:us |me )?back)\b(?! ?:| (?:from|rate|time|received|sent|needed|at|via|on|in|online|here:|by e-?mail|to (?!this|confirm|book|cancel|opt|us\b|me\b|let|re))| ?-to\b)/iu;

export const asksForReply = (text: string): string | undefined =>
  (KEYWORD.exec(text) ??
    REQUEST.exec(text) ??
    /\bSTOP to (?:opt|unsub|end|stop)\w*/.exec(text))?.[0].replace(/^\P{L}+/u, '');
