import type { OptionNames } from "../errors/option-names.ts";
import { checkOptionNames } from "../errors/option-names.ts";
import type { MaybePromise } from "../values/maybe-promise.ts";
import { watchPromises } from "../values/promise-watch.ts";
import { active, newRender, type Render, type RenderOptions } from "../values/render.ts";
import { fragmentPart } from "./blocks.ts";
import { chunks, chunksAsync, runToEnd, runToEndAsync } from "./drivers.ts";
import { type Part, partText } from "./parts.ts";
import type { BaseContext, DirectBody, Program, Runtime, TemplateCode } from "./program.ts";
import { TemplateStream } from "./stream.ts";
import { TemplateValue } from "./template-value.ts";

/** Where a template came from. */
export interface Origin {
  /** Its file name, or else its name, or `<template>` for one made from a string. */
  readonly name: string;
  /** The name that it was loaded by. */
  readonly templateName: string | undefined;
  /** The class of the loader that found it. */
  readonly loaderName: string | undefined;
}

/** The variables of a render: a plain object, a class instance or a `Map`. */
export type Variables<Shape extends object> = Shape | ReadonlyMap<string, unknown>;

/** The options of `stream`. */
export interface StreamOptions extends RenderOptions {
  /** Renders only these blocks, as `renderBlock` does. */
  readonly blocks?: BlockNames | undefined;
}

/** The name of a block, or several to render in that order. */
export type BlockNames = string | readonly string[];

/** @internal */
export interface TemplateParts {
  readonly runtime: Runtime;
  readonly code: TemplateCode;
  readonly globals?: ReadonlyMap<string, unknown> | undefined;
  readonly loaderName?: string | undefined;
  readonly isUpToDate?: (() => MaybePromise<boolean>) | undefined;
}

/** What running a language's templates takes, besides the operations that their code calls. */
export interface RuntimeLanguage {
  /** In cache keys and precompiled modules. */
  readonly id: string;
  /** @internal */
  readonly Template: new (
    parts: TemplateParts,
  ) => BaseTemplate;
}

const RENDER_OPTIONS: OptionNames = {
  owner: "a render",
  known: ["signal", "locale", "blocks", "renderGlobals"],
};

function refuseBlocks(options: StreamOptions | undefined): void {
  if (options?.blocks?.length) throw new TypeError("only stream has the option 'blocks': call renderBlock");
}

function rootText(context: BaseContext): string {
  return (context.template.program(false).root as DirectBody)(context);
}

/** A template that is ready to render, in any language. `Shape` is the type of its variables. */
export abstract class BaseTemplate<Shape extends object = object> extends TemplateValue {
  /** The name that it was loaded by. */
  readonly name: string | undefined;
  /** The template's file, if it has one. */
  readonly filename: string | undefined;
  /** @internal */
  readonly runtime: Runtime;
  /** @internal */
  readonly code: TemplateCode;
  /**
   * Those of this template alone.
   * @internal
   */
  readonly globals: ReadonlyMap<string, unknown> | undefined;
  /** @internal */
  readonly parts: TemplateParts;
  #revision = -1;
  #direct: Program | undefined = undefined;
  #resumable: Program | undefined = undefined;

  /** @internal */
  constructor(parts: TemplateParts) {
    super();
    this.name = parts.code.source.name;
    this.filename = parts.code.source.filename;
    this.runtime = parts.runtime;
    this.code = parts.code;
    this.globals = parts.globals;
    this.parts = parts;
  }

  /** The environment that the template belongs to. */
  get environment(): object {
    return this.runtime.environment;
  }

  /** Where the template was loaded from. */
  get origin(): Origin {
    const { name, filename, parts } = this;
    return { name: filename ?? name ?? "<template>", templateName: name, loaderName: parts.loaderName };
  }

  /** Whether the source is still as it was loaded. A promise only with a loader that gives one. */
  get isUpToDate(): boolean | PromiseLike<boolean> {
    return this.parts.isUpToDate?.() ?? true;
  }

  /** The blocks that this template itself defines, each as a function that renders it. */
  get blocks(): Readonly<Record<string, (variables?: Variables<object>) => string>> {
    const names = this.code.outline.blocks;
    return Object.fromEntries(names.map((name) => [name, (variables) => this.renderBlock(name, variables as Shape)]));
  }

  /**
   * Gives the whole text. A promise in the data is an error: use `renderAsync` for that.
   *
   * @example
   * template.render({ user: { name: "Ada" } });
   */
  render(variables?: Variables<Shape>, options?: RenderOptions): string {
    refuseBlocks(options);
    return runToEnd(this.newRender(false, options), rootText, this.newContext(false, variables));
  }

