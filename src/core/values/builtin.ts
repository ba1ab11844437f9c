/** A built-in is said once, as a record beside its code. The name of its export gives its kind and its own name. */

/**
 * Parameter names in order. `"name?"` is optional. After the names, `"*"` takes further positional arguments as one
 * array, and `"**"` further keyword arguments as one `Keywords` map.
 */
export type Params = readonly string[];

/** The place in a running template that a call is made from. */
export interface CallSite {
  readonly autoescape: boolean;
  /** What an application function gets first when it asks for its surroundings. */
  view(kind: Passed): unknown;
}

/** For what does not depend on where it is called, such as a property. */
export const NOWHERE: CallSite = { autoescape: false, view: () => undefined };

export type Passed = "context" | "evalContext" | "environment";

/** What editors, the manual and the type checker show of a built-in. The build takes it out of what applications bundle. */
export interface Description {
  /** One line of Markdown. */
  readonly help?: string;
  /** The parameters with their defaults, where `params` says too little. A list where there are several forms. */
  readonly usage?: string | readonly string[];
  /** Its signature in TypeScript. */
  readonly type?: string;
}

/** A filter, test or method that works on template values as they are. */
export interface Builtin extends Description {
  /** The extension or library that brings it, unless every template has it. */
  readonly library?: string;
  /** The parameters after the value itself. */
  readonly params?: Params;
  /** It does not walk its value at once, so an async render need not fetch the items first. */
  readonly lazy?: boolean;
  /** A member that is read, not called, such as a date's `year`. */
  readonly property?: boolean;
  /** A method that changes its owner. */
  readonly mutates?: boolean;
  /** The application's function behind it, where a call without keywords needs nothing but plain values. */
  readonly plain?: ((...args: never[]) => unknown) | undefined;
  /** Gets the value, then one argument for each parameter. It may return a promise only through `after`, `drive` or `mapInOrder`. */
  run(this: CallSite, value: unknown, ...args: unknown[]): unknown;
}

/** By name, what a module exports as `KIND_name`: the records of one library, or without one those of none. */
export function recordsIn<T extends object>(
  module: object,
  kind: string,
  library?: string,
): Readonly<Record<string, T>> {
  const records: Record<string, T> = {};
  const prefix = `${kind}_`;
  for (const name of Object.keys(module)) {
    const record = name.startsWith(prefix) && Reflect.get(module, name);
    if (record && record.library === library) records[name.slice(prefix.length)] = record;
  }
  return records;
}
