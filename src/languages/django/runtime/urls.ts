import { fail } from "../../../core/errors/errors.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import { dictEntries } from "../../../core/values/dict.ts";
import { isIterable, itemsOf } from "../../../core/values/iteration.ts";
import { failType, isMapping } from "../../../core/values/kinds.ts";
import { isStr, Markup, type Str } from "../../../core/values/markup.ts";
import { active } from "../../../core/values/render.ts";
import { encodeQuery, iriToUri, quote, SUB_DELIMITERS } from "../formats/urls.ts";
import { plain } from "./application.ts";
import { type Context, find, readData } from "./context.ts";
import { called } from "./lookups.ts";
import type { UrlResolver } from "./options.ts";
import { QueryDict } from "./query-dict.ts";
import { escapeHtml, str } from "./text.ts";
import { PARAMETER } from "./url-patterns.ts";

/** The tags that make addresses. */

const CONVERTERS: Readonly<Record<string, RegExp>> = {
  str: /^[^/]+$/,
  int: /^[0-9]+$/,
  slug: /^[-\w]+$/,
  uuid: /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/,
  path: /^[^\n]+$/,
};

/** The path that a `path()` pattern gives for these arguments, if they fit it. */
function reverse(
  pattern: string,
  args: readonly unknown[],
  keywords: ReadonlyMap<string, unknown>,
): string | undefined {
  let [count, fits] = [0, true];
  const path = pattern.replace(PARAMETER, (_, converter: string = "str", name: string) => {
    if (!Object.hasOwn(CONVERTERS, converter))
      fail(`the pattern '${pattern}' has the unknown converter '${converter}'`);
    const value = args.length > 0 ? args[count] : keywords.get(name);
    count++;
    fits &&= value !== undefined && CONVERTERS[converter]?.test(str(value)) === true;
    return str(value);
  });
  if (!fits || count !== args.length + keywords.size) return undefined;
  // Two slashes at the start would name another host.
  return quote(pattern.startsWith("/") ? path : `/${path}`, `${SUB_DELIMITERS}/:@`).replace(/^\/\//, "/%2F");
}

/** The last `names.length` of the values are keyword arguments. A path that is to be stored may be missing. */
export function url(
  context: Context,
  names: readonly string[],
  isOptional: boolean,
  [view, ...rest]: readonly unknown[],
): string {
  const { urls = {} } = context.session.settings.options;
  const args = rest.slice(0, rest.length - names.length);
  const keywords = new Map(names.map((name, index) => [name, rest[args.length + index]]));
  if (args.length > 0 && keywords.size > 0) fail("'url' takes arguments by position or by name, but not both");
  const name = str(view);
  const patterns = typeof urls !== "function" && Object.hasOwn(urls, name) ? [urls[name] ?? []].flat() : [];
  const ask = (resolver: UrlResolver | undefined): string | undefined =>
    resolver?.(name, args.map(plain), Object.fromEntries([...keywords].map(([key, value]) => [key, plain(value)])));
  const site = active.options?.renderGlobals?.site;
  let path = patterns.map((pattern) => reverse(pattern, args, keywords)).findLast((found) => found !== undefined);
  if (path !== undefined) return (site?.prefix ?? "") + path;
  if (typeof urls === "function") path = ask(urls);
  if (patterns.length === 0) path ??= ask(site?.reverse);
  if (path !== undefined || isOptional) return path ?? "";
  if (patterns.length === 0) {
    const fitting = site ? ", or no route of that name that takes these arguments" : "";
    fail(`there is no URL named '${name}'${fitting}${suggestion(name, Object.keys(urls))}`);
  }
  fail(
    `the URL '${name}' is ${patterns.map((pattern) => `'${pattern}'`).join(" or ")}, which does not fit ${str(keywords.size > 0 ? keywords : args)}`,
  );
}

/** Django adds the slash that a relative prefix lacks. */
function rooted(prefix: string): string {
  return /^(\/|\w+:\/\/)/.test(prefix) ? prefix : `/${prefix}`;
}

export function urlPrefix({ session }: Context, option: "staticUrl" | "mediaUrl"): string {
  const prefix = session.settings.options[option] ?? (option === "staticUrl" ? "/static/" : "");
  return iriToUri(rooted(typeof prefix === "function" ? prefix("") : prefix));
}

/** Resolves `.` and `..`, and drops empty segments. */
function joinPath(prefix: string, path: string): string {
  const origin = /^(\w+:)?\/\/[^/]*/.exec(prefix)?.[0] ?? "";
  const parts = [...prefix.slice(origin.length).split("/"), ...path.split("/")];
  const segments: string[] = [];
  for (const part of parts) {
    if (part === "..") segments.pop();
    else if (part !== "" && part !== ".") segments.push(part);
  }
  if (/^\.{0,2}$/.test(parts.at(-1) ?? "")) segments.push("");
  return `${origin}/${segments.join("/")}`;
}

export function staticFile(context: Context, [path]: readonly unknown[]): Str {
  const { settings, autoescape } = context.session;
  const { staticUrl = "/static/" } = settings.options;
  const name = path === null ? "" : str(path);
  const address =
    typeof staticUrl === "function"
      ? staticUrl(name)
      : joinPath(rooted(staticUrl), quote(name.replaceAll("\\", "/"), "/!*()'"));
  return autoescape ? new Markup(escapeHtml(address)) : address;
}

/** The query of `request`: its `GET` as in Django, or else that of its address. It is there even under `only`. */
function requestQuery(context: Context): unknown {
  const { data } = context.session;
  const given = called(find(context, "request") ?? (data && readData(data, "request")), "request", context);
  const { GET, originalUrl, url = originalUrl } = Object(given);
  if (GET !== undefined) return GET;
  if (given === undefined || given === null)
    fail("'querystring' needs the variable 'request', or a dict as its argument");
  if (url === undefined) fail("'querystring' finds no query in 'request': give that a 'GET' or a 'url'");
  return new URLSearchParams(/\?[^#]*/.exec(String(originalUrl ?? url))?.[0]);
}

function entriesOf(query: unknown): [unknown, unknown][] {
  if (query instanceof QueryDict) return query.lists();
  if (query instanceof URLSearchParams) return [...new Set(query.keys())].map((key) => [key, query.getAll(key)]);
  return isMapping(query) ? dictEntries(query) : failType("a dict as the argument of 'querystring'", query);
}

/** None removes a key, and a list gives it several values. */
export function queryString(context: Context, names: readonly string[], values: readonly unknown[]): string {
  const given = values.slice(0, values.length - names.length);
  const changes = new Map(names.map((name, index) => [name, values[given.length + index]]));
  const query = new Map<string, readonly unknown[]>();
  for (const [key, value] of [...(given.length > 0 ? given : [requestQuery(context)]), changes].flatMap(entriesOf)) {
    if (!isStr(key)) failType("a string as a key of 'querystring'", key);
    if (value === null) query.delete(key.toString());
    else query.set(key.toString(), isIterable(value) && !isStr(value) ? itemsOf(value) : [value]);
  }
  const pairs = [...query].flatMap(([key, items]) =>
    items.filter((item) => item !== null).map((item) => [key, str(item)] as const),
  );
  return `?${encodeQuery(pairs)}`;
}
