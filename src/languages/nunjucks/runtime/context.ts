import type { RunnableTemplate } from "../../../core/runtime/program.ts";
import { GLOBALS } from "../library/registry.ts";
import { define, type Fields } from "./members.ts";

/** With more assignments than this, an object finds a name sooner than a search does. */
const MAX_LISTED = 24;

/** What running templates may ask of the application's environment. `RuntimeEnvironment` has none of it. */
export interface ApplicationEnvironment {
  readonly opts?: { readonly throwOnUndefined?: boolean | undefined; readonly awaitPromises?: boolean | undefined };
  getExtension?(name: string): unknown;
}

export function environmentOf(runtime: object): ApplicationEnvironment {
  const { environment } = runtime as { environment?: { facade?: object } };
  return environment?.facade ?? environment ?? {};
}

/**
 * The variables of one template's run, which is the `this` of filters and functions. In Nunjucks each include gets a
 * copy. Here it gets a list of its own assignments on top of its includer's, and the copy is made only for `ctx`.
 */
export class Context {
  readonly #template: RunnableTemplate;
  #outer: Context | undefined;
  #variables: Fields | undefined;
  /** Names and values in turn. */
  #assigned: unknown[] | undefined = undefined;
  #isFlat = false;
  #exported: string[] | undefined = undefined;
  /**
   * Goes up whenever a variable may have changed.
   * @internal
   */
  revision = 0;

  /** @internal */
  constructor(template: RunnableTemplate, variables?: object, outer?: Context) {
    this.#template = template;
    this.#variables = variables as Fields | undefined;
    this.#outer = outer;
  }

  get env(): ApplicationEnvironment {
    return environmentOf(this.#template.runtime);
  }

  /** All variables, as an object that may be changed. */
  get ctx(): Record<string, unknown> {
    this.revision++;
    if (!this.#isFlat) this.ctx = this.#copy();
    return this.#variables as Fields;
  }

  set ctx(variables: Record<string, unknown>) {
    this.revision++;
    this.#variables = variables;
    this.#outer = this.#assigned = undefined;
    this.#isFlat = true;
  }

  #copy(): Fields {
    const copy = this.#outer ? this.#outer.#copy() : { ...this.#variables };
    const assigned = this.#assigned ?? [];
    for (let index = 0; index < assigned.length; index += 2)
      define(copy, assigned[index] as string, assigned[index + 1]);
    return copy;
  }

  getVariables(): Record<string, unknown> {
    return this.ctx;
  }

  lookup(name: string): unknown {
    let context: Context = this;
    for (;;) {
      const assigned = context.#assigned;
      if (assigned !== undefined) {
        for (let index = 0; index < assigned.length; index += 2)
          if (assigned[index] === name) return assigned[index + 1];
      }
      if (context.#outer === undefined) break;
      context = context.#outer;
    }
    const variables = context.#variables;
    if (variables !== undefined && Object.hasOwn(variables, name)) return variables[name];
    // A `RuntimeEnvironment` has no globals of this language, and may have Jinja's.
    const global = this.#template.findGlobal(name) as { $engine?: true } | undefined;
    return global === undefined || global?.$engine ? (GLOBALS.get(name) ?? global) : global;
  }

  setVariable(name: string, value: unknown): void {
    this.revision++;
    const assigned = this.#assigned;
    if (this.#isFlat || (assigned !== undefined && assigned.length > 2 * MAX_LISTED)) define(this.ctx, name, value);
    else if (assigned === undefined) this.#assigned = [name, value];
    else {
      let index = 0;
      while (index < assigned.length && assigned[index] !== name) index += 2;
      assigned[index] = name;
      assigned[index + 1] = value;
    }
  }

  addExport(name: string): void {
    this.#exported ??= [];
    this.#exported.push(name);
  }

  getExported(): Record<string, unknown> {
    const exported: Fields = {};
    for (const name of this.#exported ?? []) define(exported, name, this.lookup(name));
    return exported;
  }
}
