import type { BaseEnvironment } from "../../../src/core/engine/base-environment.ts";
import type { Sandbox } from "../../../src/core/engine/layered-runtime.ts";
import type { Builtin } from "../../../src/core/values/builtin.ts";
import { reserveText } from "../../../src/core/values/render.ts";
import { Budget } from "../../../src/features/sandbox/budget.ts";
import type { Limits } from "../../../src/features/sandbox/limits.ts";
import { SandboxedEnvironment, type SandboxOptions } from "../../../src/features/sandbox/sandboxed-environment.ts";

/** Only the memory is limited here. The page keeps the time. */
export const LIMITS: Limits = {
  memory: 1_000_000_000,
  outputLength: 50_000_000,
  stringLength: 50_000_000,
  collectionSize: 10_000_000,
  integerBits: 100_000_000,
  steps: Infinity,
  timeoutMs: Infinity,
  depth: Infinity,
  rangeLength: Infinity,
  sourceLength: Infinity,
  sourceNodes: Infinity,
};

/** Jinja with a sandbox's limits and none of its rules, so that it prints what a plain environment does. */
export class LimitedEnvironment extends SandboxedEnvironment {
  constructor(options: SandboxOptions = {}) {
    super({ ...options, limits: LIMITS });
  }

  override isSafeAttribute(): boolean {
    return true;
  }
}

/** Django and Nunjucks have no sandbox, but what builds their lists and texts obeys a render's meter. */
export function addLimits({ runtime }: BaseEnvironment): void {
  const metering: Pick<Sandbox, "createMeter" | "adapt"> = { createMeter: () => new Budget(LIMITS), adapt: charging };
  runtime.useSandbox(metering as Sandbox);
}

/** Nunjucks's filters are plain JavaScript, and so are charged here for what they make. */
function charging(builtin: Builtin): Builtin {
  const { plain } = builtin;
  if (!plain) return builtin;
  return {
    ...builtin,
    plain(this: unknown, ...args: never[]): unknown {
      const result: unknown = plain.apply(this, args);
      if (typeof result === "string" && result !== args[0]) reserveText(result.length);
      return result;
    },
  };
}
