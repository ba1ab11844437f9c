// What templates call under contextual escaping. Precompiled ones import these by name, so add to them and change none.
import { fail } from "../../core/errors/errors.ts";
import { dictEntries } from "../../core/values/dict.ts";
import { EngineObject } from "../../core/values/engine-object.ts";
import { isMapping } from "../../core/values/kinds.ts";
import { Markup } from "../../core/values/markup.ts";
import { active, type Marking, renderState } from "../../core/values/render.ts";
import { DATA, escapeAt, JSON_TEXT, MIXED, type Origin } from "./escape.ts";
import { hasMarks, mark, resolve, strip } from "./marks.ts";
import { PAGE, type Spot } from "./spot.ts";

/** The marked text of each safe value that is known to hold data. */
const derived = /* @__PURE__ */ new WeakMap<object, string>();

/** The same for the output that this render has made a value of, by its text. */
function takenText(text: string): string | undefined {
  return (active.state?.get(derived) as Map<string, string> | undefined)?.get(text);
}

/** The safe text of each language has the methods of strings, without being a `String`. */
function isSafe(value: unknown): value is object {
  if (value instanceof String) return Object.getPrototypeOf(value) !== String.prototype;
  return value instanceof EngineObject && value.html !== undefined;
}

/** An origin of `null` is that of a value which is printed without escaping. */
function marked(value: unknown, html: string, origin: Origin | null = DATA): string {
  if (isSafe(value)) return derived.get(value) ?? takenText(html) ?? html;
  return origin === null ? html : mark(html, origin);
}

function take(text: string): string {
  if (!hasMarks(text)) return text;
  const [state, plain] = [renderState(), resolve(PAGE, text)];
  const taken = (state.get(derived) ?? new Map()) as Map<string, string>;
  state.set(derived, taken.set(plain, text));
  // Such text is often trimmed.
  const trimmed = text.trim();
  if (trimmed !== text && strip(trimmed) === strip(text).trim()) taken.set(plain.trim(), trimmed);
  return plain;
}

const MARKING: Marking = { print: marked, take };

/** After output that has ended in a script, a style or an address, no template knows its place. */
const LOST: Marking = {
  print: (value, html, origin) => (hasMarks(marked(value, html, origin as Origin)) ? failLost() : html),
  take: (text) => text,
};

function failLost(): never {
  return fail("a macro, block or included template before this value opens a script, style or address; close it there");
}

export function escapingState(): object {
  return active.escaping;
}

/** Prints where autoescaping is enough. */
export function printInText(value: unknown, html: string, origin: Origin | null): string {
  const { marking } = active.escaping;
  return marking === undefined ? html : marking.print(value, html, origin);
}

/** Prints between the quotes of an attribute that holds mere text. */
export function printInQuotes(value: unknown, html: string, origin: Origin | null, spot: Spot): string {
  return typeof value !== "object" && active.escaping.marking === undefined ? html : printAt(value, html, origin, spot);
}

export function printAt(value: unknown, html: string, origin: Origin | null, spot: Spot): string {
  if (active.escaping.marking) return printInText(value, html, origin);
  if (isSafe(value)) return resolve(spot, marked(value, html));
  return origin === null ? html : escapeAt(spot, html, origin);
}

/** Where output is being marked, the marks are left for whoever started that. */
export function resolveAt(text: string, spot: Spot): string {
  const { marking } = active.escaping;
  if (marking === LOST && hasMarks(text)) failLost();
  return marking ? text : resolve(spot, text);
}

export function isMarking(): boolean {
  return active.escaping.marking === MARKING;
}

/** Gives what `endMarking` takes. */
export function startMarking(marks: boolean): Marking | undefined {
  const { marking } = active.escaping;
  active.escaping.marking = marks ? MARKING : undefined;
  return marking;
}

export function endMarking(before: Marking | undefined, result: unknown): unknown {
  active.escaping.marking = before;
  return result;
}

export function losePlace(): void {
  active.escaping.marking ??= LOST;
}

/** Makes a value of output. */
export function takeOutput(text: string): string {
  return active.escaping.marking === undefined ? text : take(text);
}

/** Makes output of such a value again, or of what a tag has made of the value `body`. */
export function restoreMarks(text: string, body: string | null): string {
  if (!isMarking()) return text;
  return takenText(text) ?? (body !== null && takenText(body) !== undefined ? mark(text, MIXED) : text);
}

function holdsData(value: unknown): boolean {
  if (isSafe(value)) return derived.has(value) || takenText(`${value}`) !== undefined;
  if (Array.isArray(value)) return value.some((item) => Array.isArray(item) || holdsData(item));
  return typeof value === "string" || (typeof value === "object" && value !== null);
}

/** Notes what a filter or an operator has made of `inputs`. Escaping them has made the result safe for HTML text only. */
export function noteResult(result: unknown, origin: Origin, inputs: readonly unknown[]): unknown {
  if (!isSafe(result) || inputs.includes(result)) return result;
  const [text, [subject, ...others]] = [`${result}`, inputs];
  const before = isSafe(subject) ? derived.get(subject) : undefined;
  // JSON that is indented, or escaped for an attribute, is still JSON.
  const isJson = before === mark(`${subject}`, JSON_TEXT) && !others.some(holdsData);
  const isTrimmed = isSafe(subject) && !others.some(holdsData) && takenText(text) !== undefined;
  if (origin > MIXED || isJson) derived.set(result, mark(text, origin > MIXED ? origin : JSON_TEXT));
  else if (!isTrimmed && inputs.some(holdsData)) derived.set(result, mark(text, origin));
  return result;
}

/** Notes the attributes that a filter has written for a dict, each as `name="value"`. */
export function noteAttributes(result: unknown, dict: unknown): unknown {
  if (!isSafe(result) || !isMapping(dict)) return result;
  const values = dictEntries(dict).map(([, value]) => value);
  const trusted = new Set(values.flatMap((value) => (isSafe(value) && !holdsData(value) ? `${value}` : [])));
  const markValue = (html: string): string => (trusted.has(html) ? html : mark(html, DATA));
  derived.set(
    result,
    `${result}`.replace(/="([^"]*)"/g, (_, html: string) => `="${markValue(html)}"`),
  );
  return result;
}

/** Marks a value that a translation will put in its message. */
export function markField(value: unknown, escapes: boolean): unknown {
  if (typeof value === "string") return escapes ? mark(value, DATA) : value;
  return value instanceof Markup ? new Markup(marked(value, `${value}`)) : value;
}

/** A message with such values in it. */
export function takeMessage(message: unknown): unknown {
  if (typeof message === "string") return strip(message);
  if (!(message instanceof Markup) || !hasMarks(`${message}`)) return message;
  const result = new Markup(resolve(PAGE, `${message}`));
  derived.set(result, `${message}`);
  return result;
}
