// Where compiling cannot tell the place of a value, the value is written between marks, and escaped once the text
// around it is known. Marks stand only in output: no value that a template or the application sees holds any.
import { INVALID } from "../content/address.ts";
import { escapeAt, type Origin } from "./escape.ts";
import { advanceSpot, type Spot } from "./spot.ts";

/** Unicode keeps these characters for a program's own use. Each origin has its opening mark. */
const OPEN = 0xfdd0;
const CLOSE = "\ufdd4";
const MARK = /[\ufdd0-\ufdd4]/g;
const MARKED = /([\ufdd0-\ufdd3][^\ufdd0-\ufdd4]*)\ufdd4/;

export function mark(text: string, origin: Origin): string {
  return String.fromCharCode(OPEN + origin) + text.replace(MARK, "\ufffd") + CLOSE;
}

export function hasMarks(text: string): boolean {
  return text.includes(CLOSE);
}

export function isMarkAt(text: string, offset: number): boolean {
  return text.charCodeAt(offset) >= OPEN && text.charAt(offset) <= CLOSE;
}

export function strip(text: string): string {
  return text.replace(MARK, "");
}

/** The text without its marks, and each marked value escaped for the spot that it proves to be in. */
export function resolve(start: Spot, text: string): string {
  if (!hasMarks(text)) return text;
  if (start.place.state === "text" && !text.includes("<")) return strip(text);
  // The template's text and values, in turn.
  const parts = text.split(MARKED);
  let [spot, output] = [start, ""];
  /** Nothing but empty values stands where one without quotes must be. */
  let isEmpty = false;
  /** The rest of a refused address is dropped. */
  let isRefused = false;
  for (const [index, part] of parts.entries()) {
    const { place, content } = spot;
    let piece = part;
    if (index % 2 === 0) {
      if (isRefused) piece = piece.slice(`${piece}${place.quote || " "}`.search(place.quote || /[\t\n\f\r >]/));
      if (piece) isRefused = false;
      if (isEmpty && (piece ? /^[\t\n\f\r >]/.test(piece) : index === parts.length - 1)) piece = `""${piece}`;
    } else if (isRefused) continue;
    else {
      const [html, origin] = [part.slice(1), (part.charCodeAt(0) - OPEN) as Origin];
      piece = escapeAt(spot, html, origin, place.state === "text" ? "" : textAfter(parts, index));
      isRefused = content?.kind === "address" && piece === INVALID && html !== INVALID;
      if (isRefused && content?.kind === "address") output = withoutEnd(output, content.scheme ?? "");
      isEmpty = place.state === "beforeValue";
    }
    if (!piece) continue;
    isEmpty = false;
    output += piece;
    if (index < parts.length - 1) spot = advanceSpot(spot, piece);
  }
  return output;
}

function withoutEnd(text: string, end: string): string {
  return end && text.slice(-end.length).toLowerCase() === end ? text.slice(0, -end.length) : text;
}

/** Enough for the longest scheme or name that matters, however many spaces part its letters. */
const LOOKAHEAD = /^(?:[\0- ]*[^\0- ]){20}/;

function textAfter(parts: readonly string[], index: number): string {
  let text = "";
  for (let next = index + 1; next < parts.length; next++) {
    text += (parts[next] as string).slice(next % 2);
    const enough = LOOKAHEAD.exec(text);
    if (enough) return enough[0];
  }
  return text;
}
