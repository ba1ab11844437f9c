import { byStart } from "../../core/errors/diagnostics.ts";
import { mayBeHtml } from "../markup/is-html.ts";
import { flatten, type Part } from "../parts.ts";
import type { Analysis } from "./analysis.ts";

/** What a tool for plain HTML can read in place of the template. Every offset stays what it was. */
export function htmlAround(
  { text, tags, document }: Analysis,
  parts: readonly Part[],
  offset: number,
): string | undefined {
  const hidden = [...tags, ...flatten(parts).filter(({ kind }) => kind === "comment")].sort(byStart);
  if (!mayBeHtml(document.path) || hidden.some(({ start, end }) => start < offset && offset < end)) return undefined;
  let html = "";
  for (const { start, end } of hidden) {
    const before = text.slice(html.length, start);
    // After `=`, a space would make a value of the next attribute.
    const filler = before.endsWith("=") ? "_" : " ";
    html += before + text.slice(html.length + before.length, end).replace(/[^\r\n]/g, filler);
  }
  return html + text.slice(html.length);
}
