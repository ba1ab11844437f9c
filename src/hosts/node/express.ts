import { IncomingMessage } from "node:http";
import { extname, resolve } from "node:path";
import type { Application, Express, Request, Response } from "express";
import { htmxBlocks } from "../../features/web/htmx.ts";
import type { ViewOptions } from "../../features/web/options.ts";
import { type Provided, providedByConnect } from "../../features/web/request-state.ts";
import { type Exchange, forFramework, type ResponseOptions, respond } from "../../features/web/respond.ts";
import type { AnyEnvironment } from "../../features/web/view-environment.ts";
import { requireViews, type ViewNames, type Views } from "../../features/web/views.ts";
import { departureOf } from "./departure.ts";
import { serveLiveReload } from "./express-live-reload.ts";
import { hasOwnViews, isApplication, onMount, withViews } from "./express-mounts.ts";
import { nameUnder } from "./names.ts";

declare module "express-serve-static-core" {
  interface Response {
    render(names: ViewNames, callback: RenderCallback): void;
    render(names: ViewNames, context: object | undefined, callback: RenderCallback): void;
    render(names: ViewNames, context?: object, options?: ResponseOptions, callback?: RenderCallback): void;
  }
  interface Application {
    render(names: ViewNames, context: object | undefined, options: ViewOptions, callback: RenderCallback): void;
  }
}

/** As Express declares it. */
type RenderCallback = (error: Error, html: string) => void;

type Callback = (error: unknown, html?: string) => void;

/**
 * Makes `res.render` and `app.render` render these views, also in the applications that are mounted on this one,
 * unless they have an engine or a `views` folder of their own.
 *
 * @example
 * expressViews(app, new Views({ dirs: ["templates"] }));
 * app.get("/", (req, res) => res.render("index.html", { name: "Ada" }));
 */
export function expressViews(app: Express, views: Views<Request, Response, AnyEnvironment>): void {
  requireViews(views, "expressViews");
  if (!isApplication(app)) throw new TypeError("expressViews needs the application as its first argument");
  if (typeof app.route !== "function") throw new TypeError("expressViews needs Express 4 or later");
  const expressRender = originalRender(app);
  const mounts = views.liveReload && serveLiveReload(app, views.liveReload);

  function render(this: Response, view: ViewNames, ...rest: unknown[]): void {
    if (hasOwnViews(this.req.app, app)) {
      Reflect.apply(expressRender, this, [view, ...rest]);
      return;
    }
    const { context, options = {}, callback } = readArguments(rest);
    const names = withExtension(view, this.req.app);
    const exchange = exchangeOf(this, mounts?.get(this.req));
    const work = async (): Promise<void> => {
      if (!callback) return send(this, await respond(views, exchange, names, context, options), exchange.signal);
      const text = async (): Promise<string> => {
        const { htmx, ...others } = options;
        const blocks = htmx === undefined ? others.blocks : htmxBlocks(exchange, exchange, htmx);
        return views.begin(names, context, { ...others, blocks, request: this.req }, exchange).text();
      };
      await deliver(text(), callback);
    };
    work().catch((error: unknown) => this.req.next?.(error));
  }

  function renderWithoutRequest(this: Application, view: ViewNames, ...rest: unknown[]): void {
    const { context, options = {}, callback } = readArguments(rest);
    if (!callback) throw new TypeError("app.render needs a callback; or await views.render");
    const text = async (): Promise<string> =>
      views.begin(withExtension(view, this), context, options, { appLocals: appLocalsOf(this) }).text();
    deliver(text(), callback);
  }

  Object.assign(app.response, { render });
  Object.assign(app, { render: renderWithoutRequest });
  withViews.add(app);
  onMount(app, (inner) => {
    const ownRender = inner.render;
    inner.render = (...args: unknown[]): void =>
      Reflect.apply(hasOwnViews(inner, app) ? ownRender : renderWithoutRequest, inner, args);
  });
}

/** Express's own `res.render`, which is the last in the chain of prototypes. */
function originalRender(app: Express): Response["render"] {
  let holder = app.response;
  while (Object.getPrototypeOf(holder).render) holder = Object.getPrototypeOf(holder);
  return holder.render;
}

