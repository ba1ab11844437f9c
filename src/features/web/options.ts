import type { TemplateStream } from "../../core/runtime/stream.ts";
import type { BlockNames, Origin } from "../../core/runtime/template.ts";
import type { MaybePromise } from "../../core/values/maybe-promise.ts";
import type { RenderOptions } from "../../core/values/render.ts";
import type { AnyLanguageOptions } from "../../languages/index.ts";
import type { Environment } from "../../languages/jinja/environment.ts";
import type { BackendEntry } from "./backends.ts";
import type { RequestOptions, RequestScope } from "./request-state.ts";
import type { UrlOptions } from "./urls.ts";
import type { AnyEnvironment } from "./view-environment.ts";

/** Gives variables for every view. One that declares a parameter runs only where there is a request. */
export type ContextProcessor<Req extends object = object, Res = unknown> = (
  request: Req,
  scope: RequestScope<Res>,
) => object | undefined | PromiseLike<object | undefined>;

/** `false` is what Express's `acceptsLanguages` gives where none fits. */
export type LocaleSelector<Req extends object = object> = (
  request: Req,
) => MaybePromise<string | false | null | undefined>;

/**
 * The options of `Views`. `Req` and `Res` are the framework's request and response. Those of another language need
 * an `environment` of it.
 */
export interface ViewsOptions<Req extends object = object, Res = unknown, Env extends AnyEnvironment = Environment>
  extends Omit<AnyLanguageOptions, "debug">,
    RequestOptions<Req, Res>,
    UrlOptions {
  /** A ready environment, whose language, loader, filters and options the views use. It is not changed. */
  readonly environment?: Env | AnyEnvironment | undefined;
  /** Reloads changed templates, and answers a failed view with the debug page. */
  readonly debug?: boolean | undefined;
  /** With `debug`, an open page reloads when a template is saved or the server has restarted. */
  readonly liveReload?: boolean | undefined;
  /** Picks the locale of each view that has a request and no option `locale`. Without an answer, it is the default one. */
  readonly locale?: LocaleSelector<Req> | undefined;
  /** They run side by side. A later one's values win, and the view's own win over all. */
  readonly contextProcessors?: readonly ContextProcessor<Req, Res>[] | undefined;
  /** Other engines or environments, tried in order. Jingu comes first, unless `"jingu"` in the list gives it another place. */
  readonly backends?: readonly BackendEntry[] | undefined;
  /** The global `config`. */
  readonly config?: object | undefined;
}

/** What a caller can set for one view. */
export interface ViewOptions<Req extends object = object> extends RenderOptions {
  readonly request?: Req | undefined;
  /** Renders only these blocks, and for an empty list the whole page. It outranks the context's `RENDER_BLOCKS`. */
  readonly blocks?: BlockNames | undefined;
  /** The name of the one backend to use. */
  readonly using?: string | undefined;
}

/** A view that renders as it is read, and stops when the reader leaves. It can be read once. */
export type ViewStream = Pick<TemplateStream, "toReadableStream" | "dump"> & AsyncIterable<string>;

/** A render that has ended. */
export interface RenderEvent {
  /** The name that the template was found by, or `undefined` for a string. */
  readonly template: string | undefined;
  readonly origin: Origin;
  readonly backend: string;
  /** Empty for a whole page. */
  readonly blocks: readonly string[];
  /** All that the template was given. */
  readonly context: Readonly<Record<string, unknown>>;
  readonly request: object | undefined;
  /** From the look-up to the last character. For a stream, that includes the waits for its reader. */
  readonly durationMs: number;
  /** What the render threw, if it failed. */
  readonly error: unknown;
}
