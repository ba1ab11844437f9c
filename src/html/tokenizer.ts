// The tokenizer of the HTML standard, for text that comes in pieces. It decodes no entities and builds no tree.
import { type Place, type Quote, type State, TEXT } from "./place.ts";

export type TokenKind =
  | "text"
  | "rawText"
  /** Also a declaration. It includes the delimiters. */
  | "comment"
  /** `<` or `</`. At the end of a piece, it may yet prove to be text. */
  | "tagOpen"
  | "tagName"
  /** What parts the names and values in a tag. */
  | "space"
  | "attributeName"
  | "equals"
  | "quote"
  | "value"
  /** `>` or `/>`. */
  | "tagEnd";

/** A run of one piece. The tokens of a piece cover it, and a name, value or text may take several in a row. */
export interface Token {
  readonly kind: TokenKind;
  readonly start: number;
  readonly end: number;
  readonly before: Place;
  readonly after: Place;
}

/** What was read, where it ends, and the place there. Reading nothing only changes the place. */
type Step = readonly [kind: TokenKind, end: number, place: Place];
type Transition = (place: Place, text: string, at: number) => Step;

/** The place after `text`, which starts at `place`. Offsets in tokens count from the start of `text`. */
export function advance(place: Place, text: string, report?: (token: Token) => void): Place {
  // What was pending is read again, but has been reported.
  const known = place.pending.length;
  const whole = place.pending + text;
  let before = known ? { ...place, pending: "" } : place;
  for (let at = 0; at < whole.length; ) {
    const [kind, end, after] = TRANSITIONS[before.state](before, whole, at);
    const start = Math.max(at, known);
    if (end > start) report?.({ kind, start: start - known, end: end - known, before, after });
    before = after;
    at = end;
  }
  return before;
}

const RAW_TEXT = /^(?:script|style|textarea|title|xmp|iframe|noembed|noframes|plaintext)$/;
const SPACE = /[\t\n\f\r ]*/y;
const TAG_NAME = /[^\t\n\f\r />]*/y;
const ATTRIBUTE_NAME = /[^\t\n\f\r />=]*/y;
const UNQUOTED = /[^\t\n\f\r >]*/y;

function skip(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  pattern.test(text);
  return pattern.lastIndex;
}

