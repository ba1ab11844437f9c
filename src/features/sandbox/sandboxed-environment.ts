import type { OptionSchema, OptionsOf } from "../../core/engine/option-schema.ts";
import type { Operator } from "../../core/runtime/sandbox.ts";
import type { Builtin } from "../../core/values/builtin.ts";
import { admit } from "../../core/values/maybe-promise.ts";
import type { Undefined } from "../../core/values/undefined.ts";
import { Environment } from "../../languages/jinja/environment.ts";
import type { EnvironmentOptions } from "../../languages/jinja/options.ts";
import { JINJA_OPTIONS } from "../../languages/jinja/options.ts";
import type { RenderContext } from "../../languages/jinja/passing.ts";
import { Budget } from "./budget.ts";
import { metered } from "./builtins.ts";
import { guardOf, sourceChecks, unsafeUndefined } from "./guard.ts";
import { LIMITS_OPTION, type Limits, resolveLimits } from "./limits.ts";
import {
  type BinaryOperator,
  type BinopTable,
  DIRECT_BINOPS,
  DIRECT_UNOPS,
  standardBinops,
  standardUnops,
  type UnaryOperator,
  type UnopTable,
} from "./operators.ts";
import { isMarkedUnsafe, isMutator, isPublicName } from "./safety.ts";

/** The options of `SandboxedEnvironment`. */
export interface SandboxOptions extends EnvironmentOptions, OptionsOf<typeof LIMITS_OPTION> {}

/** What an overlay takes over, where it was assigned to the environment itself. */
const POLICY = [
  "isSafeAttribute",
  "isSafeCallable",
  "unsafeUndefined",
  "callBinop",
  "callUnop",
  "interceptedBinops",
  "interceptedUnops",
  "binopTable",
  "unopTable",
];

/**
 * An environment for templates that are not trusted: it guards attributes and calls, and limits each render.
 *
 * @example
 * new SandboxedEnvironment({ limits: { timeoutMs: 100 } }).fromString(untrusted).render({ name: "Ada" });
 */
export class SandboxedEnvironment extends Environment {
  /** @internal */
  static override readonly schema: OptionSchema = { ...JINJA_OPTIONS, ...LIMITS_OPTION };

  /** What each render may use, with the defaults filled in. */
  readonly limits: Limits;
  /** The operators that go through `callBinop`. A template reads this when it first renders. */
  interceptedBinops: Iterable<string> = new Set();
  /** The operators that go through `callUnop`. */
  interceptedUnops: Iterable<string> = new Set();
  /** What `callBinop` does for each operator. */
  binopTable: BinopTable = standardBinops();
  /** What `callUnop` does for each operator. */
  unopTable: UnopTable = standardUnops();

  constructor(options: SandboxOptions = {}) {
    super(options);
    const limits = resolveLimits(options.limits);
    this.limits = limits;
    this.runtime.useSandbox({
      guard: guardOf(this, { waives: (method) => this.#waives(method), waivesFields: () => this.#waivesFields() }),
      createMeter: () => new Budget(this.limitsOfRender()),
      operator: (symbol, arity) =>
        arity === 1 ? this.#unop(symbol as UnaryOperator) : this.#binop(symbol as BinaryOperator),
      adapt: metered,
      ...sourceChecks(limits),
    });
    this.clearCache();
  }

  /**
   * Whether a template may read this attribute, whose value is `value`. By default, any whose name does not start
   * with `_`. The keys of a dict are data, and are not asked about.
   */
  isSafeAttribute(_obj: unknown, attr: string, _value: unknown): boolean {
    return isPublicName(attr);
  }

  /** Whether a template may call this. By default, anything but a function with `unsafeCallable` or `altersData`. */
  isSafeCallable(callee: unknown): boolean {
    return !isMarkedUnsafe(callee);
  }

  /** What a template gets for an unsafe attribute: an undefined value whose error is a `SecurityError`. */
  unsafeUndefined(obj: unknown, attr: string): Undefined {
    return unsafeUndefined(obj, attr);
  }

  /** Computes each operator of `interceptedBinops`. The operands are template values as they are. */
  callBinop(_context: RenderContext, operator: BinaryOperator, left: unknown, right: unknown): unknown {
    return this.binopTable[operator](left as never, right as never);
  }

  /** Computes each operator of `interceptedUnops`. */
  callUnop(_context: RenderContext, operator: UnaryOperator, operand: unknown): unknown {
    return this.unopTable[operator](operand as never);
  }

  /** Another sandbox with this one's rules. The limits that `options` does not name stay as they are here. */
  override overlay(options: SandboxOptions = {}): this {
    const changed = Object.entries(options.limits ?? {}).filter(([, value]) => value !== undefined);
    const merged: SandboxOptions = { ...options, limits: { ...this.limits, ...Object.fromEntries(changed) } };
    const policy = Object.entries(this).filter(([name]) => POLICY.includes(name));
    return Object.assign(super.overlay(merged), Object.fromEntries(policy));
  }

  /** @internal */
  protected limitsOfRender(): Limits {
    return this.limits;
  }

  /** The rules that come with the two classes go by nothing but a field's name. */
  #waivesFields(): boolean {
    const rule = this.isSafeAttribute;
    const base = rule === IMMUTABLE.isSafeAttribute ? SandboxedEnvironment.prototype.isSafeAttribute : rule;
    return base === STANDARD.isSafeAttribute;
  }

  /** Nor need they be asked about a method that changes nothing. */
  #waives(method: Builtin): boolean {
    if (this.isSafeCallable !== STANDARD.isSafeCallable) return false;
    return method.mutates ? this.isSafeAttribute === STANDARD.isSafeAttribute : this.#waivesFields();
  }

  #binop(symbol: BinaryOperator | "=="): Operator {
    if (symbol === "==" || ![...this.interceptedBinops].includes(symbol)) return DIRECT_BINOPS[symbol];
    return (site, left, right) => admit(this.callBinop(site.view("context") as RenderContext, symbol, left, right));
  }

  #unop(symbol: UnaryOperator | "~"): Operator {
    if (symbol === "~" || ![...this.interceptedUnops].includes(symbol)) return DIRECT_UNOPS[symbol];
    return (site, operand) => admit(this.callUnop(site.view("context") as RenderContext, symbol, operand));
  }
}

/** A sandbox whose templates cannot change a list, dict or set: the methods that would are unsafe attributes. */
export class ImmutableSandboxedEnvironment extends SandboxedEnvironment {
  override isSafeAttribute(obj: unknown, attr: string, value: unknown): boolean {
    return super.isSafeAttribute(obj, attr, value) && !isMutator(value);
  }
}

/** The rules as they come, kept apart from the prototypes, which an application might patch. */
const STANDARD = /* @__PURE__ */ rulesOf(SandboxedEnvironment.prototype);
const IMMUTABLE = /* @__PURE__ */ rulesOf(ImmutableSandboxedEnvironment.prototype);

function rulesOf({
  isSafeAttribute,
  isSafeCallable,
}: SandboxedEnvironment): Record<"isSafeAttribute" | "isSafeCallable", unknown> {
  return { isSafeAttribute, isSafeCallable };
}
