import { andThen } from "../../core/engine/and-then.ts";
import { viewRulesOf } from "../../core/engine/view-rules.ts";
import { fail } from "../../core/errors/errors.ts";
import { checkOptionNames } from "../../core/errors/option-names.ts";
import { isToBeCut } from "../../core/runtime/cut.ts";
import { TemplateStream } from "../../core/runtime/stream.ts";
import { BaseTemplate, type BlockNames } from "../../core/runtime/template.ts";
import { isPlainObject, typeName } from "../../core/values/kinds.ts";
import { isThenable, type Task } from "../../core/values/maybe-promise.ts";
import { watchPromises } from "../../core/values/promise-watch.ts";
import type { RenderOptions } from "../../core/values/render.ts";
import { originalOf } from "../../core/values/stand-in.ts";
import { type BackendTemplate, type Found, originOf } from "./backends.ts";
import { runEagerly, startEagerly, waitFor } from "./eager.ts";
import { VIEW_OPTIONS } from "./option-names.ts";
import type { ContextProcessor, LocaleSelector, RenderEvent, ViewOptions } from "./options.ts";
import { RequestGlobals, type SharedGlobals } from "./request-globals.ts";
import {
  type Provided,
  providedByConnect,
  type RequestOptions,
  RequestState,
  SESSION_WRITERS,
  type Taken,
  variablesWithoutRequest,
} from "./request-state.ts";
import { sessionWritersOf, wouldLoseMessages } from "./session-prefetch.ts";
import type { Router } from "./urls.ts";
import { Variables } from "./variables.ts";

/** What all renders of a `Views` share. */
export interface Setting<Req extends object, Res> extends SharedGlobals {
  readonly environments: readonly object[];
  readonly router: Router;
  readonly hooks: RequestOptions<Req, Res>;
  readonly processors: readonly ContextProcessor<Req, Res>[];
  readonly selectLocale: LocaleSelector<Req> | undefined;
  readonly listeners: ReadonlySet<(event: RenderEvent) => void>;
  readonly taken: WeakMap<Req, Taken>;
  /** `config` and `url_for`, for the templates of other engines. */
  foreignGlobals(): object;
}

/** What an adapter adds to a view. */
export interface Framework {
  readonly provided?: Provided | undefined;
  /** Variables of this response, which win over those of context processors. */
  readonly locals?: object | undefined;
  /** Variables of the whole application, which do not. */
  readonly appLocals?: object | undefined;
}

/** One view on its way from a name to text. */
export class Rendering<Req extends object, Res> {
  /** Known once the template is found. */
  found: Found | undefined = undefined;
  readonly #setting: Setting<Req, Res>;
  readonly #find: () => Task<Found>;
  readonly #options: ViewOptions<Req>;
  readonly #promisedContext: Promise<object | undefined> | undefined;
  readonly #locals: Variables;
  readonly #appLocals: object | undefined;
  readonly #variables = new Variables();
  readonly #taken: Taken;
  readonly #state: RequestState<Req, Res> | undefined;
  #renderOptions: RenderOptions = {};
  #blocks: readonly string[] = [];
  #start = 0;

