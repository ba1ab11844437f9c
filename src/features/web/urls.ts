import { fail } from "../../core/errors/errors.ts";
import { suggestion } from "../../core/errors/suggest.ts";
import { NOWHERE } from "../../core/values/builtin.ts";
import { filter_urlencode } from "../../languages/jinja/library/filters/urls.ts";
import { toText } from "../../python/text.ts";

/** The path pattern of each endpoint, such as `/posts/:id`, or a function that finds it. */
export type Routes = Readonly<Record<string, string>> | ((endpoint: string) => string | undefined);

/**
 * Values for a pattern's parameters and for the query. `_anchor` is the part after `#`; `_external` adds the origin, and
 * so does `_scheme`, with that scheme. `_method` is left out, as an endpoint has one pattern for all methods.
 */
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

/** The route that a path belongs to. */
export interface RouteMatch {
  readonly endpoint: string;
  readonly values: Readonly<Record<string, string | null>>;
}

/** Goes from an endpoint to its URL, and back. */
export class Router {
  /** The path of `baseUrl`. */
  readonly prefix: string;
  readonly #origin: string | undefined;
  readonly #routes: Routes;
  readonly #matchers = new Map<string, RegExp>();

  constructor({ routes = {}, baseUrl = "" }: UrlOptions) {
    const [, origin, prefix = ""] = /^(\w+:\/\/[^/]+)?(\/.*?)??\/?$/.exec(baseUrl) ?? refuseBase(baseUrl);
    this.prefix = prefix;
    this.#origin = origin;
    this.#routes = routes;
  }

  build(endpoint: string, { _anchor, _external, _scheme, _method, ...values }: UrlValues = {}): string {
    const unused = new Map(Object.entries(values).filter(([, value]) => isGiven(value)));
    const path = fill(patternOf(this.#routes, String(endpoint)), unused) || "/";
    const pairs = [...unused].flatMap(([name, value]) =>
      [value]
        .flat()
        .filter(isGiven)
        .map((item) => [name, item]),
    );
    const query = pairs.length > 0 ? (path.includes("?") ? "&" : "?") + encode(pairs) : "";
    const anchor = isGiven(_anchor) ? `#${encode(toText(_anchor))}` : "";
    if (!path.startsWith("/")) return path + query + anchor;
    return this.#originFor(_external, _scheme) + this.prefix + path + query + anchor;
  }

  /** As `build`, for values that are given in order or by name. Nothing, unless they are just those that the route takes. */
  reverse(endpoint: string, args: readonly unknown[], keywords: UrlValues): string | undefined {
    const pattern = listedPattern(this.#routes, endpoint);
    if (!pattern) return undefined;
    const parameters = [...pattern.matchAll(PARAMETER)].map(([, , , name = "", optional]) => ({ name, optional }));
    const inOrder = parameters.slice(0, args.length).map(({ name }, index) => [name, args[index]] as const);
    const unused = new Map([...inOrder, ...Object.entries(keywords)]);
    const isLacking = parameters.some(({ name, optional }) => !optional && (unused.get(name) ?? "") === "");
    if (isLacking || args.length > parameters.length) return undefined;
    const path = fill(pattern, unused) || "/";
    return unused.size > 0 ? undefined : (path.startsWith("/") ? this.prefix : "") + path;
  }

  /** Of the routes that fit, the one that stays literal longest, and then the first. A function cannot be searched. */
  match(path: string): RouteMatch | undefined {
    // A proxy may have taken the prefix off already.
    const local = `${path}/`.startsWith(`${this.prefix}/`) ? path.slice(this.prefix.length) : path;
    const fitting = Object.entries(this.#routes).flatMap(([endpoint, pattern]: [string, string]) => {
      const found = this.#matcherOf(pattern).exec(local);
      return found ? [{ endpoint, rank: rankOf(pattern), groups: found.slice(1), pattern }] : [];
    });
    const [best] = fitting.sort((a, b) => Number(a.rank > b.rank) - Number(a.rank < b.rank));
    if (!best) return undefined;
    const values = [...best.pattern.matchAll(PARAMETER)].map(([, , , name], index) => {
      const text = best.groups[index];
      return [name, text === undefined ? null : decoded(text)];
    });
    return { endpoint: best.endpoint, values: Object.fromEntries(values) };
  }

  #matcherOf(pattern: string): RegExp {
    const matcher = this.#matchers.get(pattern) ?? matcherOf(pattern);
    this.#matchers.set(pattern, matcher);
    return matcher;
  }

  #originFor(external: unknown, scheme: unknown): string {
    if (!(external ?? isGiven(scheme))) {
      return isGiven(scheme) ? fail("url_for cannot have a _scheme where _external is false") : "";
    }
    const origin = this.#origin ?? fail("url_for needs a baseUrl with the site's origin for _external and _scheme");
    if (!isGiven(scheme)) return origin;
    const name = toText(scheme);
    if (!/^([a-z][a-z\d+.-]*)?$/i.test(name)) fail(`url_for cannot use '${name}' as a _scheme`);
    return (name && `${name}:`) + origin.slice(origin.indexOf("//"));
  }
}

/** It has a group for each parameter. The frameworks let a path end in a slash or not. */
function matcherOf(pattern: string): RegExp {
  const token = new RegExp(`${PARAMETER.source}|[^\\w/-]`, "gu");
  const source = pattern
    .replace(/\/$/, "")
    .replace(token, (text, slash: string, kind?: string, _name?: string, optional?: string) => {
      if (kind) return `(?:${slash}(${kind === "*" ? ".+?" : "[^/]+"}))${optional ?? ""}`;
      // A browser encodes these, and sends other punctuation as it is.
      return /[^!-~]/.test(text) ? encodeURI(text) : `\\${text}`;
    });
  return new RegExp(`^${source}/?$`);
}

/** A digit for each segment: 0 for a literal one, 1 for one with a parameter, and 2 for one with a star. */
function rankOf(pattern: string): string {
  return pattern
    .split("/")
    .map((segment) => (segment.includes("*") ? 2 : Number(segment.includes(":"))))
    .join("");
}

/** A part of a URL as text, or as it is if it is not valid. */
export function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

function refuseBase(baseUrl: string): never {
  throw new TypeError(`baseUrl must be like "/shop" or "https://example.com", not "${baseUrl}"`);
}

function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null;
}

function encode(textOrPairs: string | unknown[]): string {
  return filter_urlencode.run.call(NOWHERE, textOrPairs) as string;
}

function listedPattern(routes: Routes, endpoint: string): string | undefined {
  if (typeof routes === "function") return routes(endpoint);
  return Object.hasOwn(routes, endpoint) ? routes[endpoint] : undefined;
}

function patternOf(routes: Routes, endpoint: string): string {
  const listed = listedPattern(routes, endpoint);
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
