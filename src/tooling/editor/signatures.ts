import type { Span } from "../../core/errors/source.ts";
import { type Cursor, callAt } from "./cursor.ts";
import { describeCallee } from "./describe.ts";
import type { Help } from "./help.ts";
import { is, openBrackets, wordsOf } from "./tags.ts";

/** Its span is within the signature. */
export interface Parameter extends Span {
  /** `*` and `**` for those that take the rest. */
  readonly name: string;
}

export interface Signature extends Help {
  readonly parameters: readonly Parameter[];
  /** The parameter that the cursor's argument goes to, or -1. */
  readonly active: number;
}

export function signaturesAt(cursor: Cursor): Signature[] {
  const call = callAt(cursor);
  if (!call) return [];
  return describeCallee(cursor, call).map((help) => {
    const parameters = parametersIn(help.signature);
    const placeOf = (name: string): number => parameters.findIndex((parameter) => parameter.name === name);
    const { keyword, position } = call;
    const rest = placeOf(keyword === undefined ? "*" : "**");
    const own = keyword === undefined ? position : placeOf(keyword);
    const fits = parameters[own]?.name.startsWith("*") === false && (keyword !== undefined || rest < 0 || own < rest);
    return { ...help, parameters, active: fits ? own : rest };
  });
}

/** Of `name(a, b=1)`, or of Django's `name:a`. */
export function parametersIn(signature: string): Parameter[] {
  const words = wordsOf(signature);
  if (is(words[1], ":")) return words.slice(2).map(({ text, start, end }) => ({ name: text, start, end }));
  const [list] = openBrackets(words.slice(0, -1));
  return (list?.items ?? []).flatMap((first, place, items) => {
    const [word, closer] = [words[first], words[(items[place + 1] ?? words.length) - 1]];
    if (!word || !closer || word === closer) return [];
    return { name: word.text, start: word.start, end: signature.slice(0, closer.start).trimEnd().length };
  });
}