  /** Reads the context at once, so that the caller may go on to change or reuse it. */
  constructor(
    setting: Setting<Req, Res>,
    find: () => Task<Found>,
    context: object | undefined,
    options: ViewOptions<Req>,
    { provided, locals, appLocals }: Framework = {},
  ) {
    if (isThenable(context) && !isPlainObject(context)) {
      this.#promisedContext = Promise.resolve(context as PromiseLike<object>);
      // It may fail before the render waits for it.
      watchPromises(this.#promisedContext);
    } else this.#variables.addBelow(context);
    checkOptionNames(options, VIEW_OPTIONS);
    const request = originalOf(options.request);
    this.#setting = setting;
    this.#find = find;
    this.#options = { ...options, request };
    this.#locals = new Variables().addBelow(locals);
    this.#appLocals = appLocals;
    this.#taken = (request && setting.taken.get(request)) ?? { privateReads: 0 };
    if (!request) return;
    setting.taken.set(request, this.#taken);
    this.#state = new RequestState(request, provided ?? providedByConnect(request), setting.hooks, this.#taken);
  }

  /** Renders at once, as far as the first promise. */
  async text(): Promise<string> {
    let failure: unknown;
    try {
      const ready = runEagerly(this.#prepare(false));
      if (isThenable(ready)) this.#watchData();
      const { template, backend } = isThenable(ready) ? await ready : ready;
      if (!(template instanceof BaseTemplate)) return await this.#renderForeign(template, backend);
      const { values } = this.#variables;
      return await (this.#blocks.length > 0
        ? template.renderBlockAsync(this.#blocks, values, this.#renderOptions)
        : template.renderAsync(values, this.#renderOptions));
    } catch (error) {
      failure = error;
      this.#watchData();
      throw error;
    } finally {
      this.#announce(failure);
    }
  }

  /** An eager stream makes its first chunk as soon as it is opened. */
  stream({ isEager = false } = {}): TemplateStream {
    this.#watchData();
    return new TemplateStream({
      sync: () => {
        throw new TypeError("a view's stream is async; read it with 'for await'");
      },
      async: (limit, leaving) => {
        const { signal } = this.#options;
        const chunks = this.#chunks(limit, signal ? AbortSignal.any([signal, leaving]) : leaving);
        return isEager ? startEagerly(chunks) : chunks;
      },
    });
  }

  /** For when the template does not get the data at once. */
  #watchData(): void {
    watchPromises(this.#variables.values, this.#locals.values, this.#appLocals);
  }

  async *#chunks(limit: number, signal: AbortSignal): AsyncGenerator<string, void, undefined> {
    let failure: unknown;
    try {
      const ready = runEagerly(this.#prepare(true));
      const { template, backend } = isThenable(ready) ? await ready : ready;
      if (!(template instanceof BaseTemplate)) return yield await this.#renderForeign(template, backend);
      const blocks = this.#blocks.length > 0 ? this.#blocks : undefined;
      yield* template.stream(this.#variables.values, { ...this.#renderOptions, signal, blocks }).open(limit);
    } catch (error) {
      failure = error;
      throw error;
    } finally {
      this.#announce(failure);
    }
  }

  *#prepare(isStream: boolean): Task<Found> {
    this.#start = performance.now();
    const [state, variables, taken] = [this.#state, this.#variables, this.#taken];
    const { router, environments } = this.#setting;
    const { blocks, signal } = this.#options;
    const found = yield* this.#find();
    this.found = found;
    const page = found.template instanceof BaseTemplate ? found.template : undefined;
    const rules = page && viewRulesOf(page.environment);

    const locale = this.#options.locale ?? (yield* this.#selectLocale());
    variables.addBelow(yield* waitFor(this.#promisedContext));
    const contextNames = Object.keys(variables.values);
    variables.addBelow(this.#locals.values);
    for (const layer of (yield* this.#process()).reverse()) variables.addBelow(layer);
    variables.addBelow(this.#appLocals);
    const own = state?.variables(router, rules, wouldLoseMessages) ?? variablesWithoutRequest(taken, rules);
    const hasOwnMessages = "messages" in variables.values;
    // Those from locals or a processor are most likely flash messages that the application has taken itself.
    if (rules && !contextNames.includes("messages")) variables.watch("messages", () => taken.privateReads++);
    const renderGlobals = new RequestGlobals(own, variables, contextNames, taken, this.#setting, !rules);
    // An application's own backend may hand out Jinja's templates.
    if (page && !rules && !environments.includes(page.environment)) variables.addBelow(this.#setting.foreignGlobals());
    this.#renderOptions = { signal, locale, renderGlobals };
    this.#blocks = blockList(blocks ?? variables.values.RENDER_BLOCKS);

    signal?.throwIfAborted();
    if (isStream && state?.mayWrite && page) {
      const [, part] = rules?.splitName(found.name ?? "") ?? [];
      const writers = [...SESSION_WRITERS, ...(hasOwnMessages ? [] : ["messages"])].filter((name) => name in own);
      const blocks = part && !isToBeCut(this.#blocks) ? [part] : this.#blocks;
      yield* state.seal(yield* sessionWritersOf(page, blocks, writers));
    }
    return found;
  }

  *#selectLocale(): Task<string | undefined> {
    const { request } = this.#options;
    const locale = (request && (yield* waitFor(this.#setting.selectLocale?.(request)))) || undefined;
    if (locale === undefined || typeof locale === "string") return locale;
    throw new TypeError(`the function 'locale' must give a string or nothing, and gave a ${typeName(locale)}`);
  }

  /** Whether only some blocks are rendered. Known once the render has started. */
  get isFragment(): boolean {
    return this.#blocks.length > 0;
  }

  /** Runs the context processors side by side. */
  *#process(): Task<(object | undefined)[]> {
    const state = this.#state;
    const read = (layer: object | undefined): object =>
      new Variables().addBelow(layer, "what a context processor gives").values;
    const layers = this.#setting.processors
      .filter((processor) => state || processor.length === 0)
      .map((processor) => {
        try {
          const layer = processor(this.#options.request as Req, state?.scope as never);
          watchPromises(layer);
          return andThen(layer, read);
        } catch (error) {
          // The promises of the others must still be waited for, or their failures would go unhandled.
          return Promise.reject(error);
        }
      });
    return yield* waitFor(layers.some(isThenable) ? Promise.all(layers) : layers);
  }

  async #renderForeign(template: BackendTemplate, backend: string): Promise<string> {
    if (this.#blocks.length > 0) fail(`the backend '${backend}' cannot render blocks`);
    this.#variables.addBelow(this.#setting.foreignGlobals());
    return String(await template.render({ ...this.#variables.originals() }, this.#options.request));
  }

  #announce(error: unknown): void {
    const { found } = this;
    const { listeners } = this.#setting;
    if (!found || listeners.size === 0) return;
    const event: RenderEvent = {
      template: found.name,
      origin: originOf(found),
      backend: found.backend,
      blocks: this.#blocks,
      context: this.#variables.originals(),
      request: this.#options.request,
      durationMs: performance.now() - this.#start,
      error,
    };
    for (const listener of [...listeners]) listener(event);
  }
}

function blockList(blocks: unknown): readonly string[] {
  const names = [(blocks || []) as BlockNames].flat();
  if (names.every((name) => typeof name === "string")) return isToBeCut(blocks) ? blocks : names;
  throw new TypeError("blocks and RENDER_BLOCKS must be the name of a block, or a list of names");
}
