import { andThen } from "../../core/engine/and-then.ts";
import type { Flash, Members, Survey, ViewRules } from "../../core/engine/view-rules.ts";
import type { DjangoSymbols } from "./bind/bind.ts";
import { iriToUri, quote } from "./formats/urls.ts";
import { includedByTags } from "./precompiled/inclusions.ts";
import { splitPartial } from "./runtime/names.ts";
import { QueryDict } from "./runtime/query-dict.ts";
import { str } from "./runtime/text.ts";
import type { DjangoTemplate } from "./template.ts";

/** What Django's templates expect of a web framework. */
export const VIEW_RULES: ViewRules = {
  splitName: splitPartial,
  selectPart: (template: DjangoTemplate, part) => template.select(part),
  requestMembers,
  messages: (read) => () => andThen(read(), (flashes) => flashes.map((flash) => new Message(flash, read))),
  survey,
};

const LEVELS = new Map([
  ["debug", 10],
  ["success", 25],
  ["warning", 30],
  ["error", 40],
]);
const INFO = 20;

/** A flash message, whose category is its tag. A list of them may be passed on, so each read is reported. */
class Message {
  readonly #flash: Flash;
  readonly #onRead: () => unknown;

  constructor(flash: Flash, onRead: () => unknown) {
    this.#flash = flash;
    this.#onRead = onRead;
  }

  get message(): unknown {
    this.#onRead();
    return this.#flash[1];
  }

  get tags(): string {
    this.#onRead();
    return this.#flash[0];
  }

  get level_tag(): string {
    return this.tags;
  }

  get extra_tags(): string {
    return "";
  }

  get level(): number {
    return LEVELS.get(this.tags) ?? INFO;
  }

  toString(): string {
    return str(this.message);
  }
}

/** As Flask's `args` and `form` are. */
type MultiDict = ReadonlyMap<string, string> & { getlist(name: string): string[] };

function queryDictOf(dict: unknown): QueryDict {
  const source = dict as MultiDict;
  return new QueryDict([...source.keys()].flatMap((key) => source.getlist(key).map((item) => [key, item] as const)));
}

const PORT = /:(\d+)$/;

function requestMembers(flask: Members, session: object): Members {
  const text = (name: string): string => String(flask(name) ?? "");
  // Flask's `full_path` has a path that is not encoded, and a `?` even without a query.
  const query = (): string => text("full_path").slice(text("path").length + 1);
  const withQuery = (path: string): string => quote(path, "/:@&+$,!*'()") + (query() && `?${iriToUri(query())}`);
  const pathInfo = (): string => withoutPrefix(text("path"), text("script_root"));
  const port = (): string => PORT.exec(text("host"))?.[1] ?? (flask("is_secure") ? "443" : "80");
  const makers: Readonly<Record<string, () => unknown>> = {
    GET: () => queryDictOf(flask("args")),
    POST: () => andThen(flask("form"), queryDictOf),
    COOKIES: () => flask("cookies"),
    session: () => session,
    path: () => flask("path"),
    path_info: pathInfo,
    get_full_path: () => withQuery(text("path")),
    get_full_path_info: () => withQuery(pathInfo()),
    get_host: () => flask("host"),
    get_port: port,
    build_absolute_uri: () => text("host_url").slice(0, -1) + withQuery(text("path")),
    content_type: () => flask("mimetype"),
    META: () => ({
      ...metaOfHeaders(flask("headers") as object),
      REQUEST_METHOD: flask("method"),
      SCRIPT_NAME: flask("script_root"),
      PATH_INFO: pathInfo(),
      QUERY_STRING: query(),
      REMOTE_ADDR: flask("remote_addr") ?? undefined,
      SERVER_NAME: text("host").replace(PORT, ""),
      SERVER_PORT: port(),
    }),
    resolver_match: () => resolverMatch(flask("endpoint") as string | null, flask("view_args")),
  };
  const made = new Map<string, unknown>();
  return (name) => {
    if (Object.hasOwn(makers, name) && !made.has(name)) made.set(name, makers[name]?.());
    return made.get(name);
  };
}

function withoutPrefix(path: string, prefix: string): string {
  return `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) || "/" : path;
}

/** As Django's servers do, it drops a header with an underscore, which could pass for one that a proxy has set. */
function metaOfHeaders(headers: object): Record<string, unknown> {
  const keyOf = (name: string): string =>
    (/^content-(type|length)$/.test(name) ? name : `http-${name}`).toUpperCase().replaceAll("-", "_");
  const safe = Object.entries(headers).filter(([name]) => !name.includes("_"));
  return Object.fromEntries(safe.map(([name, value]) => [keyOf(name), value]));
}

function resolverMatch(name: string | null, kwargs: unknown): object | null {
  if (name === null) return null;
  const colon = name.lastIndexOf(":");
  return { view_name: name, url_name: name.slice(colon + 1), namespace: name.slice(0, Math.max(colon, 0)), kwargs };
}

function survey({ settings, name }: DjangoTemplate, symbols: DjangoSymbols): Survey {
  const { blocks, dependencies, partials, partialUses, tokenUses } = symbols;
  const parents = dependencies.filter(({ kind }) => kind === "extends");
  // Which template one hides is known only at run time.
  const hidden = parents.filter(({ choices }) => choices.flat().includes(name));
  return {
    blocks,
    reads: [
      ...symbols.references().flatMap(({ binding, span }) => (binding.kind === "context" ? { ...binding, span } : [])),
      ...tokenUses.map((span) => ({ name: "csrf_token", span })),
    ],
    dependencies: [
      ...dependencies,
      ...includedByTags(symbols, settings.options),
      ...hidden.map((dependency) => ({ ...dependency, choices: [[undefined]] })),
    ],
    declarations: [...parents, ...partialUses.flatMap((use) => partials.get(use.name) ?? [])].map(({ span }) => span),
  };
}
