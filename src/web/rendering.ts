import { fail } from "../errors/errors.ts";
import type { CompiledTemplate } from "../languages/jinja/compiled-template.ts";
import type { Environment } from "../languages/jinja/environment.ts";
import { TemplateStream } from "../runtime/stream.ts";
import type { BlockNames } from "../runtime/template.ts";
import { type BackendTemplate, type Found, JINGU, originOf } from "./backends.ts";
import type { ContextProcessor, RenderEvent, ViewOptions } from "./options.ts";
import {
  flashReader,
  type Provided,
  providedByConnect,
  type RequestOptions,
  RequestState,
  type Taken,
} from "./request-state.ts";
import { sessionWritersOf } from "./session-prefetch.ts";
import { Variables } from "./variables.ts";

/** What all renders of a `Views` share. */
export interface Setting<Req extends object, Res> {
  readonly environment: Environment;
  readonly hooks: RequestOptions<Req, Res>;
  readonly processors: readonly ContextProcessor<Req, Res>[];
  readonly listeners: ReadonlySet<(event: RenderEvent) => void>;
  readonly taken: WeakMap<Req, Taken>;
}

/** What an adapter adds to a view. */
export interface Framework {
  readonly provided?: Provided | undefined;
  /** Variables of this response, which win over those of context processors. */
  readonly locals?: object | undefined;
  /** Variables of the whole application, which do not. */
  readonly appLocals?: object | undefined;
}

const WITHOUT_REQUEST = { get_flashed_messages: flashReader(() => []) };

/** One view on its way from a name to text. */
export class Rendering<Req extends object, Res> {
  /** Known once the template is found. */
  found: Found | undefined = undefined;
  readonly #setting: Setting<Req, Res>;
  readonly #find: () => Promise<Found>;
  readonly #options: ViewOptions<Req>;
  readonly #appLocals: object | undefined;
  readonly #variables: Variables;
  readonly #state: RequestState<Req, Res> | undefined;
  #blocks: readonly string[] = [];
  #start = 0;

  /** Reads the context at once, so that the caller may go on to change or reuse it. */
  constructor(
    setting: Setting<Req, Res>,
    find: () => Promise<Found>,
    context: object | undefined,
    options: ViewOptions<Req>,
    { provided, locals, appLocals }: Framework = {},
  ) {
    this.#setting = setting;
    this.#find = find;
    this.#options = options;
    this.#appLocals = appLocals;
    this.#variables = new Variables().addBelow(context).addBelow(locals);
    const { request } = options;
    if (!request) return;
    const taken = setting.taken.get(request) ?? {};
    setting.taken.set(request, taken);
    this.#state = new RequestState(request, provided ?? providedByConnect(request), setting.hooks, taken);
  }

  async text(): Promise<string> {
    let failure: unknown;
    try {
      const { template, backend } = await this.#prepare();
      if (backend !== JINGU) return await this.#renderForeign(template as BackendTemplate, backend);
      const { values } = this.#variables;
      const page = template as CompiledTemplate;
      return await (this.#blocks.length > 0
        ? page.renderBlockAsync(this.#blocks, values, this.#options)
        : page.renderAsync(values, this.#options));
    } catch (error) {
      failure = error;
      throw error;
    } finally {
      this.#announce(failure);
    }
  }

  stream(): TemplateStream {
    return new TemplateStream({
      sync: () => {
        throw new TypeError("a view's stream is async; read it with 'for await'");
      },
      async: (limit, leaving) => {
        const { signal } = this.#options;
        return this.#chunks(limit, signal ? AbortSignal.any([signal, leaving]) : leaving);
      },
    });
  }

  async *#chunks(limit: number, signal: AbortSignal): AsyncGenerator<string, void, undefined> {
    let failure: unknown;
    try {
      const { template, backend } = await this.#prepare();
      if (backend !== JINGU) return yield await this.#renderForeign(template as BackendTemplate, backend);
      const page = template as CompiledTemplate;
      if (this.#state?.mayWrite) await this.#state.seal(await sessionWritersOf(page, this.#blocks));
      const blocks = this.#blocks.length > 0 ? this.#blocks : undefined;
      yield* page.stream(this.#variables.values, { ...this.#options, signal, blocks }).open(limit);
    } catch (error) {
      failure = error;
      throw error;
    } finally {
      this.#announce(failure);
    }
  }

  async #prepare(): Promise<Found> {
    this.#start = performance.now();
    this.found = await this.#find();
    const state = this.#state;
    const { request, blocks } = this.#options;
    const processors = this.#setting.processors.filter((processor) => state || processor.length === 0);
    const layers = await Promise.all(
      processors.map(async (processor) => {
        const layer = await processor(request as Req, state?.scope as never);
        return new Variables().addBelow(layer, "what a context processor gives").values;
      }),
    );
    for (const layer of layers.reverse()) this.#variables.addBelow(layer);
    this.#variables.addBelow(this.#appLocals).addBelow(state?.variables() ?? WITHOUT_REQUEST);
    this.#blocks = blockList(blocks ?? this.#variables.values.RENDER_BLOCKS);
    this.#options.signal?.throwIfAborted();
    return this.found;
  }

  async #renderForeign(template: BackendTemplate, backend: string): Promise<string> {
    if (this.#blocks.length > 0) fail(`the backend '${backend}' cannot render blocks`);
    const { globals } = this.#setting.environment;
    const { values } = this.#variables.addBelow({ config: globals.get("config"), url_for: globals.get("url_for") });
    return String(await template.render({ ...values }, this.#options.request));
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
      context: this.#variables.values,
      request: this.#options.request,
      durationMs: performance.now() - this.#start,
      error,
    };
    for (const listener of [...listeners]) listener(event);
  }
}

function blockList(blocks: unknown): readonly string[] {
  const names = [(blocks || []) as BlockNames].flat();
  if (names.every((name) => typeof name === "string")) return names;
  throw new TypeError("blocks and RENDER_BLOCKS must be the name of a block, or a list of names");
}
