import type { Link } from "../../../../core/runtime/program.ts";
import { Markup } from "../../../../core/values/markup.ts";
import { appendText, dissected } from "../../../../core/values/texts.ts";
import type { AttributeText } from "../../../../html/escaping/attribute-text.ts";
import { escapeText, toHtml } from "../../../../python/escape.ts";

/** How the values of `attrs` get into the page. */

/** Text that a template's author wrote as an attribute's value. It is escaped, but never taken for a visitor's. */
export class Written extends Markup {
  readonly text: string;

  constructor(text: string) {
    super(escapeText(text));
    this.text = text;
  }
}

export function linkWritten(_link: Link, text: string): Written {
  return new Written(text);
}

export function plain(value: unknown): unknown {
  return value instanceof Written ? value.text : value;
}

type Entries = readonly (readonly [name: string, value: unknown])[];
type Print = Parameters<AttributeText["withValues"]>[0];

/** What `attrs.render()` gives. */
export class RenderedAttrs extends Markup implements AttributeText {
  readonly #entries: Entries;

  constructor(entries: Entries) {
    super(joined(entries));
    this.#entries = entries;
  }

  withValues(print: Print): string {
    return joined(this.#entries, print);
  }
}

function joined(entries: Entries, print?: Print): string {
  let html = "";
  for (const [name, value] of entries) {
    html = appendText(html, `${html && " "}${value === true ? name : `${name}="${quotable(value, print)}"`}`);
  }
  return html;
}

function quotable(value: unknown, print: Print | undefined): string {
  if (value instanceof Written) return value.toString();
  const html = print ? print(value, toHtml(value)) : toHtml(value);
  // Safe text, such as that of `tojson`, may still hold the quote.
  return typeof value === "object" ? dissected(html).replaceAll('"', "&#34;") : html;
}
