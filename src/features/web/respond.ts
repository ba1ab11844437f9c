import { TemplateError } from "../../core/errors/errors.ts";
import { checkOptionNames } from "../../core/errors/option-names.ts";
import { isError } from "../../core/errors/realms.ts";
import { templateNameOf } from "./backends.ts";
import { DEBUG_HEADERS, debugPage } from "./debug-page.ts";
import { type HeaderTarget, type HtmxOffer, headerReader, htmxBlocks } from "./htmx.ts";
import { isForPage } from "./live-reload.ts";
import { mediaTypeOf } from "./media-types.ts";
import { RESPONSE_OPTIONS } from "./option-names.ts";
import type { ViewOptions } from "./options.ts";
import type { Framework, Rendering } from "./rendering.ts";
import type { AnyEnvironment } from "./view-environment.ts";
import type { ViewNames, Views } from "./views.ts";

/** All that the adapters have in common: from a view to the status, headers and body of a response. */

/** What a route can set for its response. */
export interface ResponseOptions extends Omit<ViewOptions, "request" | "signal"> {
  /** The blocks that an htmx request may ask for by its target. It outranks `blocks`. */
  readonly htmx?: HtmxOffer | undefined;
  /** Sends the page as it is rendered. */
  readonly stream?: boolean | undefined;
}

/** What a framework's error handler gets for a view that failed. It is safe to show; its `cause` is not. */
export class ViewError extends Error {
  /** The name of the class. */
  override name = "ViewError";
  /** The HTTP status for the error handler to send. */
  readonly status = 500;

  constructor(cause: unknown) {
    super("the view could not be rendered", { cause });
    // Express sends the stack, with its paths, unless NODE_ENV is "production".
    this.stack = `${this.name}: ${this.message}`;
  }
}

/** One request and its response, as an adapter presents them. */
export interface Exchange<Req extends object> extends Framework, HeaderTarget {
  readonly request: Req;
  readonly method: string;
  readonly url: string;
  /** The path under which the adapter sees requests. Only live reload needs it. */
  readonly mount: string;
  readonly headers: Parameters<typeof htmxBlocks>[0]["headers"];
  readonly httpVersion: string | undefined;
  /** Aborts when the client leaves. */
  readonly signal: AbortSignal;
  setStatus(status: number): void;
  /** Logs an error that the framework does not get to see. */
  log(error: unknown): void;
  /** Gets the error that breaks off a stream, where the framework would lose it. */
  readonly onBreak?: (error: unknown) => void;
}

export type Body = string | ReadableStream<Uint8Array>;

/** Sets the headers and gives the body, or nothing if the client has left. What it throws is for the framework. */
export async function respond<Req extends object, Res>(
  views: Views<Req, Res, AnyEnvironment>,
  exchange: Exchange<Req>,
  names: ViewNames,
  context: object | undefined,
  given: ResponseOptions = {},
): Promise<Body | undefined> {
  const { request, signal } = exchange;
  let rendering: Rendering<Req, Res> | undefined;
  // Before the render, so that an edit during it is not missed.
  const withScript = scriptAdder(views, exchange);
  try {
    checkOptionNames(given, RESPONSE_OPTIONS);
    const { htmx, stream, ...options } = given;
    const blocks = htmx === undefined ? options.blocks : htmxBlocks(exchange, exchange, htmx);
    rendering = views.begin(names, context, { ...options, blocks, request, signal }, exchange);
    // HTTP/1.0 has no mark for the end of a stream, so half a page would pass for a whole one.
    const streams = stream && exchange.httpVersion !== "1.0";
    const body = await (streams
      ? started(rendering.stream({ isEager: true }).toReadableStream(), exchange)
      : rendering.text());
    if (!exchange.getHeader("Content-Type")) {
      exchange.setHeader(
        "Content-Type",
        `${mediaTypeOf(rendering.found && templateNameOf(rendering.found))}; charset=utf-8`,
      );
    }
    return withScript && !rendering.isFragment ? withScript(body) : body;
  } catch (error) {
    if (signal.aborted && error === signal.reason) return undefined;
    if (!views.debug || isHttpAnswer(error)) throw forFramework(error);
    exchange.log(error);
    exchange.setStatus(500);
    for (const [name, value] of Object.entries(DEBUG_HEADERS)) exchange.setHeader(name, value);
    const page = await debugPage(error, rendering?.found, `${exchange.method} ${exchange.url}`);
    if (!withScript) return page;
    const policy = `${DEBUG_HEADERS["Content-Security-Policy"]}; script-src 'self'; connect-src 'self'`;
    exchange.setHeader("Content-Security-Policy", policy);
    return withScript(page);
  }
}

/** With live reload, and where the request is for a page: what adds the script to a body of HTML. */
function scriptAdder(
  { liveReload }: Pick<Views, "liveReload">,
  exchange: Exchange<object>,
): ((body: Body) => Body) | undefined {
  if (!liveReload || !isForPage(headerReader(exchange.headers))) return undefined;
  const page = { method: exchange.method, mount: exchange.mount, edition: liveReload.edition.current() };
  const isPage = (): boolean =>
    /^text\/html/i.test(String(exchange.getHeader("Content-Type"))) &&
    !/^attachment/i.test(String(exchange.getHeader("Content-Disposition")));
  return (body) =>
    isPage()
      ? liveReload.addTo(body, { ...page, contentSecurityPolicy: exchange.getHeader("Content-Security-Policy") })
      : body;
}

/** An error that the application throws to answer with its status, such as a 404 from a context processor. */
function isHttpAnswer(error: unknown): boolean {
  if (!isError(error) || error instanceof TemplateError) return false;
  const { status, statusCode = status } = error as { status?: unknown; statusCode?: unknown };
  return typeof statusCode === "number" && statusCode >= 300 && statusCode < 500;
}

export function forFramework(error: unknown): unknown {
  return isHttpAnswer(error) ? error : new ViewError(error);
}

/** Reads ahead until the page has to wait, so that a failure which needs no waiting can still be a 500. */
async function started(
  page: ReadableStream<Uint8Array>,
  { method, signal, onBreak }: Exchange<object>,
): Promise<ReadableStream<Uint8Array>> {
  const reader = page.getReader();
  const first = await reader.read();
  // What was written before an error comes out ahead of it, so the first chunk proves nothing.
  let ahead: Promise<ReadableStreamReadResult<Uint8Array>> | undefined = reader.read();
  await Promise.race([ahead, new Promise((resolve) => setTimeout(resolve))]);

  // The client may leave while the framework holds the body and has not begun to read it.
  const stop = (): Promise<void> => reader.cancel(signal.reason).catch(() => {});
  signal.addEventListener("abort", stop);
  if (method === "HEAD" || signal.aborted) await stop();
  signal.throwIfAborted();
  if (method === "HEAD") return new ReadableStream({ start: (controller) => controller.close() });

  const source: UnderlyingDefaultSource<Uint8Array> = {
    start: (controller) => first.value && controller.enqueue(first.value),
    async pull(controller) {
      const reading = ahead ?? reader.read();
      ahead = undefined;
      const { done, value } = await reading.catch((error: unknown) => {
        signal.throwIfAborted();
        onBreak?.(error);
        throw new ViewError(error);
      });
      // A cancelled page ends like a whole one, and must not look like one.
      signal.throwIfAborted();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: stop,
  };
  return new ReadableStream(source, { highWaterMark: 0 });
}
