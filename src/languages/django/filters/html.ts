import { fail } from "../../../core/errors/errors.ts";
import { isDate } from "../../../core/errors/realms.ts";
import { dictEntries } from "../../../core/values/dict.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { Markup } from "../../../core/values/markup.ts";
import { isoText } from "../../../python/datetime.ts";
import { dumpJson, unicodeEscape } from "../../../python/json.ts";
import { fromTemporal } from "../../../python/plain-dates.ts";
import { TimeOfDay } from "../../../python/time-of-day.ts";
import { isTruthy } from "../../../python/truth.ts";
import { htmlPieces } from "../formats/html.ts";
import { aware, conditionalEscape, escapeHtml, htmlOf, markSafe, str } from "../runtime/text.ts";
import type { Filter } from "./filter.ts";
import { htmlFilter, safeTextFilter, textFilter } from "./filter.ts";

const escapeIf = (escapes: boolean, text: string): string => (escapes ? escapeHtml(text) : text);
const withNewlines = (text: string): string => text.replace(/\r\n?/g, "\n");
const upperEscape = (char: string): string => `\\u${unicodeEscape(char).slice(2).toUpperCase()}`;

export const filter_escape: Filter = {
  type: "(value: unknown) => string",
  help: "Safe text with `& < > \" '` as entities. Text that is safe already is unchanged",
  run: conditionalEscape,
};

export const filter_safe: Filter = {
  type: "(value: unknown) => string",
  help: "Marked as safe, so that autoescaping leaves it alone",
  run: markSafe,
};

export const filter_force_escape: Filter = /* @__PURE__ */ textFilter({
  type: "(value: unknown) => string",
  help: "Escaped at once, even if the text is marked as safe",
  run: (text) => new Markup(escapeHtml(text)),
});

export const filter_escapeseq: Filter = {
  type: "(items: Items) => string[]",
  help: "A list with each item escaped",
  run: (value) => likeSafe(value, itemsOf(value).map(conditionalEscape)),
};

export const filter_safeseq: Filter = {
  type: "(items: Items) => string[]",
  help: "A list with each item marked as safe",
  run: (value) => likeSafe(value, itemsOf(value).map(markSafe)),
};

/** Django marks the whole result as safe if the input is, and so turns a list into its text. */
function likeSafe(input: unknown, result: unknown): unknown {
  return input instanceof Markup ? markSafe(result) : result;
}

export const filter_escapejs: Filter = /* @__PURE__ */ textFilter({
  type: "(text: Text) => string",
  help: "Escaped for the inside of a JavaScript string",
  run: (text) => new Markup(text.replace(/[\\'"<>&=;`\u2028\u2029-]|[^ -\uffff]/g, upperEscape)),
});

export const filter_linebreaksbr: Filter = /* @__PURE__ */ htmlFilter({
  type: "(text: Text) => string",
  help: "With `<br>` for each line break",
  run: (text, escapes) => escapeIf(escapes, withNewlines(text)).replaceAll("\n", "<br>"),
});

export const filter_linebreaks: Filter = /* @__PURE__ */ htmlFilter({
  type: "(text: Text) => string",
  help: "Paragraphs in `<p>`, with `<br>` for single line breaks",
  run: (text, escapes) =>
    withNewlines(text)
      .split(/\n{2,}/)
      .map((paragraph) => `<p>${escapeIf(escapes, paragraph).replaceAll("\n", "<br>")}</p>`)
      .join("\n\n"),
});

export const filter_linenumbers: Filter = /* @__PURE__ */ htmlFilter({
  type: "(text: Text) => string",
  help: "With a number before each line",
  run: (text, escapes) => {
    const lines = escapeIf(escapes, text).split("\n");
    const width = String(lines.length).length;
    return lines.map((line, index) => `${String(index + 1).padStart(width, "0")}. ${line}`).join("\n");
  },
});

/** Django refuses HTML past these bounds. */
const MAX_STRIP_PASSES = 50;
const LONG_TAG = 1001;

function stripOnce(html: string): string {
  let text = "";
  for (const piece of htmlPieces(html)) {
    // Python's parser reads a reference without its semicolon too, and Django writes it back with one.
    if (piece.kind === "text")
      text += piece.text.replace(/(&(?:[a-z][-.a-z\d]*|#\d+(?![a-f\d])|#x[\da-f]+));?/gi, "$1;");
    else if (piece.kind === "raw" || (piece.kind === "unfinished" && /^<\/?$/.test(piece.text))) text += piece.text;
  }
  return text;
}

/** Removing tags can bring new ones together, so it goes on until there are none. */
export const filter_striptags: Filter = /* @__PURE__ */ safeTextFilter({
  type: "(text: Text) => string",
  help: "Without HTML tags. The result is not safe",
  run: (html) => {
    const openers = (text: string): number => text.split("<").length;
    const isSuspect = (tag: string): boolean => tag.length > LONG_TAG && openers(tag) > MAX_STRIP_PASSES;
    if (html.match(/<[a-z][^>]*/gi)?.some(isSuspect))
      fail("'striptags' met a long tag with many others open inside it");
    let text = html;
    for (let pass = 0; text.includes("<") && text.includes(">"); pass++) {
      if (pass === MAX_STRIP_PASSES) fail(`'striptags' met tags nested in tags more than ${MAX_STRIP_PASSES} deep`);
      const stripped = stripOnce(text);
      if (openers(stripped) === openers(text)) break;
      text = stripped;
    }
    return text;
  },
});

/** Dates as Django's JSON encoder writes them: to the millisecond, and with `Z` for UTC. */
function withDates(given: unknown): unknown {
  const value = fromTemporal(given);
  if (value instanceof TimeOfDay) return value.text().replace(/(\.\d{3})\d+/, "$1");
  if (isDate(value))
    return isoText(aware(value), "T")
      .replace(/(\.\d{3})\d+/, "$1")
      .replace("+00:00", "Z");
  if (Array.isArray(value)) return value.map((item) => withDates(item ?? null));
  if (!isMapping(value) || "toJSON" in value) return value;
  return new Map(
    dictEntries(value)
      .filter(([, item]) => item !== undefined)
      .map(([key, item]) => [key, withDates(item)]),
  );
}

export const filter_json_script: Filter = {
  type: "(value: unknown, id?: Text) => string",
  help: "The value as JSON inside a `<script>` element",
  params: ["id?"],
  run: (value, id = null) => {
    const json = dumpJson(withDates(value)).replace(/[<>&]/g, upperEscape);
    return new Markup(`<script${isTruthy(id) ? ` id="${htmlOf(id)}"` : ""} type="application/json">${json}</script>`);
  },
};

/** A list that follows an item holds that item's children. */
function listItems(items: readonly unknown[], depth: number, show: (item: unknown) => string): string {
  const indent = "\t".repeat(depth);
  const lines: string[] = [];
  for (let index = 0; index < items.length; index++) {
    const [item, next] = [items[index], items[index + 1]];
    let children = "";
    if (Array.isArray(next)) {
      index++;
      if (next.length > 0) children = `\n${indent}<ul>\n${listItems(next, depth + 1, show)}\n${indent}</ul>\n${indent}`;
    }
    lines.push(`${indent}<li>${show(item)}${children}</li>`);
  }
  return lines.join("\n");
}

export const filter_unordered_list: Filter = {
  type: "(items: Items) => string",
  help: "Nested lists as `<li>` and `<ul>` elements, without the outer `<ul>`",
  run: (value, _, { session }) => new Markup(listItems(itemsOf(value), 1, session.autoescape ? htmlOf : str)),
};