function find(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

const outside = ({ foreign }: Place): Place => (foreign ? { ...TEXT, foreign } : TEXT);
const inTag = (place: Place): Place => ({ ...place, state: "tag", attribute: "", quote: "" });

/** Reads to the end of `text`, and keeps the longest tail with which one of `delimiters` starts. */
function rest(kind: TokenKind, place: Place, text: string, at: number, delimiters: readonly string[]): Step {
  for (let start = Math.max(at, text.length - 12); start < text.length; start++) {
    const pending = text.slice(start).toLowerCase();
    if (delimiters.some((whole) => whole.startsWith(pending))) return [kind, text.length, { ...place, pending }];
  }
  return [kind, text.length, place];
}

const readText: Transition = (place, text, at) => {
  const open = find(/<(?:[a-z/!?]|$)/gi, text, at)?.index ?? text.length;
  if (open > at) return ["text", open, place];
  const closing = text[at + 1] === "/";
  return ["tagOpen", at + (closing ? 2 : 1), { ...place, state: "tagOpen", closing }];
};

const readTagOpen: Transition = (place, text, at) => {
  const next = text[at] as string;
  if (/[a-z]/i.test(next)) return ["tagName", at, { ...place, state: "tagName" }];
  const declaration: Place = { ...outside(place), state: "declaration" };
  if (place.closing || next === "?") return ["comment", at, declaration];
  if (next === "/") return ["tagOpen", at + 1, { ...place, closing: true }];
  if (next !== "!") return ["text", at, outside(place)];
  const opening = text.slice(at, at + 5);
  if ("!---".startsWith(opening)) return ["comment", text.length, { ...place, pending: opening }];
  if (!opening.startsWith("!--")) return ["comment", at, declaration];
  const empty = /^!---?>/.exec(opening);
  return empty
    ? ["comment", at + empty[0].length, outside(place)]
    : ["comment", at + 3, { ...place, state: "comment" }];
};

const readComment: Transition = (place, text, at) => {
  const close = find(/--!?>/g, text, at);
  return close ? ["comment", close.index + close[0].length, outside(place)] : rest("comment", place, text, at, ["--!"]);
};

const readDeclaration: Transition = (place, text, at) => {
  const close = text.indexOf(">", at);
  return close < 0 ? ["comment", text.length, place] : ["comment", close + 1, outside(place)];
};

const readRawText: Transition = (place, text, at) => {
  const { element, hidden } = place;
  if (element === "plaintext") return ["rawText", text.length, place];
  const endTag = `</${element}`;
  const others = element === "script" ? ([["<!--"], ["-->", "<script"], ["-->"]] as const)[hidden] : [];
  const delimiters = [endTag, ...others];
  const pattern = delimiters.map((start) => (/\w$/.test(start) ? `${start}(?=[\\t\\n\\f\\r />])` : start));
  const match = find(new RegExp(pattern.join("|"), "gi"), text, at);
  if (!match) return rest("rawText", place, text, at, delimiters);
  const found = match[0].toLowerCase();
  // The dashes of `<!--` may also be those of `-->`.
  if (found === "<!--") return ["rawText", match.index + 2, { ...place, hidden: 1 }];
  const end = match.index + found.length;
  if (found !== endTag) return ["rawText", end, { ...place, hidden: found === "-->" ? 0 : 2 }];
  return hidden === 2 ? ["rawText", end, { ...place, hidden: 1 }] : ["rawText", match.index, outside(place)];
};

const readTagName: Transition = (place, text, at) => {
  const end = skip(TAG_NAME, text, at);
  const element = place.element + text.slice(at, end).toLowerCase();
  return ["tagName", end, { ...place, element, state: end < text.length ? "tag" : "tagName" }];
};

function afterTag(place: Place, selfClosing: boolean): Place {
  const { element, closing, foreign } = place;
  const root = element === "svg" || element === "math";
  if (selfClosing && (root || foreign)) return outside(place);
  if (root) return { ...TEXT, foreign: !closing };
  if (element === "foreignobject") return { ...TEXT, foreign: closing };
  // The title of a picture holds tags.
  const raw = !closing && RAW_TEXT.test(element) && !(foreign && element === "title");
  return raw ? { ...outside(place), state: "rawText", element } : outside(place);
}

const readTag: Transition = (place, text, at) => {
  const end = skip(SPACE, text, at);
  if (end > at) return ["space", end, place];
  if (text[at] === ">") return ["tagEnd", at + 1, afterTag(place, false)];
  if (text.startsWith("/>", at)) return ["tagEnd", at + 2, afterTag(place, true)];
  if (text[at] === "/") return ["space", at + 1, at + 1 < text.length ? place : { ...place, pending: "/" }];
  // A name may start with `=`.
  const nameEnd = skip(ATTRIBUTE_NAME, text, at + 1);
  const attribute = text.slice(at, nameEnd).toLowerCase();
  return ["attributeName", nameEnd, { ...place, state: "attributeName", attribute }];
};

const readAttributeName: Transition = (place, text, at) => {
  const end = skip(ATTRIBUTE_NAME, text, at);
  const attribute = place.attribute + text.slice(at, end).toLowerCase();
  return ["attributeName", end, { ...place, attribute, state: end > at ? "attributeName" : "afterAttributeName" }];
};

const readAfterAttributeName: Transition = (place, text, at) => {
  const end = skip(SPACE, text, at);
  if (end > at) return ["space", end, place];
  return text[at] === "=" ? ["equals", at + 1, { ...place, state: "beforeValue" }] : ["space", at, inTag(place)];
};

const readBeforeValue: Transition = (place, text, at) => {
  const end = skip(SPACE, text, at);
  if (end > at) return ["space", end, place];
  const quote = (text[at] === '"' || text[at] === "'" ? text[at] : "") as Quote;
  return ["quote", at + quote.length, { ...place, state: "value", quote }];
};

const readValue: Transition = (place, text, at) => {
  const { quote } = place;
  const end = quote ? text.indexOf(quote, at) : skip(UNQUOTED, text, at);
  if (end === at) return ["quote", at + quote.length, inTag(place)];
  return ["value", end < 0 ? text.length : end, place];
};

const TRANSITIONS: Readonly<Record<State, Transition>> = {
  text: readText,
  rawText: readRawText,
  comment: readComment,
  declaration: readDeclaration,
  tagOpen: readTagOpen,
  tagName: readTagName,
  tag: readTag,
  attributeName: readAttributeName,
  afterAttributeName: readAfterAttributeName,
  beforeValue: readBeforeValue,
  value: readValue,
};
