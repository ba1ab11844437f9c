import { walked } from "../../../core/values/collections.ts";
import { dissected, replaceMatches } from "../../../core/values/texts.ts";
import { unicodePattern, WORD } from "../../../python/strings/unicode.ts";
import { SPACE } from "../../../python/whitespace.ts";

export interface LinkOptions {
  /** What follows `href` in a link, as HTML. Links to mail addresses go without. */
  readonly attributes: string;
  /** Further prefixes that make a word a link. */
  readonly schemes: readonly string[];
  /** The text to show for a web address. */
  label(url: string): string;
}

function pattern(source: string): () => RegExp {
  return unicodePattern(`^(?:${source})$`, "i");
}

/** Every link has a dot or a colon. The lookbehind keeps the search from starting again inside a word. */
const CANDIDATE = /* @__PURE__ */ new RegExp(`(?<![^${SPACE}])[^${SPACE}.:]*[.:][^${SPACE}]*`, "g");
const ADDRESS_PARTS = /* @__PURE__ */ unicodePattern(
  "^(https?:\\/\\/)?(\\[[^\\]]*\\]|[^:/?#]*)(?::\\p{Nd}{1,5})?(?:[/?#]|$)",
  "i",
);
const DOMAIN = /* @__PURE__ */ pattern(`(?:[${WORD}%-]+\\.)*(?:[a-zİı]{2,63}|xn--[${WORD}%]{2,59})`);
/** Without a scheme or `www.`, only the oldest top-level domains tell an address from a file name. */
const BARE_DOMAIN = /* @__PURE__ */ pattern(`(?:[${WORD}%-]{2,63}\\.)+(?:com|edu|gov|info|int|mil|net|org)`);
const IP_ADDRESS = /* @__PURE__ */ pattern(
  "(?:\\p{Nd}{1,3}\\.){3}\\p{Nd}{1,3}|\\[(?:[\\da-f]{0,4}:){2}(?:[\\da-f]{0,4}:?){1,6}\\]",
);
const MAIL_DOMAIN = /* @__PURE__ */ pattern(`[${WORD}][${WORD}.-]*\\.[${WORD}]+`);
const SCHEME = /* @__PURE__ */ pattern(`[${WORD}.+-]{2,}:/{0,2}`);

const BRACKETS = [
  ["(", ")"],
  ["<", ">"],
  ["&lt;", "&gt;"],
] as const;

export function isScheme(prefix: string): boolean {
  return SCHEME().test(prefix);
}

/** Turns the web and mail addresses in some HTML text into links. */
export function linkAddresses(html: string, options: LinkOptions): string {
  return replaceMatches(dissected(html), CANDIDATE, (word) => {
    const start = openingLength(word);
    const rest = word.slice(start);
    const end = addressLength(rest);
    return word.slice(0, start) + link(rest.slice(0, end), options) + rest.slice(end);
  });
}

function openingLength(word: string): number {
  let offset = 0;
  for (;;) {
    if (word[offset] === "(" || word[offset] === "<") offset++;
    else if (word.startsWith("&lt;", offset)) offset += 4;
    else return offset;
  }
}

/** Punctuation at the end belongs to the sentence, except for what closes a bracket opened in the address. */
function addressLength(word: string): number {
  let end = word.length;
  while (end > 0) {
    if (").,>".includes(word.charAt(end - 1))) end--;
    else if (word.endsWith("&gt;", end)) end -= 4;
    else break;
  }
  for (const [open, close] of BRACKETS) {
    const count = (mark: string): number => word.slice(0, end).split(mark).length - 1;
    let opened = count(open);
    if (opened <= count(close)) continue;
    for (; opened > 0 && word.includes(close, end); opened--) end = word.indexOf(close, end) + close.length;
  }
  return end;
}

function link(word: string, { attributes, schemes, label }: LinkOptions): string {
  if (isWebAddress(word)) return anchor(/^https?:\/\//.test(word) ? word : `https://${word}`, label(word), attributes);
  if (word.startsWith("mailto:") && isMailAddress(word.slice(7))) return anchor(word, word.slice(7));
  if (!/^www\.|^@|:/.test(word) && isMailAddress(word)) return anchor(`mailto:${word}`, word);
  return walked(schemes).some((scheme) => word !== scheme && word.startsWith(scheme))
    ? anchor(word, word, attributes)
    : word;
}

function anchor(href: string, text: string, attributes = ""): string {
  return `<a href="${href}"${attributes}>${text}</a>`;
}

function isWebAddress(word: string): boolean {
  const [, scheme, host = ""] = ADDRESS_PARTS().exec(word) ?? [];
  if (scheme) return DOMAIN().test(host) || IP_ADDRESS().test(host);
  return /^www\./i.test(host) ? DOMAIN().test(host) : BARE_DOMAIN().test(host);
}

function isMailAddress(word: string): boolean {
  const at = word.lastIndexOf("@");
  return at > 0 && MAIL_DOMAIN().test(word.slice(at + 1));
}
