import { andThen } from "../../core/engine/and-then.ts";
import { isPlainObject } from "../../core/values/kinds.ts";
import type { MaybePromise } from "../../core/values/maybe-promise.ts";
import { Bytes } from "../../python/bytes.ts";
import { decoded, type RouteMatch, type Router } from "./urls.ts";

/** The members of Flask's `request` that templates use, made from a request of any framework. */

/** What is read of a request of Node, Express, Fastify, Hono or Fetch. */
export interface AnyRequest {
  readonly url: string;
  /** Express's `url` lacks the path of a mounted router. */
  readonly originalUrl?: string;
  readonly headers?: Headers | Readonly<Record<string, unknown>>;
  readonly body?: unknown;
  readonly method?: string;
  /** On Express and Fastify, which take these from a proxy if they are told to trust it. */
  readonly protocol?: string;
  readonly ip?: string;
  readonly socket?: { readonly encrypted?: boolean; readonly remoteAddress?: string };
  /** Hono's Fetch request. */
  readonly raw?: { readonly headers: Headers };
  parseBody?(options: { all: true }): Promise<unknown>;
}

const ORIGIN = /^(\w+):\/\/([^/?]*)/;

type Pair = readonly [name: string, value: string];

/** A dict of the first value for each name, like Werkzeug's. */
class MultiDict extends Map<string, string> {
  readonly #pairs: readonly Pair[];

  constructor(pairs: readonly Pair[]) {
    super();
    this.#pairs = pairs;
    for (const [name, value] of pairs) if (!this.has(name)) this.set(name, value);
  }

  getlist(name: unknown): string[] {
    return this.#pairs.filter(([key]) => key === String(name)).map(([, value]) => value);
  }

  to_dict(): Map<string, string> {
    return new Map(this);
  }
}

class UserAgent {
  readonly string: string;

  constructor(text: string) {
    this.string = text;
  }

  toString(): string {
    return this.string;
  }
}

/** Each member is made on first use. */
export function flaskMembers(request: AnyRequest, router: Router): (name: string) => unknown {
  const target = (): string => (request.originalUrl ?? request.url).replace(ORIGIN, "");
  const path = (): string => target().split("?", 1)[0] ?? "";
  const query = (): string => target().slice(path().length + 1);
  const args = (): Pair[] => [...new URLSearchParams(query())];
  const route = (): RouteMatch | undefined => router.match(path());
  const header = (name: string): string | undefined => (member("headers") as Record<string, string>)[name];
  const text = (name: string): string => member(name) as string;
  const form = (): MaybePromise<Pair[]> =>
    /^(application\/x-www-form-urlencoded|multipart\/form-data)/i.test(header("content-type") ?? "")
      ? andThen(request.parseBody?.({ all: true }) ?? request.body, (body) => fieldsOf(body))
      : [];

  const makers: Readonly<Record<string, () => unknown>> = {
    args: () => new MultiDict(args()),
    form: () => andThen(form(), (fields) => new MultiDict(fields)),
    values: () => andThen(form(), (fields) => new MultiDict([...args(), ...fields])),
    cookies: () => new MultiDict(cookiesOf(header("cookie") ?? "")),
    headers: () => ignoringCase(headersOf(request)),
    scheme: () => schemeOf(request),
    is_secure: () => text("scheme") === "https",
    host: () => header("host"),
    host_url: () => `${text("scheme")}://${text("host") ?? ""}/`,
    root_url: () => `${text("host_url").slice(0, -1)}${router.prefix}/`,
    url_root: () => text("root_url"),
    base_url: () => text("host_url").slice(0, -1) + path(),
    query_string: () => new Bytes(new TextEncoder().encode(query())),
    remote_addr: () => request.ip ?? request.socket?.remoteAddress ?? null,
    user_agent: () => new UserAgent(header("user-agent") ?? ""),
    content_type: () => header("content-type") ?? null,
    mimetype: () => (header("content-type") ?? "").replace(/;.*/, "").trim().toLowerCase(),
    is_json: () => /^application\/(.*\+)?json$/.test(text("mimetype")),
    referrer: () => header("referer") ?? null,
    method: () => request.method,
    path: () => decoded(path()),
    full_path: () => `${decoded(path())}?${query()}`,
    script_root: () => router.prefix,
    endpoint: () => route()?.endpoint ?? null,
    view_args: () => route()?.values ?? null,
    blueprint: () => /^(.+)\./.exec(route()?.endpoint ?? "")?.[1] ?? null,
  };
  const made = new Map<string, unknown>();
  function member(name: string): unknown {
    if (Object.hasOwn(makers, name) && !made.has(name)) made.set(name, makers[name]?.());
    return made.get(name);
  }
  return member;
}

function schemeOf({ protocol, socket, url }: AnyRequest): string {
  if (protocol) return protocol;
  if (socket) return socket.encrypted ? "https" : "http";
  return ORIGIN.exec(url)?.[1] ?? "http";
}

/** The text fields of a parsed body, under the names that the form gave them: a parser may have nested `a[b]`. */
function fieldsOf(value: unknown, name?: string): Pair[] {
  if (Array.isArray(value)) {
    return value.flatMap((item, index) => fieldsOf(item, isPlainObject(item) ? `${name}[${index}]` : name));
  }
  if (typeof value !== "object" || value === null) {
    return name === undefined || value === undefined ? [] : [[name, String(value ?? "")]];
  }
  // Fastify's parser gives an object of a class of its own. Inside the body, such an object is an uploaded file.
  if (name !== undefined && !isPlainObject(value)) return [];
  if (ArrayBuffer.isView(value)) return [];
  return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, name === undefined ? key : `${name}[${key}]`));
}

function cookiesOf(header: string): Pair[] {
  return header.split(";").flatMap((cookie): Pair[] => {
    const [name = "", ...rest] = cookie.split("=");
    return rest.length > 0
      ? [
          [
            name.trim(),
            rest
              .join("=")
              .trim()
              .replace(/^"(.*)"$/, "$1"),
          ],
        ]
      : [];
  });
}

/** HTTP/2 has the host in `:authority`, and Fetch in the URL. The other pseudo-headers are the request line. */
function headersOf({ raw, headers = raw?.headers ?? {}, url }: AnyRequest): Record<string, unknown> {
  const all: Record<string, unknown> =
    typeof headers.get === "function" ? Object.fromEntries(headers as Headers) : { ...headers };
  const host = all[":authority"] ?? all.host ?? ORIGIN.exec(url)?.[2];
  return Object.fromEntries(
    Object.entries({ ...all, host }).filter(([name, value]) => name[0] !== ":" && value !== undefined),
  );
}

/** The headers as a dict that finds `User-Agent` and `user_agent` as well as `user-agent`. */
function ignoringCase(dict: Record<string, unknown>): object {
  const fold = (key: string | symbol): string | symbol =>
    typeof key === "string" && !(key in dict) ? key.toLowerCase().replaceAll("_", "-") : key;
  return new Proxy(dict, {
    get: (_, key) => Reflect.get(dict, fold(key)),
    has: (_, key) => fold(key) in dict,
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(dict, fold(key)),
  });
}
