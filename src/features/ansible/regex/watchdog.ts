import { createContext, Script } from "node:vm";
import type { Meter } from "../../../core/values/render.ts";
import type { Node } from "./tree.ts";

// JavaScript's engine backtracks, and charges a sandbox nothing while it does. Only Node can interrupt it.

/** A search that is sure to try fewer characters than this is over sooner than a watchdog starts. */
const MOST_UNWATCHED_TRIES = 500_000;
/** Starting a watchdog starts a thread. A charge this large always looks at the clock. */
const STEPS_PER_WATCH = 2000;
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** At most how many ways a part of a pattern has to match at one place in a text of this length. */
function waysOf(node: Node, length: number): number {
  switch (node.kind) {
    case "set":
    case "anchor":
      return 1;
    case "reference":
      return length + 1;
    case "sequence":
      return node.parts.reduce((ways, part) => ways * waysOf(part, length), 1);
    case "choice":
      return node.parts.reduce((ways, part) => ways + waysOf(part, length), 0);
    case "repeat": {
      const rounds = Math.min(node.max, node.min + length);
      return (rounds + 1) * waysOf(node.body, length) ** rounds;
    }
    default:
      return waysOf(node.body, length);
  }
}

export function mayTakeLong(root: Node, patternLength: number, textLength: number): boolean {
  return !((textLength + 1) * patternLength * waysOf(root, textLength) < MOST_UNWATCHED_TRIES);
}

let stage: { readonly script: Script; readonly context: { work?: (() => unknown) | undefined } } | undefined;

/** Runs `work`, which must be safe to break off anywhere, for no longer than the render has left. */
export function watched<T>(meter: Meter, work: () => T): T {
  stage ??= { script: new Script("work()"), context: createContext({}) };
  const { script, context } = stage;
  for (;;) {
    meter.spend(STEPS_PER_WATCH);
    context.work = work;
    try {
      return script.runInContext(context, {
        timeout: Math.max(1, Math.min(Math.ceil(meter.timeLeft()) + 2, LONGEST_TIMEOUT)),
      });
    } catch (error) {
      // The next round's look at the clock raises the sandbox's own error.
      if ((error as { code?: unknown }).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    } finally {
      context.work = undefined;
    }
  }
}
