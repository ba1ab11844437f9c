import type { BaseContext } from "../../../core/runtime/program.ts";
import { toApplication } from "../../../core/values/application.ts";
import type { CallSite, Passed } from "../../../core/values/builtin.ts";
import { Opaque } from "../../../core/values/engine-object.ts";
import { active } from "../../../core/values/render.ts";
import { isUndefined, makeUndefined } from "../../../core/values/undefined.ts";

/** How the template is being evaluated at the place of a call. */
export interface EvalView<Environment = object> {
  readonly environment: Environment;
  readonly autoescape: boolean;
  /** The language that this render was asked for. */
  readonly locale: string | undefined;
  /** Whether this render can wait for a promise. */
  readonly isAsync: boolean;
}

/** A read-only view of a running template's variables. */
export interface ContextView<Environment = object> {
  /** The name of the template that is being rendered. */
  readonly name: string | undefined;
  readonly environment: Environment;
  readonly evalContext: EvalView<Environment>;
  get(name: string, fallback?: unknown): unknown;
  /** Like `get`, but a missing variable is one of the environment's undefined values, which a function can give back. */
  resolve(name: string): unknown;
  has(name: string): boolean;
  /** All variables, the globals among them, in a new object. */
  getAll(): Record<string, unknown>;
  /** The template's own top-level variables and macros so far, in a new object. */
  getExported(): Record<string, unknown>;
}

/** The context of a running template. */
interface Viewed extends BaseContext, CallSite {
  readonly assigned: ReadonlyMap<string, unknown> | undefined;
  find(name: string): unknown;
  names(): string[];
}

/** Opaque, so that a template that is handed one cannot walk on to the environment. */
class FrozenEvalView extends Opaque implements EvalView {
  readonly environment: object;
  readonly autoescape: boolean;
  readonly locale = active.options?.locale;
  readonly isAsync = active.canWait;

  constructor(context: Viewed) {
    super();
    this.environment = context.template.environment;
    this.autoescape = context.autoescape;
    Object.freeze(this);
  }
}

class FrozenContextView extends Opaque implements ContextView {
  readonly name: string | undefined;
  readonly environment: object;
  readonly evalContext: EvalView;
  readonly #context: Viewed;

  constructor(context: Viewed) {
    super();
    this.name = context.template.name;
    this.environment = context.template.environment;
    this.evalContext = new FrozenEvalView(context);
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

export function viewOf(context: Viewed, kind: Passed): unknown {
  if (kind === "environment") return context.template.environment;
  return kind === "context" ? new FrozenContextView(context) : new FrozenEvalView(context);
}
