import { extname } from "node:path";
import type { Application, Express, Request, Response } from "express";
import { providedByConnect } from "../web/request-state.ts";
import { type Exchange, forFramework, type ResponseOptions, respond } from "../web/respond.ts";
import { requireViews, type ViewNames, type Views } from "../web/views.ts";
import { departureOf } from "./departure.ts";

declare module "express-serve-static-core" {
  interface Response {
    render(names: ViewNames, context?: object, options?: ResponseOptions): void;
  }
}

type Callback = (error: unknown, html?: string) => void;

/** Makes `res.render` and `app.render` render these views, also in the applications that are mounted on this one. */
export function expressViews(app: Express, views: Views<Request, Response>): void {
  requireViews(views, "expressViews");

  function render(this: Response, view: ViewNames, ...rest: unknown[]): void {
    const { context, options, callback } = readArguments(rest);
    const names = withExtension(view, this.req.app);
    const exchange = exchangeOf(this);
    const work = async (): Promise<void> => {
      if (!callback) return send(this, await respond(views, exchange, names, context, options), exchange.signal);
      const text = async (): Promise<string> =>
        views.begin(names, context, { ...options, request: this.req }, exchange).text();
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

function exchangeOf(response: Response): Exchange<Request> {
  const { req: request, locals } = response;
  const provided = providedByConnect(request);
  return {
    request,
    method: request.method,
    url: request.originalUrl,
    headers: request.headers,
    httpVersion: request.httpVersion,
    signal: departureOf(response),
    locals,
    appLocals: appLocalsOf(request.app),
    provided: { ...provided, response, g: provided.g ?? locals },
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
