import { fail } from "../errors/errors.ts";
import { suggestion } from "../errors/suggest.ts";
import { urlencode } from "../languages/jinja/library/filters/urls.ts";
import { toText } from "../python/text.ts";
import { NOWHERE } from "../values/callable.ts";

/** The path pattern of each endpoint, such as `/posts/:id`, or a function that finds it. */
export type Routes = Readonly<Record<string, string>> | ((endpoint: string) => string | undefined);

/** Values for a pattern's parameters and for the query. `_anchor` is the part after `#`; `_external` adds the origin. */
export type UrlValues = Readonly<Record<string, unknown>>;

export interface UrlOptions {
  /** What `url_for` knows. The endpoint `static` is `/static/*filename` unless it is among them. */
  readonly routes?: Routes | undefined;
  /** Where the application is served: `/shop`, or `https://example.com/shop` to allow `_external`. */
  readonly baseUrl?: string | undefined;
}

/** `:name`, `:name?` or `*name`, with the slash before it. A port is no parameter, as a name starts with no digit. */
const PARAMETER = /(\/?)([:*])([A-Za-z_]\w*)(\?(?=\/|$))?/g;

/** The frameworks' own additions to patterns: groups, constraints, and a star without a name. */
const FOREIGN_SYNTAX = /[{}]|:\w+\(|\*(?![A-Za-z_])/;

/** A browser takes `//host` and `/\host` for another site, also with a tab or a line break between the two. */
const LOCAL_PATH = /^\/(?!\/)[^\s\\]*$/;

export function urlBuilder({
  routes = {},
  baseUrl = "",
}: UrlOptions): (endpoint: string, values?: UrlValues) => string {
  const [, origin, prefix = ""] = /^(\w+:\/\/[^/]+)?(\/.*?)??\/?$/.exec(baseUrl) ?? refuseBase(baseUrl);
  return (endpoint, { _anchor, _external, ...values } = {}) => {
    const unused = new Map(Object.entries(values).filter(([, value]) => isGiven(value)));
    const path = fill(patternOf(routes, String(endpoint)), unused) || "/";
    const pairs = [...unused].flatMap(([name, value]) =>
      [value]
        .flat()
        .filter(isGiven)
        .map((item) => [name, item]),
    );
    const query = pairs.length > 0 ? (path.includes("?") ? "&" : "?") + encode(pairs) : "";
    const anchor = isGiven(_anchor) ? `#${encode(toText(_anchor))}` : "";
    if (!path.startsWith("/")) return path + query + anchor;
    if (_external && !origin) fail("url_for needs a baseUrl with the site's origin for _external");
    return (_external ? origin : "") + prefix + path + query + anchor;
  };
}

function refuseBase(baseUrl: string): never {
  throw new TypeError(`baseUrl must be like "/shop" or "https://example.com", not "${baseUrl}"`);
}

function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null;
}

function encode(textOrPairs: string | unknown[]): string {
  return urlencode.run.call(NOWHERE, textOrPairs) as string;
}

function patternOf(routes: Routes, endpoint: string): string {
  const listed = typeof routes === "function" ? routes(endpoint) : Object.hasOwn(routes, endpoint) && routes[endpoint];
  if (listed) return listed;
  if (endpoint === "static") return "/static/*filename";
  if (LOCAL_PATH.test(endpoint)) return endpoint;
  fail(`url_for knows no route '${endpoint}'${suggestion(endpoint, Object.keys(routes))}`);
}

/** Takes the values that it uses out of `unused`. */
function fill(pattern: string, unused: Map<string, unknown>): string {
  if (FOREIGN_SYNTAX.test(pattern)) fail(`url_for knows :name, :name? and *name, and cannot fill '${pattern}'`);
  return pattern.replace(PARAMETER, (_match, slash: string, kind: string, name: string, optional?: string) => {
    const value = unused.get(name) ?? "";
    unused.delete(name);
    const segments = (
      kind === "*" ? [value].flat().flatMap((part) => toText(part).split("/")) : [toText(value)]
    ).filter(Boolean);
    if (segments.length === 0) return optional ? "" : fail(`url_for needs a value for '${name}' in '${pattern}'`);
    // No encoding keeps a browser from following these.
    const step = segments.find((segment) => segment === "." || segment === "..");
    if (step) fail(`url_for cannot put '${step}' into a path, as '${name}' in '${pattern}'`);
    return slash + segments.map((segment) => encode(segment).replaceAll("/", "%2F")).join("/");
  });
}
