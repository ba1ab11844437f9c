import type { Drafts } from "../backends/drafts.ts";
import { Context } from "../languages/jinja/runtime/context.ts";
import { evaluateModule, type Module } from "../languages/jinja/runtime/module.ts";
import { exportCallable, toApplication } from "../values/application.ts";
import { Callable, type Site } from "../values/callable.ts";
import { after, type MaybePromise, settled } from "../values/maybe-promise.ts";
import { active, newRender, type Render, type RenderOptions } from "../values/render.ts";
import { POSITIONAL } from "../values/signature.ts";
import { fragmentPart } from "./blocks.ts";
import { chunks, chunksAsync, runToEnd, runToEndAsync } from "./drivers.ts";
import { type Part, rootPart, textOf } from "./parts.ts";
import type { DirectBody, Program, TemplateCode } from "./program.ts";
import type { Environment, Runtime } from "./runtime.ts";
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

/** A template's top-level macros, as functions, and variables. Its `toString` gives the template's text. */
export type TemplateModule = Readonly<Record<string, unknown>>;

/** The variables of a render: a plain object, a class instance or a `Map`. */
export type Variables<Shape extends object> = Shape | ReadonlyMap<string, unknown>;

export interface StreamOptions extends RenderOptions {
  /** Renders only these blocks, as `renderBlock` does. */
  readonly blocks?: BlockNames | undefined;
}

export type BlockNames = string | readonly string[];

/** @internal */
export interface TemplateParts {
  readonly runtime: Runtime;
  readonly code: TemplateCode;
  readonly globals?: ReadonlyMap<string, unknown> | undefined;
  readonly loaderName?: string | undefined;
  readonly isUpToDate?: (() => MaybePromise<boolean>) | undefined;
}

function rootText(context: Context): string {
  return (context.template.program(false).root as DirectBody)(context);
}

/** A template that is ready to render. `Shape` is the type of its variables. */
export class CompiledTemplate<Shape extends object = object> extends TemplateValue {
  /** The name that it was loaded by. */
  readonly name: string | undefined;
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
  #module: TemplateModule | undefined = undefined;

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

  get environment(): Environment {
    return this.runtime.environment;
  }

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

