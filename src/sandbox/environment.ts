import { Environment } from "../environment/environment.ts";
import type { EnvironmentOptions } from "../environment/options.ts";
import { SecurityError, TemplateLimitError } from "../errors/errors.ts";
import { BoundMethod } from "../values/callable.ts";
import { typeName } from "../values/kinds.ts";
import { add, divide, floorDivide, modulo, multiply, negate, positive, power, subtract } from "../values/operators.ts";
import { makeUndefined } from "../values/undefined.ts";
import { Budget } from "./budget.ts";
import { type LimitOptions, type Limits, resolveLimits } from "./limits.ts";

export interface SandboxOptions extends EnvironmentOptions {
  readonly limits?: LimitOptions | undefined;
}

type Operators = Record<string, (left: unknown, right: unknown) => unknown>;

const BINARY: Operators = {
  "+": add,
  "-": subtract,
  "*": multiply,
  "/": divide,
  "//": floorDivide,
  "%": modulo,
  "**": power,
};
const UNARY: Operators = { "+": positive, "-": negate, "~": (text) => text };

/** An environment for templates that are not trusted. */
export class SandboxedEnvironment extends Environment {
  readonly limits: Limits;

  constructor(options: SandboxOptions = {}) {
    super(options);
    const limits = resolveLimits(options.limits);
    this.limits = limits;
    this.enclose({
      guard: {
        attribute: (obj, name, value) => {
          if (this.isSafeAttribute(obj, name, value)) return value;
          const hint = `access to attribute '${name}' of '${typeName(obj)}' object is unsafe.`;
          return makeUndefined({ obj, name, hint, error: SecurityError });
        },
        call: (callee) => {
          if (!this.isSafeCallable(callee)) throw new SecurityError("the function is not safely callable");
        },
      },
      createMeter: () => new Budget(limits),
      operator: (symbol, arity) => {
        const operate = (arity === 1 ? UNARY : BINARY)[symbol] as Operators[string];
        return (_site, left, right) => operate(left, right);
      },
      adapt: (builtin) => builtin,
      checkSource: ({ text }) => {
        if (text.length > limits.sourceLength) throw new TemplateLimitError("the template is too long");
      },
    });
  }

  isSafeAttribute(_obj: unknown, attr: string, _value: unknown): boolean {
    return !attr.startsWith("_");
  }

  isSafeCallable(callee: unknown): boolean {
    return !(callee as { unsafeCallable?: boolean }).unsafeCallable;
  }
}

/** A sandbox whose templates cannot change a list, dict or set. */
export class ImmutableSandboxedEnvironment extends SandboxedEnvironment {
  override isSafeAttribute(obj: unknown, attr: string, value: unknown): boolean {
    return super.isSafeAttribute(obj, attr, value) && !(value instanceof BoundMethod && value.method.mutates);
  }
}
