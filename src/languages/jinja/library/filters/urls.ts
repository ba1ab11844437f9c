import { fail } from "../../../../core/errors/errors.ts";
import type { Builtin } from "../../../../core/values/builtin.ts";
import { codePointLength, compareText } from "../../../../core/values/code-points.ts";
import { isIterable, itemsOf, unpack } from "../../../../core/values/iteration.ts";
import { isMapping } from "../../../../core/values/kinds.ts";
import { isStr, Markup } from "../../../../core/values/markup.ts";
import { after } from "../../../../core/values/maybe-promise.ts";
import { dissected, joinText } from "../../../../core/values/texts.ts";
import { numberArgument, textArgument } from "../../../../python/arguments.ts";
import { toHtml } from "../../../../python/escape.ts";
import { slice } from "../../../../python/slices.ts";
import { repr, toText } from "../../../../python/text.ts";
import { isTruthy } from "../../../../python/truth.ts";
import { SPACE } from "../../../../python/whitespace.ts";
import { currentPolicies } from "../../policies.ts";
import { entriesOf } from "../entries.ts";
import { isScheme, linkAddresses } from "../links.ts";

function percentEncode(value: unknown): string {
  const text = dissected(toText(value));
  if (/[\ud800-\udfff]/u.test(text)) fail("text with half of a surrogate pair cannot be put in a URL");
  return encodeURIComponent(text).replace(/[!'()*]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);
}

function queryString(pairs: readonly unknown[]): string {
  return joinText(pairs, "&", (pair) => unpack(pair, 2).map(percentEncode).join("=").replaceAll("%20", "+"));
}

export const filter_urlencode: Builtin = {
  type: "(value: unknown) => string",
  help: "A string percent-encoded, except for `/`. A dict or a list of pairs as a query string",
  run(value) {
    if (isStr(value) || !isIterable(value)) return percentEncode(value).replaceAll("%2F", "/");
    return after(isMapping(value) ? entriesOf(value) : itemsOf(value), queryString);
  },
};

const NOT_SPACES = /* @__PURE__ */ new RegExp(`[^${SPACE}]+`, "g");

function relations(lists: readonly unknown[]): string {
  const words = lists.filter(isTruthy).flatMap((list) => dissected(textArgument(list)).match(NOT_SPACES) ?? []);
  return [...new Set(words)].sort(compareText).join(" ");
}

function optionalAttribute(name: string, value: unknown): string {
  return isTruthy(value) ? ` ${name}="${toHtml(value)}"` : "";
}

function schemeArgument(value: unknown): string {
  const prefix = textArgument(value);
  return isScheme(prefix) ? prefix : fail(`${repr(prefix)} is not the start of a URL, such as 'tel:' or 'ftp://'`);
}

export const filter_urlize: Builtin = {
  usage: "trim_url_limit=none, nofollow=false, target=none, rel=none, extra_schemes=none",
  type: "(text: Text, trim_url_limit?: Numeric | null, nofollow?: unknown, target?: Text, rel?: Text, extra_schemes?: Collection | null) => string",
  help: "Escaped, with web and mail addresses as links",
  params: ["trim_url_limit?", "nofollow?", "target?", "rel?", "extra_schemes?"],
  run(value, limit = null, nofollow = false, target = null, rel = null, schemes = null) {
    const policies = currentPolicies();
    const html = linkAddresses(toHtml(value), {
      attributes:
        optionalAttribute("rel", relations([rel, isTruthy(nofollow) && "nofollow", policies["urlize.rel"]])) +
        optionalAttribute("target", target ?? policies["urlize.target"]),
      schemes: itemsOf(schemes ?? policies["urlize.extra_schemes"] ?? []).map(schemeArgument),
      label: (url) =>
        limit !== null && codePointLength(url) > Number(numberArgument(limit))
          ? `${slice(url, null, limit, null)}...`
          : url,
    });
    return this.autoescape ? new Markup(html) : html;
  },
};
