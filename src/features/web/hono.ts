import type { Context, HonoRequest, MiddlewareHandler } from "hono";
import type { StatusCode } from "hono/utils/http-status";
import { LIVE_RELOAD_PATH } from "./live-reload.ts";
import type { Provided } from "./request-state.ts";
import { type Exchange, type ResponseOptions, respond } from "./respond.ts";
import type { KnownView, ViewArguments } from "./typing.ts";
import type { AnyEnvironment } from "./view-environment.ts";
import { requireViews, type ViewNames, type Views } from "./views.ts";

declare module "hono" {
  interface ContextRenderer {
    // biome-ignore lint/style/useShorthandFunctionType: only an interface merges with Hono's
    <Name extends ViewNames, Block extends string = never>(
      names: KnownView<Name>,
      ...args: ViewArguments<Name, Block, ResponseOptions>
    ): Promise<Response>;
  }
}

/** The status that proxies log for a client that left. */
const CLIENT_LEFT = 499;

/**
 * Middleware after which `c.render(name, context, options)` renders these views.
 *
 * @example
 * app.use(honoViews(new Views({ dirs: ["templates"] })));
 * app.get("/", (c) => c.render("index.html", { name: "Ada" }));
 */
export function honoViews(views: Views<HonoRequest, Context, AnyEnvironment>): MiddlewareHandler {
  requireViews(views, "honoViews");
  const { liveReload } = views;
  liveReload?.edition.renew();
  return async (c, next) => {
    if (typeof c.setRenderer !== "function") throw new TypeError("honoViews needs Hono 4 or later");
    if (liveReload && c.req.path.endsWith(LIVE_RELOAD_PATH)) {
      const { body, headers } = liveReload.answer();
      return c.body(body, 200, headers);
    }
    const mount = liveReload ? mountOf(c.req) : "";
    const contentType = new ChosenContentType(c);
    c.setRenderer(async (names, context, options) => {
      contentType.dropLeftover();
      const body = await respond(views, exchangeOf(c, mount), names, context, options);
      contentType.noteAnswer();
      if (body === undefined) return new Response(null, { status: CLIENT_LEFT });
      if (typeof body !== "string") forbidTransforms(c);
      return c.body(body);
    });
    return await next();
  };
}

/** Hono keeps the `Content-Type` of an earlier answer among the headers, where it looks like the route's own choice. */
class ChosenContentType {
  readonly #c: Context;
  #answers = 0;
  #chosenAt: string;

  constructor(c: Context) {
    this.#c = c;
    this.#chosenAt = this.#stage;
    const { header } = c;
    c.header = ((...args: Parameters<typeof header>) => {
      if (args[0].toLowerCase() === "content-type") this.#chosenAt = this.#stage;
      header.apply(c, args);
    }) as typeof header;
    for (const name of ["json", "text", "html"] as const) {
      const answer = c[name] as (...args: unknown[]) => unknown;
      const noting = (...args: unknown[]): unknown => {
        this.noteAnswer();
        return answer.apply(c, args);
      };
      Object.assign(c, { [name]: noting });
    }
  }

  noteAnswer(): void {
    this.#answers++;
  }

  /** A type that was set before the last answer, or before an error, was not meant for this view. */
  dropLeftover(): void {
    if (this.#chosenAt !== this.#stage) this.#c.header("Content-Type", undefined);
  }

  get #stage(): string {
    return `${this.#answers} ${this.#c.finalized} ${this.#c.error !== undefined}`;
  }
}

/** Hono's `compress` cannot flush, and would hold a stream back until its end. */
function forbidTransforms(c: Context): void {
  if (!c.res.headers.get("Cache-Control")?.includes("no-transform")) {
    c.header("Cache-Control", "no-transform", { append: true });
  }
}

/** As many segments of the path as the middleware's pattern has before its `*`. */
function mountOf({ routePath, url }: HonoRequest): string {
  const depth = routePath.replace(/\/?\*$/, "").split("/").length;
  return new URL(url).pathname.split("/", depth).join("/");
}

function exchangeOf(c: Context, mount: string): Exchange<HonoRequest> {
  const { session, csrfToken, ...locals } = c.var;
  const { method, url, headers, signal } = c.req.raw;
  return {
    request: c.req,
    method,
    url,
    mount,
    headers,
    signal,
    httpVersion: c.env?.incoming?.httpVersion,
    locals,
    provided: {
      response: c,
      g: c.var,
      csrfToken: typeof csrfToken === "string" ? () => csrfToken : csrfToken,
      ...(typeof session?.getCache === "function" ? fromHonoSessions(session) : { session }),
    },
    getHeader: (name) => c.res.headers.get(name),
    setHeader: (name, value) => c.header(name, value),
    setStatus: (status) => c.status(status as StatusCode),
    log: console.error,
    // Hono has handed the response on by then, and workerd logs an error without its cause.
    onBreak: console.error,
  };
}

/** The session of the package hono-sessions, where reading a flash entry removes it. */
interface HonoSession {
  getCache(): { readonly _data: Readonly<Record<string, { readonly flash: boolean }>> };
  get(key: string): unknown;
}

function fromHonoSessions(session: HonoSession): Provided {
  const entries = Object.entries(session.getCache()._data);
  const read = new Map<string, unknown>();
  const values: Record<string, unknown> = {};
  for (const [key] of entries) {
    const get = (): unknown => (read.has(key) ? read : read.set(key, session.get(key))).get(key);
    Object.defineProperty(values, key, { get, enumerable: true });
  }
  const flashKeys = entries.filter(([, { flash }]) => flash).map(([key]) => key);
  return { session: values, flashes: () => Object.fromEntries(flashKeys.map((key) => [key, values[key]])) };
}
