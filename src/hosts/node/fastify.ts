import { Readable } from "node:stream";
import type { ReadableStream } from "node:stream/web";
import type { FastifyInstance, FastifyPluginAsync, FastifyReply, FastifyRequest } from "fastify";
import { checkOptionNames } from "../../core/errors/option-names.ts";
import { LIVE_RELOAD_PATH, type LiveReload } from "../../features/web/live-reload.ts";
import { adviseOnViewsOption } from "../../features/web/option-names.ts";
import type { FlashMessages, Provided } from "../../features/web/request-state.ts";
import { type Exchange, type ResponseOptions, respond } from "../../features/web/respond.ts";
import type { KnownView, ViewArguments } from "../../features/web/typing.ts";
import type { AnyEnvironment } from "../../features/web/view-environment.ts";
import { requireViews, type ViewNames, type Views } from "../../features/web/views.ts";
import { departureOf } from "./departure.ts";

declare module "fastify" {
  interface FastifyReply {
    /** Renders a view and sends it. Return or await the result, as with `send`. */
    view<Name extends ViewNames, Block extends string = never>(
      names: KnownView<Name>,
      ...args: ViewArguments<Name, Block, ResponseOptions>
    ): this;
    /** Variables for the views of this reply. Templates also see them as `g`. */
    locals: Record<string, unknown>;
  }
}

/** The options of the plugin `fastifyViews`. */
export interface FastifyViewsOptions {
  readonly views: Views<FastifyRequest, FastifyReply, AnyEnvironment>;
  /** The name of the reply's method, where another plugin has `view`. */
  readonly propertyName?: string | undefined;
}

const LOCALS = Symbol("locals");

interface HasLocals {
  [LOCALS]?: Record<string, unknown> | undefined;
}

async function plugin(app: FastifyInstance, options: FastifyViewsOptions): Promise<void> {
  const { views, propertyName = "view" } = options;
  requireViews(views, "fastifyViews");
  checkOptionNames(options, {
    owner: "fastifyViews",
    // Fastify hands a plugin the options of `register` too.
    known: ["views", "propertyName", "prefix", "logLevel", "logSerializers"],
    advise: adviseOnViewsOption,
  });
  if (!(Number.parseInt(app.version, 10) >= 4)) throw new TypeError("fastifyViews needs Fastify 4 or later");
  // An outer scope, or @fastify/view, may have added them.
  if (!app.hasReplyDecorator("locals")) addLocals(app);
  const mount = views.liveReload ? serveLiveReload(app, views.liveReload) : "";
  try {
    app.decorateReply(propertyName, viewMethod(views, mount));
  } catch (cause) {
    if ((cause as { code?: string }).code !== "FST_ERR_DEC_ALREADY_PRESENT") throw cause;
    const advice = "give fastifyViews another 'propertyName', or register it in a scope of its own";
    throw new TypeError(`this scope already has reply.${propertyName}: ${advice}`, { cause });
  }
}

/** Gives the path of the scope. */
function serveLiveReload(app: FastifyInstance, liveReload: LiveReload): string {
  const mount = app.prefix.replace(/\/$/, "");
  liveReload.edition.renew();
  // A proxy may or may not take off the path of `baseUrl`, and another scope may have the route already.
  for (const path of [LIVE_RELOAD_PATH, ...(mount ? [] : [liveReload.pathUnder("")])]) {
    if (app.hasRoute({ method: "GET", url: mount + path })) continue;
    app.route({
      method: ["GET", "HEAD"],
      url: path,
      logLevel: "silent",
      handler(_request, reply) {
        const { headers, body } = liveReload.answer();
        reply.headers(headers).send(body);
      },
    });
  }
  return mount;
}

/** An object given to `decorateReply` would be shared by all requests. */
function addLocals(app: FastifyInstance): void {
  app.decorateReply(LOCALS, null);
  app.decorateReply("locals", {
    getter() {
      (this as HasLocals)[LOCALS] ??= {};
      return (this as HasLocals)[LOCALS] as Record<string, unknown>;
    },
    setter(locals) {
      (this as HasLocals)[LOCALS] = locals;
    },
  });
}

function viewMethod(views: FastifyViewsOptions["views"], mount: string): FastifyReply["view"] {
  return function (this: FastifyReply, names, context, options) {
    respond(views, exchangeOf(this, mount), names, context, options)
      .then((body) => {
        if (body !== undefined) this.send(typeof body === "string" ? body : readableFor(this, body as ReadableStream));
      })
      .catch((error: unknown) => void this.send(error));
    return this;
  };
}

/**
 * A plugin that adds `reply.view` and `reply.locals`: `app.register(fastifyViews, { views })`.
 *
 * @example
 * app.register(fastifyViews, { views: new Views({ dirs: ["templates"] }) });
 * app.get("/", (request, reply) => reply.view("index.html", { name: "Ada" }));
 */
export const fastifyViews: FastifyPluginAsync<FastifyViewsOptions> = Object.assign(plugin, {
  // Fastify's marks for a plugin that decorates the instance which registers it.
  [Symbol.for("skip-override")]: true,
  [Symbol.for("fastify.display-name")]: "jingu",
});

/** Hooks, such as those that compress, know Node's streams best. */
function readableFor(reply: FastifyReply, body: ReadableStream): Readable {
  const { raw, request } = reply;
  // @fastify/compress does not flush, and would hold the stream back until its end. This header turns it off.
  if ("compress" in reply) request.raw.headers["x-no-compression"] = "stream";
  // Fastify would destroy the response without the error, which HTTP/2 tells the client as "no error".
  return Readable.fromWeb(body).on("error", (error) => raw.headersSent && raw.destroy(error));
}

function exchangeOf(reply: FastifyReply, mount: string): Exchange<FastifyRequest> {
  const { request, locals } = reply;
  return {
    request,
    method: request.method,
    url: request.url,
    mount,
    headers: request.headers,
    httpVersion: request.raw.httpVersion,
    signal: departureOf(reply.raw),
    locals,
    provided: { ...providedByPlugins(reply), response: reply, g: locals },
    getHeader: (name) => reply.getHeader(name),
    setHeader: (name, value) => reply.header(name, value),
    setStatus: (status) => reply.code(status),
    log: (error) => reply.log.error({ err: error }, "the view could not be rendered"),
  };
}

/** A reply as the plugins of `@fastify` for sessions, flash messages and CSRF protection leave it. */
interface DecoratedReply {
  readonly request: object & { readonly session?: { get?(key: string): object | undefined } | null };
  flash?(): FlashMessages;
  generateCsrf?(): string;
}

function providedByPlugins(reply: DecoratedReply): Provided {
  const session = reply.request.session ?? undefined;
  // Asking for messages changes the session even where there are none, and would give every visitor a stored one.
  const hasMessages = Object.keys(session?.get?.("flash") ?? {}).length > 0;
  return {
    session,
    flashes: hasMessages ? reply.flash?.bind(reply) : undefined,
    csrfToken: reply.generateCsrf?.bind(reply),
  };
}
