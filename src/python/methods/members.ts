import type { Builtin, Params } from "../../core/values/builtin.ts";
import { intArgument } from "../arguments.ts";

/** The members of one type, by name. Each type makes them in a function, so that a bundle can leave them out. */
export type Members = Record<string, Builtin>;

type Run<Owner> = (owner: Owner, ...args: never[]) => unknown;

export function method<Owner>(params: Params, run: Run<Owner>): Builtin {
  return { params, run: run as Builtin["run"] };
}

/** How often templates on this thread have called a mutator. While it stands still, none has changed its data. */
export let mutationCount = 0;

/** A method that changes its owner. It returns `None` unless `run` gives a value. */
export function mutator<Owner>(params: Params, run: Run<Owner>): Builtin {
  const change = run as Builtin["run"];
  return {
    params,
    mutates: true,
    run(owner, first, second): unknown {
      mutationCount++;
      return change.call(this, owner, first, second) ?? null;
    },
  };
}

export function property<Owner>(read: (owner: Owner) => unknown): Builtin {
  return { property: true, run: read as Builtin["run"] };
}

/** An index that may count from the end, and is then no lower than zero. */
export function position(index: unknown, length: number): number {
  const value = intArgument(index);
  return value < 0 ? Math.max(0, value + length) : value;
}
