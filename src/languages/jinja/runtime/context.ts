import { isMap } from "../../../core/errors/realms.ts";
import type { BaseContext, RunnableTemplate } from "../../../core/runtime/program.ts";
import type { CallSite, Passed } from "../../../core/values/builtin.ts";
import { listed } from "../../../core/values/collections.ts";
import { dictKeys } from "../../../core/values/dict.ts";
import { isMapping, isPlainObject } from "../../../core/values/kinds.ts";
import { makeUndefined } from "../../../core/values/undefined.ts";
import { findAttribute } from "../../../python/attributes.ts";
import { viewOf } from "./context-views.ts";

const NO_NAMES: readonly string[] = [];

/**
 * The variables that a running template can look up by name, in layers: its top-level assignments, the locals that it
 * was handed, the context that handed them, and at the bottom the caller's data and the globals. Nothing is copied.
 */
export class Context implements BaseContext, CallSite {
  readonly template: RunnableTemplate;
  readonly resumable: boolean;
  /** The template and those that it has extended so far, from child to ancestor. */
  readonly lineage: RunnableTemplate[];
  /** The `autoescape` tag changes this while its body runs. */
  autoescape: boolean;
  /** False while the top level runs only for its declarations, ahead of a fragment. */
  rendersPage = true;
  assigned: Map<string, unknown> | undefined = undefined;
  readonly outer: Context | undefined;
  // Each include makes a context, and `#` fields would take a call of their own to set up.
  private readonly data: object | undefined;
  private isDataPlain: boolean | undefined = undefined;
  private readonly handed: readonly string[];
  readonly values: readonly unknown[];

  constructor(
    template: RunnableTemplate,
    resumable: boolean,
    data: object | undefined,
    outer?: Context,
    names: readonly string[] = NO_NAMES,
    values: readonly unknown[] = NO_NAMES,
    lineage: RunnableTemplate[] = [template],
  ) {
    this.template = template;
    this.resumable = resumable;
    this.lineage = lineage;
    this.autoescape = template.code.autoescape;
    this.outer = outer;
    this.data = data;
    this.handed = names;
    this.values = values;
  }

  /** Gives `undefined` for a name that no layer has. */
  find(name: string): unknown {
    const assigned = this.assigned?.get(name);
    if (assigned !== undefined) return assigned;
    if (this.outer) {
      const slot = this.handed.indexOf(name);
      const value = slot < 0 ? undefined : this.values[slot];
      return value === undefined ? this.outer.find(name) : value;
    }
    const given = this.data === undefined ? undefined : this.read(this.data, name);
    return given === undefined ? this.template.findGlobal(name) : given;
  }

  private read(data: object, name: string): unknown {
    if (isMap(data)) return data.get(name);
    if (Object.hasOwn(data, name)) return (data as Record<string, unknown>)[name];
    this.isDataPlain ??= isPlainObject(data);
    return this.isDataPlain ? undefined : findAttribute(data, name);
  }

  /** Every name that `find` knows. */
  names(): string[] {
    const below = this.outer?.names() ?? [...this.template.globalNames(), ...dataNames(this.data)];
    return [...new Set([...below, ...this.handed, ...(this.assigned?.keys() ?? [])])];
  }

  /** The same template's context, with local variables on top. */
  withLocals(names: readonly string[], values: readonly unknown[]): Context {
    const derived = new Context(this.template, this.resumable, undefined, this, names, values, this.lineage);
    derived.autoescape = this.autoescape;
    return derived;
  }

  /** A context that later assignments to this one do not reach. */
  frozen(): Context {
    const outer = this.outer?.lineage === this.lineage ? this.outer.frozen() : this.outer;
    const copy = new Context(this.template, this.resumable, this.data, outer, this.handed, this.values);
    copy.assigned = this.assigned && new Map(listed(this.assigned.size, this.assigned));
    return copy;
  }

  view(kind: Passed): unknown {
    return viewOf(this, kind);
  }
}

function dataNames(data: object = {}): string[] {
  return isMapping(data) ? dictKeys(data).map(String) : Object.keys(data);
}

export function resolve(context: Context, name: string): unknown {
  return orUndefined(context.find(name), name);
}

/** For a variable that may be read before it is assigned. */
export function orUndefined(value: unknown, name: string): unknown {
  return value === undefined ? makeUndefined({ name }) : value;
}

/** Makes a top-level variable visible to blocks, parents, includes and importers. */
export function publish(context: Context, name: string, value: unknown): void {
  context.assigned ??= new Map();
  context.assigned.set(name, orUndefined(value, name));
}

export function withLocals(context: Context, names: readonly string[], values: readonly unknown[]): Context {
  return context.withLocals(names, values);
}

export function rendersPage(context: Context): boolean {
  return context.rendersPage;
}

export function autoescapes(context: Context): boolean {
  return context.autoescape;
}

/** Gives the setting that it replaces. */
export function setAutoescape(context: Context, enabled: boolean): boolean {
  const previous = context.autoescape;
  context.autoescape = enabled;
  return previous;
}
