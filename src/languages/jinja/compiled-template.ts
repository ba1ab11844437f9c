import { runToEnd, runToEndAsync } from "../../core/runtime/drivers.ts";
import { partText, rootPart } from "../../core/runtime/parts.ts";
import type { RuntimeLanguage, Variables } from "../../core/runtime/template.ts";
import { BaseTemplate } from "../../core/runtime/template.ts";
import type { TypedRenders } from "../../core/runtime/typed-renders.ts";
import { exportCallable, toApplication } from "../../core/values/application.ts";
import type { CallSite } from "../../core/values/builtin.ts";
import { Callable } from "../../core/values/callable.ts";
import type { MaybePromise } from "../../core/values/maybe-promise.ts";
import { after, settled } from "../../core/values/maybe-promise.ts";
import { POSITIONAL } from "../../core/values/signature.ts";
import { Context } from "./runtime/context.ts";
import type { Module } from "./runtime/module.ts";
import { evaluateModule } from "./runtime/module.ts";

/** A template's top-level macros, as functions, and variables. Its `toString` gives the template's text. */
export type TemplateModule = Readonly<Record<string, unknown>>;

/** A Jinja template that is ready to render. `Shape` is the type of its variables. */
export class JinjaTemplate<
  Shape extends object = object,
  Environment extends object = object,
> extends BaseTemplate<Shape> {
  #module: TemplateModule | undefined = undefined;

  override get environment(): Environment {
    return this.runtime.environment as Environment;
  }

  /** @internal */
  createContext(resumable: boolean, variables: object | undefined): Context {
    return new Context(this, resumable, variables);
  }

  /** What the template exports when it runs without variables. */
  get module(): TemplateModule {
    this.#module ??= this.makeModule();
    return this.#module;
  }

  /** Runs the template with these variables, and gives what it exports. */
  makeModule(variables?: Variables<Shape>): TemplateModule {
    const build = (context: Context): TemplateModule => this.#export(settled(evaluateModule(context)));
    return runToEnd(this.newRender(false), build, this.newContext(false, variables));
  }

  /** Like `makeModule`, but it awaits promises, and its macros return promises. */
  async makeModuleAsync(variables?: Variables<Shape>): Promise<TemplateModule> {
    const build = (context: Context): MaybePromise<TemplateModule> =>
      after(evaluateModule(context), (module) => this.#export(module));
    return await runToEndAsync(this.newAsyncRender(variables), build, this.newContext(true, variables));
  }

  /**
   * Runs the template, and gives `use` one of its top-level variables while the render still lasts.
   * @internal
   */
  evaluate<T>(name: string, variables: object | undefined, use: (value: unknown, site: CallSite) => T): T {
    const work = (context: Context): T => {
      partText(rootPart(context));
      return use(context.assigned?.get(name), context);
    };
    return runToEnd(this.newRender(false), work, this.newContext(false, variables));
  }

  /** Each call of a macro from JavaScript is a render of its own. */
  #export(module: Module): TemplateModule {
    const { context } = module;
    const plain = (value: unknown): unknown => {
      if (!(value instanceof Callable)) return toApplication(value, context);
      const invoke = (args: unknown[]): unknown => value.call(context, args, POSITIONAL);
      const invokeAsync = async (args: unknown[]): Promise<unknown> => {
        const render = this.newAsyncRender(args);
        render.promises?.search();
        return runToEndAsync(render, invoke, await Promise.all(args));
      };
      return exportCallable(value, (...args) =>
        context.resumable ? invokeAsync(args) : runToEnd(this.newRender(false), invoke, args),
      );
    };
    const exports = Object.fromEntries([...module.exports].map(([name, value]) => [name, plain(value)]));
    return Object.hasOwn(exports, "toString")
      ? exports
      : Object.defineProperty(exports, "toString", { value: () => module.text() });
  }
}

/** The template of this name, whose variables and blocks are as `jingu types` has declared them. */
export interface NamedJinjaTemplate<Name, Environment extends object = object>
  extends JinjaTemplate<object, Environment> {
  render: TypedRenders<Name>["render"];
  generate: TypedRenders<Name>["generate"];
  renderAsync: TypedRenders<Name>["renderAsync"];
  generateAsync: TypedRenders<Name>["generateAsync"];
  renderBlock: TypedRenders<Name>["renderBlock"];
  generateBlock: TypedRenders<Name>["generateBlock"];
  renderBlockAsync: TypedRenders<Name>["renderBlockAsync"];
  generateBlockAsync: TypedRenders<Name>["generateBlockAsync"];
  stream: TypedRenders<Name>["stream"];
}

/** @internal */
export const language: RuntimeLanguage = { id: "jinja", Template: JinjaTemplate };