  /** Renders lazily, a piece at a time. */
  generate(variables?: Variables<Shape>, options?: RenderOptions): Generator<string, void, undefined> {
    refuseBlocks(options);
    return chunks(this.newRender(false, options), this.#part(true, variables), 1);
  }

  /**
   * Awaits each promise that the template meets, and walks async iterables.
   *
   * @example
   * await template.renderAsync({ user: loadUser(id) });
   */
  renderAsync(variables?: Variables<Shape>, options?: RenderOptions): Promise<string> {
    refuseBlocks(options);
    return runToEndAsync(this.newAsyncRender(variables, options), this.#renderResumable, variables);
  }

  readonly #renderResumable = (variables: object | undefined): MaybePromise<string> =>
    partText(this.#part(true, variables));

  /** As `generate`, and awaits promises. It yields the text so far before each wait. */
  generateAsync(variables?: Variables<Shape>, options?: RenderOptions): AsyncGenerator<string, void, undefined> {
    refuseBlocks(options);
    return this.#generateAsync(variables, options);
  }

  /**
   * Renders one block, or several in the order given, inherited ones too. They see the top-level imports, macros and
   * assignments; nothing else of the page runs.
   *
   * @example
   * template.renderBlock("rows", { items });
   */
  renderBlock(names: BlockNames, variables?: Variables<Shape>, options?: RenderOptions): string {
    return runToEnd(this.newRender(false, options), partText, this.#part(false, variables, names)) as string;
  }

  /** As `renderBlock`, in pieces that are rendered as they are read. */
  generateBlock(
    names: BlockNames,
    variables?: Variables<Shape>,
    options?: RenderOptions,
  ): Generator<string, void, undefined> {
    return chunks(this.newRender(false, options), this.#part(true, variables, names), 1);
  }

  /** As `renderBlock`, and awaits promises. */
  async renderBlockAsync(names: BlockNames, variables?: Variables<Shape>, options?: RenderOptions): Promise<string> {
    const work = (given: object | undefined): MaybePromise<string> => partText(this.#part(true, given, names));
    return await runToEndAsync(this.newAsyncRender(variables, options), work, variables);
  }

  /** As `generateBlock`, and awaits promises. */
  generateBlockAsync(
    names: BlockNames,
    variables?: Variables<Shape>,
    options?: RenderOptions,
  ): AsyncGenerator<string, void, undefined> {
    return this.#generateAsync(variables, options, names);
  }

  #generateAsync(
    variables: object | undefined,
    options: RenderOptions | undefined,
    blocks?: BlockNames,
  ): AsyncGenerator<string, void, undefined> {
    const render = this.newAsyncRender(variables, options);
    // The reader may start late.
    render.promises?.search();
    return chunksAsync(render, this.#part(true, variables, blocks), 1);
  }

  /**
   * A render to iterate, pipe or send. It starts when it is first read.
   *
   * @example
   * new Response(template.stream({ rows }).toReadableStream());
   */
  stream(variables?: Variables<Shape>, options: StreamOptions = {}): TemplateStream {
    watchPromises(variables, this.globals, this.runtime.globals);
    const part = this.#part(true, variables, options.blocks);
    return new TemplateStream({
      sync: (limit) => chunks(this.newRender(false, options), part, limit),
      async: (limit, leaving) => {
        const signal = options.signal ? AbortSignal.any([options.signal, leaving]) : leaving;
        return chunksAsync(this.newRender(true, { ...options, signal }), part, limit);
      },
    });
  }

  /**
   * Each variant is made on first use, and linked again once the environment's filters have changed.
   * @internal
   */
  program(resumable: boolean): Program {
    const program = resumable ? this.#resumable : this.#direct;
    return program && this.#revision === this.runtime.revision ? program : this.#link(resumable);
  }

  #link(resumable: boolean): Program {
    const { runtime } = this;
    if (this.#revision !== runtime.revision) this.#direct = this.#resumable = undefined;
    this.#revision = runtime.revision;
    const program = this.code.factory(resumable)({ runtime, template: this, resumable });
    if (resumable) this.#resumable = program;
    else this.#direct = program;
    return program;
  }

  /**
   * The language's context for one render of this template.
   * @internal
   */
  abstract createContext(resumable: boolean, variables: object | undefined): BaseContext;

  /** @internal */
  protected newContext(resumable: boolean, variables: object | undefined): ReturnType<this["createContext"]> {
    if (variables !== undefined && typeof variables !== "object") {
      throw new TypeError(`the variables must be an object or a Map, not a ${typeof variables}`);
    }
    return this.createContext(resumable, variables ?? undefined) as ReturnType<this["createContext"]>;
  }

  /** @internal */
  findGlobal(name: string): unknown {
    // An imported module may outlive the render, so these are never kept in a context.
    const own = active.options?.renderGlobals?.find(name);
    if (own !== undefined) return own;
    const given = this.globals?.get(name);
    return given === undefined ? this.runtime.globals.get(name) : given;
  }

  /** @internal */
  globalNames(): string[] {
    const own = active.options?.renderGlobals?.names ?? [];
    return [...this.runtime.globals.keys(), ...(this.globals?.keys() ?? []), ...own];
  }

  /** @internal */
  protected newRender(canWait: boolean, options?: RenderOptions): Render {
    if (options) checkOptionNames(options, RENDER_OPTIONS);
    return newRender(this.runtime, canWait, this.runtime.sandbox?.createMeter(), options);
  }

  /** @internal */
  protected newAsyncRender(variables: object | undefined, options?: RenderOptions): Render {
    const render = this.newRender(true, options);
    render.promises?.add(variables);
    render.promises?.add(this.globals);
    render.promises?.addLasting(this.runtime.globals);
    return render;
  }

  #part(resumable: boolean, variables: object | undefined, blocks?: BlockNames): Part {
    const context = this.newContext(resumable, variables);
    return blocks === undefined ? { body: this.program(resumable).root, context } : fragmentPart(context, blocks);
  }
}
