import type { Context, HonoRequest, MiddlewareHandler } from "hono";
import type { StatusCode } from "hono/utils/http-status";
import type { Provided } from "./request-state.ts";
import { type Exchange, type ResponseOptions, respond } from "./respond.ts";
import { requireViews, type ViewNames, type Views } from "./views.ts";

declare module "hono" {
  interface ContextRenderer {
    // biome-ignore lint/style/useShorthandFunctionType: only an interface merges with Hono's
    (names: ViewNames, context?: object, options?: ResponseOptions): Promise<Response>;
  }
}

/** The status that proxies log for a client that left. */
const CLIENT_LEFT = 499;

/** Middleware after which `c.render(name, context, options)` renders these views. */
export function honoViews(views: Views<HonoRequest, Context>): MiddlewareHandler {
  requireViews(views, "honoViews");
  return async (c, next) => {
    c.setRenderer(async (names, context, options) => {
      const body = await respond(views, exchangeOf(c), names, context, options);
      return body === undefined ? new Response(null, { status: CLIENT_LEFT }) : c.body(body);
    });
    await next();
  };
}

function exchangeOf(c: Context): Exchange<HonoRequest> {
  const { session, csrfToken, ...locals } = c.var;
  const { method, url, headers, signal } = c.req.raw;
  return {
    request: c.req,
    method,
    url,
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
