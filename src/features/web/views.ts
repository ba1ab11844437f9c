import { viewRulesOf } from "../../core/engine/view-rules.ts";
import { fail } from "../../core/errors/errors.ts";
import { checkOptionNames } from "../../core/errors/option-names.ts";
import type { KnownRoute, OpenName } from "../../core/runtime/typing.ts";
import { isPlainObject } from "../../core/values/kinds.ts";
import type { Task } from "../../core/values/maybe-promise.ts";
import { active } from "../../core/values/render.ts";
import type { Environment } from "../../languages/jinja/environment.ts";
import { Backends, type Found } from "./backends.ts";
import { LiveReload } from "./live-reload.ts";
import { viewsOptions } from "./option-names.ts";
import type { RenderEvent, ViewOptions, ViewStream, ViewsOptions } from "./options.ts";
import { type Framework, Rendering, type Setting } from "./rendering.ts";
import type { KnownView, ViewArguments } from "./typing.ts";
import { Router, type UrlValues } from "./urls.ts";
import { type AnyEnvironment, webEnvironment } from "./view-environment.ts";

/** A template's name, or several of which the first that exists is used. */
export type ViewNames = string | readonly string[];

/**
 * The templates of a web application. `Req` and `Res` are the framework's request and response.
 *
 * @example
 * const views = new Views({ loader });
 * const html = await views.render("index.html", { name: "Ada" });
 */
export class Views<Req extends object = object, Res = unknown, Env extends AnyEnvironment = Environment> {
  /** Add filters, tests and globals here. */
  readonly environment: Env;
  /** Whether templates are reloaded and errors show the debug page. */
  readonly debug: boolean;
  /** What templates call as `url_for`. */
  readonly urlFor: <Name extends string>(endpoint: KnownRoute<Name>, values?: UrlValues) => string;
  /** @internal */
  readonly liveReload: LiveReload | undefined;
  readonly #backends: Backends;
  readonly #listeners = new Set<(event: RenderEvent) => void>();
  readonly #setting: Setting<Req, Res>;

  constructor(options: ViewsOptions<Req, Res, Env> = {}) {
    checkViewsOptions(options);
    const {
      environment: ready,
      debug = false,
      contextProcessors = [],
      backends = [],
      config,
      routes,
      baseUrl,
      locale,
      liveReload,
      ...more
    } = options;
    const { session, g, flashes, csrfToken, csrfField, ...environmentOptions } = more;
    checkOptions(options);
    this.debug = debug;
    const main = webEnvironment(environmentOptions, debug, ready);
    this.environment = main as Env;
    const router = new Router({ routes, baseUrl });
    this.urlFor = (endpoint, values) => router.build(endpoint, values);
    this.#backends = new Backends(main, backends, debug);
    const { environments } = this.#backends;
    this.liveReload = debug && liveReload ? new LiveReload(environments, router.prefix) : undefined;
    const url_for = (...args: unknown[]): string => this.urlFor(...urlArguments(args));
    const { globals } = main;
    this.#setting = {
      environments,
      site: { prefix: router.prefix, csrfField, reverse: router.reverse.bind(router) },
      foreignGlobals: () => ({ config: globals.get("config") ?? {}, url_for: globals.get("url_for") ?? url_for }),
      router,
      hooks: { session, g, flashes, csrfToken, csrfField },
      processors: [...contextProcessors],
      selectLocale: locale,
      listeners: this.#listeners,
      taken: new WeakMap(),
      findEdition: () => this.findEdition(),
    };

