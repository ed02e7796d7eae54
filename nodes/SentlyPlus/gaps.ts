// n8n shows an empty field as nothing, so only the expression can tell where one stood.

import { randomUUID } from 'node:crypto';
import type { IExecuteFunctions } from 'n8n-workflow';
import { type Gap, isBlank, TextWithGaps } from '../../shared/hosted';
import { namesReadIn, type Reader, readerOf } from './expressions';

/** No value holds this, so it can mark where each part of a text begins and ends. */
const MARK = `\uFDD0${randomUUID()}`;

const PART = /(?<!\\)(\{\{.*?\}\})(?!\})/s;

interface Shown {
  field: string;
  /** The field alone, if the part computes with it. A sum makes 0 of an empty field. */
  source?: string;
}

/**
 * Reads an expression that has words around its `{{ }}`, and notes those that come through empty. It
 * is evaluated once, with marks around each part that `shownBy` has a field for.
 */
export function gapReader(
  context: IExecuteFunctions,
  raw: string,
  shownBy: (part: string) => Shown | undefined,
): Reader {
  const pieces = raw.slice(1).split(PART);
  const counted: (Omit<Gap, 'at'> & { readSource?: Reader })[] = [];
  let typedBefore = '';
  const marked = pieces.map((piece, index) => {
    if (index % 2 === 0) typedBefore += piece;
    const shown = index % 2 === 1 && `=${piece}` !== raw && shownBy(piece);
    if (!shown) return piece;
    const readSource = shown.source ? readerOf(context, `={{ ${shown.source} }}`) : undefined;
    counted.push({ field: shown.field, typedBefore, readSource });
    return MARK + piece + MARK;
  });
  const read = readerOf(context, `=${marked.join('')}`);
  if (counted.length === 0) return read;
  return (index) => {
    const gaps: Gap[] = [];
    let text = '';
    for (const [place, value] of String(read(index)).split(MARK).entries()) {
      const part = place % 2 === 1 && counted[(place - 1) / 2];
      if (part && (isBlank(value) || (part.readSource && isBlank(part.readSource(index)))))
        gaps.push({ field: part.field, typedBefore: part.typedBefore, at: text.length });
      else text += value;
    }
    return gaps.length > 0 && !isBlank(text) ? new TextWithGaps(text, gaps) : text;
  };
}

/** `a ? b : c`, `a || b` and the like say themselves what an empty field gives. */
const CONDITION = /\?(?!\.)|\|\||&&|\$if|[iI]fEmpty|\.filter\(|\.is(?:Not)?Empty\(|[=!]==?/;

/** A field of the input or of an earlier step, as dragging writes it. Other ways to a step have no start. */
const FIELD =
  /(\$|\$(?:input|\((?:'[^']*'|"[^"]*")\))\.(?:item|first\(\)|last\(\))\.)?\bjson((?:\??\.[\p{L}_$][\p{L}\d_$]*(?![\p{L}\d_$(])|(?:\?\.)?\[(?:\d+|'[^']*'|"[^"]*")\])+)/gu;

/** The field of any step that one `{{ }}` shows, unless it has a condition of its own. */
export function fieldShownBy(part: string): Shown | undefined {
  const [[whole, start, path] = [], ...others] = part.matchAll(FIELD);
  if (!path || CONDITION.test(part.replace(/'[^']*'|"[^"]*"/g, ''))) return undefined;
  const isComputed = start && others.length === 0 && part.slice(2, -2).trim() !== whole;
  return {
    field: namesReadIn(`{{json${path}}}`).join('.'),
    source: isComputed ? whole : undefined,
  };
}
