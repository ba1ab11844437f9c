import type { LayeredRuntime } from "../../../core/engine/layered-runtime.ts";
import type { BaseTemplate } from "../../../core/runtime/template.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { after, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { callbackFilter, plainBuiltin } from "../library/registry.ts";
import { fromCallback } from "../runtime/callbacks.ts";
import { COMPILED, type Delegating } from "../runtime/composition.ts";
import type { LooseFunction } from "./subclassing.ts";

/** The methods of an environment that Nunjucks's templates call, and that an application may therefore override. */
export type Getters = Readonly<Record<"getTemplate" | "getFilter" | "getTest", LooseFunction>>;

export interface Compilable {
  [COMPILED](): BaseTemplate;
}

export function gettersOf({ getTemplate, getFilter, getTest }: Getters): Getters {
  return { getTemplate, getFilter, getTest };
}

/** Templates go past these methods for speed, until one is overridden: in a subclass, a prototype or the object itself. */
export class Overrides {
  readonly #env: Getters & { readonly asyncFilters: readonly string[] };
  readonly #runtime: LayeredRuntime & Delegating;
  readonly #tables: Pick<LayeredRuntime, "filters" | "tests">;
  readonly #standard: Getters;
  #seen: Getters;

  constructor(env: Getters & { readonly asyncFilters: readonly string[] }, runtime: LayeredRuntime, standard: Getters) {
    this.#env = env;
    this.#runtime = runtime;
    this.#tables = { filters: runtime.filters, tests: runtime.tests };
    this.#standard = this.#seen = standard;
  }

  has(method: keyof Getters): boolean {
    return this.#env[method] !== this.#standard[method];
  }

  /** For the start of a render. */
  update(): void {
    const [env, seen, runtime] = [this.#env, this.#seen, this.#runtime];
    if (env.getTemplate === seen.getTemplate && env.getFilter === seen.getFilter && env.getTest === seen.getTest)
      return;
    this.#seen = gettersOf(env);
    runtime.filters = this.#tableOf("getFilter") ?? this.#tables.filters;
    runtime.tests = this.#tableOf("getTest") ?? this.#tables.tests;
    runtime.delegate = this.has("getTemplate")
      ? (name, parent, isOptional) =>
          after(this.template(name, false, parent, isOptional), (found) => found[COMPILED]())
      : undefined;
    runtime.relink();
  }

  /** What `getTemplate` gives to its callback, or returns. */
  template(...args: unknown[]): MaybePromise<Compilable> {
    return fromCallback("getTemplate", (done) => {
      const returned = this.#env.getTemplate(...args, done);
      if (returned?.[COMPILED]) done(null, returned);
    }) as MaybePromise<Compilable>;
  }

  #tableOf(method: "getFilter" | "getTest"): ReadonlyMap<string, Builtin> | undefined {
    const env = this.#env;
    const get = (name: string): Builtin => {
      const run: LooseFunction = function (...args) {
        return env[method](name).apply(this, args);
      };
      return method === "getFilter" && env.asyncFilters.includes(name) ? callbackFilter(name, run) : plainBuiltin(run);
    };
    // It has every name, so nothing asks for a list of them.
    return this.has(method) ? ({ get } as ReadonlyMap<string, Builtin>) : undefined;
  }
}
