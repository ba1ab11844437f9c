import { fail } from "../../core/errors/errors.ts";
import { INVALID, runsCode } from "../content/address.ts";
import { entityOf } from "../content/entities.ts";
import { escapeLiteral, isPlain, modeOf, SCRIPT, type Script, unicodeEscape } from "../content/script.ts";
import { cssEscape, escapeStyle } from "../content/style.ts";
import type { Place } from "../place.ts";
import { advance } from "../tokenizer.ts";
import { decodes, type Spot } from "./spot.ts";

/** What a piece of printed text is. Each has been through autoescaping, or a filter that stands in for it. */
export const DATA = 0;
/** Safe text into which a filter or an operator has worked data, so that the two cannot be told apart. */
export const MIXED = 1;
export const JSON_TEXT = 2;
/** Data that is escaped for a string of JavaScript already. */
export const STRING_TEXT = 3;
export type Origin = typeof DATA | typeof MIXED | typeof JSON_TEXT | typeof STRING_TEXT;

export const CODE_ADVICE =
  "print it between quotes or with 'tojson' (Django has 'json_script'), or mark it as safe if it is your own code";

/** What data may not make of an element: one whose content is code or hides the page, or that loads a document. */
const ACTIVE_ELEMENT = /^(?:script|style|iframe|frame|object|embed|base|plaintext|xmp|noembed|noframes)$/;

/** Adds what the spot needs to the escaping of `html`. `next` is the start of what follows it, where that is known. */
export function escapeAt(spot: Spot, html: string, origin: Origin, next = ""): string {
  const { place } = spot;
  switch (place.state) {
    case "text":
    case "declaration":
      return html;
    case "comment":
      return html.replace(/-(?=!?$)|^!$/, entityOf);
    case "rawText":
      return keepInside(spot, escapeContent(spot, html, origin, next));
    case "beforeValue":
    case "value":
      return escapeDelimiters(place, escapeContent(spot, html, origin, next));
    case "tagOpen":
    case "tagName":
      // As in `<input{{ attributes }}>`.
      if (place.element && html[0] === " ")
        return ` ${escapeAt({ place: advance(place, " ") }, html.slice(1), origin, next)}`;
      return checkElement(place, html, next);
    default:
      return origin === MIXED ? html : checkAttribute(place, html, next);
  }
}

function escapeDelimiters({ quote }: Place, html: string): string {
  if (!quote) return html.replace(/[\t\n\f\r "'>]/g, entityOf);
  return html.includes(quote) ? html.replaceAll(quote, entityOf(quote)) : html;
}

function escapeContent({ place, content, inEntity }: Spot, html: string, origin: Origin, next: string): string {
  // After the template's `&`, data such as `#39;` would be a quote.
  const mayEndEntity = inEntity && html && (/^#|^\w*;/.test(html) || "quot".startsWith(html.slice(0, 4).toLowerCase()));
  const text = mayEndEntity ? entityOf(html[0] as string) + html.slice(1) : html;
  switch (content?.kind) {
    case "address":
      return text && runsCode(content, text + next, place.element) ? INVALID : text;
    case "script":
      return escapeScript(content, text, origin, decodes(place));
    case "scriptAddress":
      return escapeScript(content.script, text, origin, true).replaceAll("%", "%25");
    case "values":
      return /^\s*\{/.test(text) ? text : escapeScript(SCRIPT, text, origin, true);
    case "style":
      return escapeStyle(content, text, decodes(place));
    case "document":
      return (escapeAt(content.spot, text, origin, next) || emptyValue(content.spot)).replaceAll("&", "&amp;");
    default:
      return text;
  }
}

function emptyValue({ place }: Spot): string {
  return place.state === "beforeValue" ? '""' : "";
}

function escapeScript(script: Script, html: string, origin: Origin, decodes: boolean): string {
  if (modeOf(script) !== "code") return escapeLiteral(script, html, decodes, origin >= JSON_TEXT);
  if (origin === JSON_TEXT || isPlain(html)) return html;
  return fail(`this value would be code in a script, and is no number, word or list of these; ${CODE_ADVICE}`);
}

/** After the template's `<`, data such as `/script` would end the element. */
function keepInside({ place, content }: Spot, html: string): string {
  if (!place.pending || !html) return html;
  const { state, hidden, pending } = advance(place, html.slice(0, 12));
  if (state === place.state && hidden === place.hidden && pending.length <= html.length) return html;
  if (content?.kind === "script" && modeOf(content) === "code") return ` ${html}`;
  const spell = content ? (content.kind === "script" ? unicodeEscape : cssEscape) : entityOf;
  return spell(html[0] as string) + html.slice(1);
}

function checkElement({ state, element, closing }: Place, html: string, next: string): string {
  // As in `a <{{ n }}`, which opens no tag.
  if (state === "tagOpen" && !closing && /^[^a-z/!?]/i.test(html)) return html;
  const name = element + html + /^[a-z]*/i.exec(next)?.[0];
  if (/[\s/>]|^[!?]/.test(html) || (html && ACTIVE_ELEMENT.test(name.toLowerCase()))) refuseName("an element");
  return html;
}

function checkAttribute({ state }: Place, html: string, next: string): string {
  // Spaces around a name do no harm unless they part it from the template's text.
  const standsAlone = state !== "attributeName" && /^[\s/>]/.test(next);
  const losesName = !html && state !== "attributeName" && /^\s*=/.test(next);
  if (/[\s/=>"']/.test(standsAlone ? html.trim() : html) || losesName) refuseName("an attribute");
  return html;
}

function refuseName(owner: string): never {
  return fail(`this value cannot be the name of ${owner}; mark it as safe if it is markup that you trust`);
}
