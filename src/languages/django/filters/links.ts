import { codePointLength, sliceCodePoints } from "../../../core/values/code-points.ts";
import { unescapeHtml } from "../../../python/html-text.ts";
import { countText, strip } from "../../../python/strings/edit.ts";
import { WORD } from "../../../python/strings/unicode.ts";
import { SPACE } from "../../../python/whitespace.ts";
import { encodeQuery, quote, SUB_DELIMITERS, unquote } from "../formats/urls.ts";
import { escapeHtml } from "../runtime/text.ts";
import type { Filter } from "./filter.ts";
import { htmlFilter } from "./filter.ts";
import { requireInt } from "./text.ts";

const MAX_URL_LENGTH = 2048;
const MAX_EMAIL_LENGTH = 320;
const BETWEEN_WORDS = /* @__PURE__ */ new RegExp(`([${SPACE}<>"']+)`);
const LETTER = "a-z\\u00a1-\\uffff";
const LABEL = `[${LETTER}\\d](?:[${LETTER}\\d-]{0,61}[${LETTER}\\d])?`;
const WITH_SCHEME = /* @__PURE__ */ new RegExp(`^https?://\\[?[${WORD}]`, "iu");
const WITHOUT_SCHEME = /* @__PURE__ */ new RegExp(
  `^www\\.|^(?!http)${LABEL}(?:\\.${LABEL})*\\.(?:com|edu|gov|int|mil|net|org)(?:$|/)`,
  "i",
);
const ATOM = "[-!#$%&'*+/=?^`{}|~\\w]+";
const EMAIL = /* @__PURE__ */ new RegExp(
  `^${ATOM}(?:\\.${ATOM})*@(?:${LABEL}(?:\\.${LABEL})*\\.(?:[${LETTER}][${LETTER}-]{0,61}[${LETTER}]|xn--[a-z\\d]{1,59})|\\[[a-f\\d:.]+\\])$`,
  "i",
);

/**
 * Splits off the punctuation that follows an address, and the brackets that it has not opened. As in Django, whatever
 * stood after such a bracket is lost.
 */
function splitTrail(word: string): [address: string, trail: string] {
  const excess = new Map(
    ["()", "[]"].map(([open = "", close = ""]) => [close, countText(word, close) - countText(word, open)]),
  );
  let [end, trailEnd] = [word.length, word.length];
  while (end > 0) {
    const char = word.charAt(end - 1);
    const unopened = excess.get(char) ?? 0;
    if (unopened > 0) {
      excess.delete(char);
      [end, trailEnd] = [Math.max(0, end - unopened), end];
    } else if (char === ";" ? endsInEntity(word.slice(Math.max(0, end - 40), end)) : !".,:!".includes(char)) break;
    else end--;
  }
  return [word.slice(0, end), word.slice(end, trailEnd)];
}

function endsInEntity(text: string): boolean {
  const entity = /&[^&;]*;$/.exec(text)?.[0];
  return entity !== undefined && !unescapeHtml(entity).endsWith(";");
}

/** Quotes what needs it, and nothing twice. */
function quoteUrl(url: string): string {
  const requote = (part: string): string => quote(unquote(part), `${SUB_DELIMITERS}:/?#[]@`);
  const [, scheme = "", rest = "", query = "", fragment = ""] = /^(\w+:)([^?#]*)\??([^#]*)#?(.*)$/s.exec(url) ?? [];
  // Python cannot split an address whose host has a stray bracket.
  const host = rest.split("/")[2] ?? "";
  if (/[[\]]/.test(host) && !/^\[[\da-f:.]+\](:\d*)?$/i.test(host)) return requote(url);
  const pairs = query
    .split("&")
    .filter(Boolean)
    .map((pair) => {
      const [key = "", ...value] = pair.replaceAll("+", " ").split("=");
      return [key, value.join("=")].map((part) => unquote(unquote(part)));
    });
  return (
    scheme.toLowerCase() +
    requote(rest) +
    (pairs.length > 0 ? `?${encodeQuery(pairs)}` : "") +
    (fragment && `#${requote(fragment)}`)
  );
}

function linkAttributes(address: string): string | undefined {
  if (address.length > MAX_URL_LENGTH) return undefined;
  const scheme = WITH_SCHEME.test(address) ? "" : WITHOUT_SCHEME.test(address) ? "http://" : undefined;
  if (scheme !== undefined) return `href="${escapeHtml(quoteUrl(scheme + unescapeHtml(address)))}" rel="nofollow"`;
  if (address.length > MAX_EMAIL_LENGTH || address.includes(":") || !EMAIL.test(address)) return undefined;
  return `href="mailto:${address
    .split("@")
    .map((part) => quote(part, ""))
    .join("@")}"`;
}

function withLinks(text: string, escapes: boolean, limit = Infinity): string {
  const show = (part: string): string => (escapes ? escapeHtml(part) : part);
  const linked = (word: string): string => {
    if (!/[.@:]/.test(word)) return show(word);
    const rest = strip(word, "([", "start");
    const [address, trail] = splitTrail(rest);
    const attributes = linkAttributes(address);
    if (!attributes) return show(word);
    const label =
      codePointLength(address) > limit ? `${sliceCodePoints(address, 0, Math.max(0, limit - 1))}…` : address;
    return `${word.slice(0, -rest.length)}<a ${attributes}>${show(label)}</a>${show(trail)}`;
  };
  return text.split(BETWEEN_WORDS).map(linked).join("");
}

export const filter_urlize: Filter = /* @__PURE__ */ htmlFilter({
  type: "(text: Text) => string",
  help: "With web and mail addresses as links",
  run: (text, escapes) => withLinks(text, escapes),
});

export const filter_urlizetrunc: Filter = /* @__PURE__ */ htmlFilter({
  type: "(text: Text, length: Amount) => string",
  help: "With addresses as links, whose text is cut to `length`",
  params: ["length"],
  run: (text, escapes, length) => withLinks(text, escapes, requireInt(length)),
});
