import { toApplication } from "../../../values/application.ts";
import type { Passed } from "../../../values/builtin.ts";
import { Opaque } from "../../../values/engine-object.ts";
import { active } from "../../../values/render.ts";
import { isUndefined, makeUndefined } from "../../../values/undefined.ts";
import type { Environment } from "../environment.ts";
import type { Context } from "./context.ts";

/** How the template is being evaluated at the place of a call. */
export interface EvalContext {
  readonly environment: Environment;
  readonly autoescape: boolean;
  /** The language that this render was asked for. */
  readonly locale: string | undefined;
  /** Whether this render can wait for a promise. */
  readonly isAsync: boolean;
}

/** A read-only view of a running template's variables. */
export interface RenderContext {
  /** The name of the template that is being rendered. */
  readonly name: string | undefined;
  readonly environment: Environment;
  readonly evalContext: EvalContext;
  get(name: string, fallback?: unknown): unknown;
  /** Like `get`, but a missing variable is one of the environment's undefined values, which a function can give back. */
  resolve(name: string): unknown;
  has(name: string): boolean;
  /** All variables, the globals among them, in a new object. */
  getAll(): Record<string, unknown>;
  /** The template's own top-level variables and macros so far, in a new object. */
  getExported(): Record<string, unknown>;
}

/** Opaque, so that a template that is handed one cannot walk on to the environment. */
class EvalView extends Opaque implements EvalContext {
  readonly environment: Environment;
  readonly autoescape: boolean;
  readonly locale = active.options?.locale;
  readonly isAsync = active.canWait;

  constructor(context: Context) {
    super();
    this.environment = context.template.environment as Environment;
    this.autoescape = context.autoescape;
    Object.freeze(this);
  }
}

class ContextView extends Opaque implements RenderContext {
  readonly name: string | undefined;
  readonly environment: Environment;
  readonly evalContext: EvalContext;
  readonly #context: Context;

  constructor(context: Context) {
    super();
    this.name = context.template.name;
    this.environment = context.template.environment as Environment;
    this.evalContext = new EvalView(context);
    this.#context = context;
    Object.freeze(this);
  }

  get(name: string, fallback?: unknown): unknown {
    return this.has(name) ? toApplication(this.#context.find(name), this.#context) : fallback;
  }

  resolve(name: string): unknown {
    return this.has(name) ? this.get(name) : makeUndefined({ name });
  }

  has(name: string): boolean {
    return !isUndefined(this.#context.find(name));
  }

  getAll(): Record<string, unknown> {
    return this.#pick(this.#context.names());
  }

  getExported(): Record<string, unknown> {
    const exports = this.#context.lineage.flatMap(({ code }) => code.outline.exports);
    return this.#pick(exports.filter((name) => this.#context.assigned?.has(name)));
  }

  #pick(names: readonly string[]): Record<string, unknown> {
    return Object.fromEntries(names.filter((name) => this.has(name)).map((name) => [name, this.get(name)]));
  }
}

export function viewOf(context: Context, kind: Passed): unknown {
  if (kind === "environment") return context.template.environment as Environment;
  return kind === "context" ? new ContextView(context) : new EvalView(context);
}
