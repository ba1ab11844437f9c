import { endingOf, PLAIN_TEXT_TYPES } from "../../core/engine/plain-text.ts";

/** What a template's name says of its output. One table decides both, so text that is not escaped is never sent as HTML. */

const MEDIA_TYPES: ReadonlyMap<string, string> = new Map([
  ...PLAIN_TEXT_TYPES,
  ["atom", "application/atom+xml"],
  ["rss", "application/rss+xml"],
  ["svg", "image/svg+xml"],
  ["xhtml", "application/xhtml+xml"],
  ["xml", "application/xml"],
]);

/** HTML for a string and for any ending that is not listed. */
export function mediaTypeOf(name: string | undefined): string {
  return MEDIA_TYPES.get(endingOf(name)) ?? "text/html";
}

export function isMarkup(name: string | undefined): boolean {
  return /(html|xml)$/.test(mediaTypeOf(name));
}