    for (const environment of environments) {
      if (config) environment.addGlobal("config", config);
      // The templates of another framework would take Flask's names for variables that the view gave.
      if (viewRulesOf(environment)) continue;
      if (!environment.globals.has("config")) environment.addGlobal("config", {});
      if (routes || !environment.globals.has("url_for")) environment.addGlobal("url_for", url_for);
    }
  }

  /** Renders a view, awaiting each promise that it meets. */
  render(
    names: ViewNames,
    context: object | undefined,
    options: ViewOptions<Req> & { readonly using: string },
  ): Promise<string>;
  render<Name extends ViewNames>(names: OpenName<Name>, context?: object, options?: ViewOptions<Req>): Promise<string>;
  render<Name extends ViewNames, Block extends string = never>(
    names: KnownView<Name>,
    ...args: ViewArguments<Name, Block, ViewOptions<Req>>
  ): Promise<string>;
  async render(names: ViewNames, context?: object, options: ViewOptions<Req> = {}): Promise<string> {
    return await this.begin(names, context, options).text();
  }

  /** Renders a template given as text, which must never come from a request. */
  async renderString(source: string, context?: object, options: ViewOptions<Req> = {}): Promise<string> {
    const find = (): Task<Found> => this.#backends.fromString(source, options.using);
    return await new Rendering(this.#setting, find, context, options).text();
  }

  /** Renders a view as it is read. What stands before a slow value does not wait for it. */
  stream(
    names: ViewNames,
    context: object | undefined,
    options: ViewOptions<Req> & { readonly using: string },
  ): ViewStream;
  stream<Name extends ViewNames>(names: OpenName<Name>, context?: object, options?: ViewOptions<Req>): ViewStream;
  stream<Name extends ViewNames, Block extends string = never>(
    names: KnownView<Name>,
    ...args: ViewArguments<Name, Block, ViewOptions<Req>>
  ): ViewStream;
  stream(names: ViewNames, context?: object, options: ViewOptions<Req> = {}): ViewStream {
    return this.begin(names, context, options).stream();
  }

  /** Calls `listener` at the end of each render, until the function that this gives is called. */
  onRender(listener: (event: RenderEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** Forgets all that is known of the templates, as after a deployment. */
  clearCache(): void {
    for (const environment of this.#backends.environments) environment.clearCache();
  }

  /** @internal */
  begin(
    names: ViewNames,
    context: object | undefined,
    options: ViewOptions<Req>,
    framework?: Framework,
  ): Rendering<Req, Res> {
    return new Rendering(this.#setting, () => this.find([names].flat(), options.using), context, options, framework);
  }

  /** @internal */
  protected find(names: readonly string[], using: string | undefined): Task<Found> {
    if (names.some((name) => typeof name !== "string")) {
      throw new TypeError("a view's name must be a string, or a list of strings");
    }
    return this.#backends.find(names, using);
  }

  /**
   * What changes when any template is edited, where that can be told.
   * @internal
   */
  protected findEdition(): string | undefined {
    return undefined;
  }
}

/** Keyword arguments come as one more object, and the endpoint may be among them. */
function urlArguments(args: readonly unknown[]): [endpoint: string, values: UrlValues] {
  const [first, ...rest] = args;
  const { endpoint = fail("url_for needs an endpoint"), ...values } = isPlainObject(first)
    ? first
    : { endpoint: first };
  return [inBlueprint(String(endpoint)), Object.assign(values, ...rest)];
}

/** As in Flask, `.edit` stands for `blog.edit` while the request's endpoint is `blog.index`. */
function inBlueprint(endpoint: string): string {
  if (!/^\.\w/.test(endpoint)) return endpoint;
  const request = active.options?.renderGlobals?.find("request") as { blueprint?: string | null } | undefined;
  return request?.blueprint ? request.blueprint + endpoint : endpoint.slice(1);
}

export function checkViewsOptions(options: { readonly environment?: AnyEnvironment | undefined }): void {
  checkOptionNames(options, viewsOptions(options?.environment));
}

function checkOptions(options: ViewsOptions<never, never, AnyEnvironment>): void {
  if ("dirs" in options || "appDirs" in options) {
    throw new TypeError(
      "dirs and appDirs need Node's file system; give a loader, such as a DictLoader or a ModuleLoader",
    );
  }
  // A string such as process.env.DEBUG = "false" would show the source to everyone.
  if (typeof (options.debug ?? false) !== "boolean") throw new TypeError("debug must be true or false");
  if (typeof (options.liveReload ?? false) !== "boolean") throw new TypeError("liveReload must be true or false");
  if (options.locale !== undefined && typeof options.locale !== "function") {
    throw new TypeError("locale must be a function of the request, such as () => 'de'");
  }
  const { contextProcessors = [] } = options;
  if (!Array.isArray(contextProcessors) || contextProcessors.some((processor) => typeof processor !== "function")) {
    throw new TypeError("contextProcessors must be a list of functions");
  }
}

/** For adapters, whose most likely mistake is to be given the options in place of the views. */
export function requireViews(views: unknown, adapter: string): void {
  if (!(views instanceof Views)) throw new TypeError(`${adapter} needs the views: new Views({ … }) from "jingu/web"`);
}