  render(variables?: Variables<Shape>, options?: RenderOptions): string {
    const render = this.#newRender(false, options);
    if (!this.#direct && this.code.draft) render.drafts = this.code.draft.begin(variables ?? {});
    return runToEnd(render, rootText, this.#newContext(false, variables));
  }

  /** Renders lazily, a piece at a time. */
  generate(variables?: Variables<Shape>, options?: RenderOptions): Generator<string, void, undefined> {
    return chunks(this.#newRender(false, options), this.#part(true, variables), 1);
  }

  /** Awaits each promise that the template meets, and walks async iterables. */
  renderAsync(variables?: Variables<Shape>, options?: RenderOptions): Promise<string> {
    return runToEndAsync(this.#newRender(true, options), this.#renderResumable, variables);
  }

  readonly #renderResumable = (variables: object | undefined): MaybePromise<string> =>
    textOf(this.#part(true, variables));

  generateAsync(variables?: Variables<Shape>, options?: RenderOptions): AsyncGenerator<string, void, undefined> {
    return chunksAsync(this.#newRender(true, options), this.#part(true, variables), 1);
  }

  /**
   * Renders one block, or several in the order given, inherited ones too. They see the top-level imports, macros and
   * assignments; nothing else of the page runs.
   */
  renderBlock(names: BlockNames, variables?: Variables<Shape>, options?: RenderOptions): string {
    return runToEnd(this.#newRender(false, options), textOf, this.#part(false, variables, names)) as string;
  }

  generateBlock(
    names: BlockNames,
    variables?: Variables<Shape>,
    options?: RenderOptions,
  ): Generator<string, void, undefined> {
    return chunks(this.#newRender(false, options), this.#part(true, variables, names), 1);
  }

  async renderBlockAsync(names: BlockNames, variables?: Variables<Shape>, options?: RenderOptions): Promise<string> {
    return await runToEndAsync(this.#newRender(true, options), textOf, this.#part(true, variables, names));
  }

  generateBlockAsync(
    names: BlockNames,
    variables?: Variables<Shape>,
    options?: RenderOptions,
  ): AsyncGenerator<string, void, undefined> {
    return chunksAsync(this.#newRender(true, options), this.#part(true, variables, names), 1);
  }

  /** A render to iterate, pipe or send. It starts when it is first read. */
  stream(variables?: Variables<Shape>, options: StreamOptions = {}): TemplateStream {
    const part = this.#part(true, variables, options.blocks);
    return new TemplateStream({
      sync: (limit) => chunks(this.#newRender(false, options), part, limit),
      async: (limit, leaving) => {
        const signal = options.signal ? AbortSignal.any([options.signal, leaving]) : leaving;
        return chunksAsync(this.#newRender(true, { ...options, signal }), part, limit);
      },
    });
  }

  /** What the template exports when it runs without variables. */
  get module(): TemplateModule {
    this.#module ??= this.makeModule();
    return this.#module;
  }

  /** Runs the template with these variables, and gives what it exports. */
  makeModule(variables?: Variables<Shape>): TemplateModule {
    const build = (context: Context): TemplateModule => this.#export(settled(evaluateModule(context)));
    return runToEnd(this.#newRender(false), build, this.#newContext(false, variables));
  }

  /** Like `makeModule`, but it awaits promises, and its macros return promises. */
  async makeModuleAsync(variables?: Variables<Shape>): Promise<TemplateModule> {
    const build = (context: Context): MaybePromise<TemplateModule> =>
      after(evaluateModule(context), (module) => this.#export(module));
    return await runToEndAsync(this.#newRender(true), build, this.#newContext(true, variables));
  }

  /**
   * Runs the template, and gives `use` one of its top-level variables while the render still lasts.
   * @internal
   */
  evaluate<T>(name: string, variables: object | undefined, use: (value: unknown, site: Site) => T): T {
    const work = (context: Context): T => {
      textOf(rootPart(context));
      return use(context.assigned?.get(name), context);
    };
    return runToEnd(this.#newRender(false), work, this.#newContext(false, variables));
  }

  /** Each call of a macro from JavaScript is a render of its own. */
  #export(module: Module): TemplateModule {
    const { context } = module;
    const plain = (value: unknown): unknown => {
      if (!(value instanceof Callable)) return toApplication(value, context);
      const invoke = (args: unknown[]): unknown => value.call(context, args, POSITIONAL);
      return exportCallable(value, (...args) =>
        context.resumable
          ? Promise.all(args).then((ready) => runToEndAsync(this.#newRender(true), invoke, ready))
          : runToEnd(this.#newRender(false), invoke, args),
      );
    };
    const exports = Object.fromEntries([...module.exports].map(([name, value]) => [name, plain(value)]));
    return Object.hasOwn(exports, "toString")
      ? exports
      : Object.defineProperty(exports, "toString", { value: () => module.text() });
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
    if (this.#revision !== this.runtime.revision) this.#direct = this.#resumable = undefined;
    this.#revision = this.runtime.revision;
    const link = { runtime: this.runtime, template: this, resumable };
    const { draft } = this.code;
    const drafted = !resumable && draft && (active.drafts as Drafts | undefined)?.programOf(draft, link);
    if (drafted) return drafted;
    const program = this.code.factory(resumable)(link);
    if (resumable) this.#resumable = program;
    else this.#direct = program;
    return program;
  }

  /** @internal */
  findGlobal(name: string): unknown {
    return this.globals?.has(name) ? this.globals.get(name) : this.runtime.globals.get(name);
  }

  /** @internal */
  globalNames(): string[] {
    return [...this.runtime.globals.keys(), ...(this.globals?.keys() ?? [])];
  }

  #newRender(canWait: boolean, options?: RenderOptions): Render {
    return newRender(this.runtime, canWait, this.runtime.sandbox?.createMeter(), options);
  }

  #newContext(resumable: boolean, variables: object | undefined): Context {
    if (variables !== undefined && typeof variables !== "object") {
      throw new TypeError(`the variables must be an object or a Map, not a ${typeof variables}`);
    }
    return new Context(this, resumable, variables ?? undefined);
  }

  #part(resumable: boolean, variables: object | undefined, blocks?: BlockNames): Part {
    const context = this.#newContext(resumable, variables);
    return blocks === undefined ? rootPart(context) : fragmentPart(context, [blocks].flat());
  }
}
