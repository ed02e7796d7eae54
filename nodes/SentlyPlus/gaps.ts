// n8n shows an empty field as nothing, so only the expression can tell where one stood.

import { randomUUID } from 'node:crypto';
import type { IExecuteFunctions } from 'n8n-workflow';
import { type Gap, isBlank, TextWithGaps } from '../../shared/hosted';
import { type Reader, readerOf } from './expressions';

/** No value holds this, so it can mark where each part of a text begins and ends. */
const MARK = `\uFDD0${randomUUID()}`;

const PART = /(?<!\\)(\{\{.*?\}\})(?!\})/s;

interface Shown {
  /** What to call the part if it is empty. */
  field: string;
  /** The fields that it computes with. A sum makes 0 of an empty one, and shows no gap. */
  sources?: { field: string; code: string }[];
}

/**
 * Reads an expression, and notes each `{{ }}` that comes through empty. It is evaluated once, with
 * marks around each part that `shownBy` has a field for.
 */
export function gapReader(
  context: IExecuteFunctions,
  raw: string,
  shownBy: (part: string) => Shown | undefined,
): Reader {
  const counted: {
    typedBefore: string;
    emptyIn(value: string, index: number): string | undefined;
  }[] = [];
  let typedBefore = '';
  const marked = raw
    .slice(1)
    .split(PART)
    .map((piece, place) => {
      if (place % 2 === 0) typedBefore += piece;
      const { field, sources = [] } = (place % 2 === 1 && shownBy(piece)) || {};
      // A message that is one field is simply empty.
      if (!field || (`=${piece}` === raw && sources.length === 0)) return piece;
      const readers = sources.map(({ code }) => readerOf(context, `={{ ${code} }}`));
      const emptyIn = (value: string, index: number): string | undefined =>
        sources[readers.findIndex((read) => isBlank(read(index)))]?.field ??
        (isBlank(value) ? field : undefined);
      counted.push({ typedBefore, emptyIn });
      return MARK + piece + MARK;
    });
  const read = readerOf(context, `=${marked.join('')}`);
  if (counted.length === 0) return read;
  return (index) => {
    const gaps: Gap[] = [];
    let text = '';
    for (const [place, value] of String(read(index)).split(MARK).entries()) {
      const part = place % 2 === 1 ? counted[(place - 1) / 2] : undefined;
      const field = part?.emptyIn(value, index);
      // Words that were built around an empty field still tell an alert's reader something. A figure would be false.
      text += !field ? value : /\p{L}/u.test(value) ? value.trim() : '';
      if (part && field) gaps.push({ field, typedBefore: part.typedBefore, at: text.length });
    }
    return gaps.length > 0 && !isBlank(text) ? new TextWithGaps(text, gaps) : text;
  };
}

const QUOTED = String.raw`(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")`;

/** A field of the input or of an earlier step, as dragging writes it. */
const FIELD = new RegExp(
  String.raw`\$(?:(?:input|\(${QUOTED}\))\.(?:item|first\(\)|last\(\))\.)?json((?:\??\.[\p{L}_$][\p{L}\d_$]*(?![\p{L}\d_$(])|(?:\?\.)?\[(?:\d+|${QUOTED})\])+)`,
  'gu',
);

/** These hold no condition on what the part shows: a text, and the search for one entry. */
const NO_CONDITION = new RegExp(
  String.raw`${QUOTED}|\.(?:find|filter(?=\((?:[^()]|\([^()]*\))*\)(?:\[0\]|\.first\()))\((?:[^()]|\([^()]*\))*\)`,
  'g',
);

/** `a ? b : c`, `a || b` and the like say themselves what an empty field gives. */
const CONDITION = /\?(?!\.)|\|\||&&|\$if|\bif ?\(|(?:[iI]f|is|isNot)Empty|\.(?:filter|compact)\(/;

/** `['What\'s new?']` is called as the form calls it. */
const nameOf = (path: string): string =>
  [...path.matchAll(new RegExp(String.raw`${QUOTED}|[\p{L}_$][\p{L}\d_$]*`, 'gu'))]
    .map(([name]) => (/^['"]/.test(name) ? name.slice(1, -1).replace(/\\(.)/g, '$1') : name))
    .join('.');

/** What one `{{ }}` shows of any step's data, unless it has a condition of its own. */
export function fieldShownBy(part: string): Shown | undefined {
  const code = part.slice(2, -2).trim();
  const bare = code.replace(NO_CONDITION, '');
  if (!bare.includes('$') || CONDITION.test(bare)) return undefined;
  const sources = [...code.matchAll(FIELD)].map(([whole, path = '']) => ({
    field: nameOf(path),
    code: whole,
  }));
  return sources[0]?.code === code ? { field: sources[0].field } : { field: code, sources };
}