/**
 * A plain engine, for `app.engine("html", expressEngine(views))`. Express finds the file and sends the text. It does not
 * hand an engine the request, so the templates have one only if the locals hold it as `request`.
 */
export function expressEngine(
  views: Views<Request, Response, AnyEnvironment>,
): (path: string, locals: object, callback: Callback) => void {
  requireViews(views, "expressEngine");
  if (views.liveReload) throw new TypeError("liveReload needs expressViews, since an engine cannot serve its script");
  return (path, locals, callback) => {
    const { settings, _locals, cache, ...context } = locals as Record<string, unknown>;
    // Express has added its own `settings` and `cache`, unless the application gave variables of those names.
    const folders = [(settings as { views?: string | string[] } | undefined)?.views ?? []].flat();
    if (folders.length === 0) context.settings = settings;
    if (typeof cache !== "boolean") context.cache = cache;
    const names = [path, ...folders.flatMap((folder) => nameUnder(resolve(folder), path) ?? [])];
    const request = context.request instanceof IncomingMessage ? (context.request as Request) : undefined;
    const text = async (): Promise<string> =>
      views.begin(names, context, { request }, request?.res && { provided: providedFor(request.res) }).text();
    deliver(text(), callback);
  };
}

interface Arguments {
  readonly context: object | undefined;
  readonly options: ResponseOptions | undefined;
  readonly callback: Callback | undefined;
}

function readArguments(args: readonly unknown[]): Arguments {
  const [context, options] = args.map((arg) => (typeof arg === "function" ? undefined : (arg ?? undefined)));
  return { context, options, callback: args.find((arg) => typeof arg === "function") } as Arguments;
}

function deliver(text: Promise<string>, callback: Callback): Promise<void> {
  return text.then(
    (html) => callback(null, html),
    (error: unknown) => callback(forFramework(error)),
  );
}

/** Express lets a name leave out the ending that `view engine` gives. */
function withExtension(view: ViewNames, app: Application): string[] {
  const ending = String(app.get("view engine") ?? "html").replace(/^\.?/, ".");
  return [view].flat().flatMap((name) => (typeof name === "string" && !extname(name) ? [name + ending, name] : name));
}

/** Express puts its own settings among the locals, where they would hide a variable of that name. */
function appLocalsOf(app: Application): object {
  const { settings, ...others } = app.locals;
  return settings === app.settings ? others : app.locals;
}

function providedFor(response: Response): Provided {
  const provided = providedByConnect(response.req);
  return { ...provided, response, g: provided.g ?? response.locals };
}

function exchangeOf(response: Response, mount = ""): Exchange<Request> {
  const { req: request, locals } = response;
  return {
    request,
    method: request.method,
    url: request.originalUrl,
    mount,
    headers: request.headers,
    httpVersion: request.httpVersion,
    signal: departureOf(response),
    locals,
    appLocals: appLocalsOf(request.app),
    provided: providedFor(response),
    getHeader: (name) => response.getHeader(name),
    setHeader: (name, value) => response.setHeader(name, value),
    setStatus: (status) => response.status(status),
    log: (error) => request.app.get("env") === "test" || console.error(error),
  };
}

async function send(
  response: Response,
  body: Awaited<ReturnType<typeof respond>>,
  departure: AbortSignal,
): Promise<void> {
  if (body === undefined) return;
  if (typeof body === "string") return void response.send(body);
  // The `compression` middleware passes `drain` listeners on to its own stream and cannot remove them, so there is one.
  let resume = (): void => {};
  response.on("drain", () => resume());
  departure.addEventListener("abort", () => resume());
  try {
    for await (const chunk of body) {
      const hasRoom = response.write(chunk);
      (response as { flush?(): void }).flush?.();
      if (!hasRoom && !departure.aborted)
        await new Promise<void>((resolve) => {
          resume = resolve;
        });
    }
    response.end();
  } catch (error) {
    if (departure.aborted) return;
    // First, so that an error handler does not end the response in good order.
    response.destroy();
    throw error;
  }
}
