import { flatten, type Part } from "../parts.ts";
import { isCommonElement, isComponent } from "./elements.ts";

const HTML = /\.html?(\.\w+)?$/i;
const OTHER =
  /\.(te?xt|md|markdown|rst|tex|eml|xml|svg|rss|atom|xsl|json|ya?ml|toml|ini|cfg|conf|csv|sql|[cm]?[jt]sx?|s?css|py|php|rb|sh)(\.\w+)?$/i;

/** A name, and what follows it. `<Directory /srv>` is no component. */
const START_TAG = /<([a-z][\w.]*)(?=(>|\s+:?[\w-]+=)|\s|$)/gi;

export function mayBeHtml(name: string): boolean {
  return HTML.test(name) || !OTHER.test(name);
}

/** By its name, as for `page.html.j2` or `mail.txt`. Where that does not tell, as for `card.jinja`, by its text. */
export function isHtml(name: string, text: string, parts: readonly Part[]): boolean {
  if (HTML.test(name)) return true;
  if (!mayBeHtml(name) || text.startsWith("<?xml")) return false;
  const isTelling = ([, element = "", rest]: RegExpExecArray): boolean =>
    isCommonElement(element) || (isComponent(element) && rest !== undefined);
  return flatten(parts).some(
    ({ kind, start, end }) => kind === "text" && [...text.slice(start, end).matchAll(START_TAG)].some(isTelling),
  );
}
