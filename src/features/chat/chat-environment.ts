import type { Backend } from "../../core/backends/tiers.ts";
import { BaseEnvironment } from "../../core/engine/base-environment.ts";
import type { FrontEnd } from "../../core/engine/front-end.ts";
import type { BaseTemplate } from "../../core/runtime/template.ts";
import type { JinjaSymbols } from "../../languages/jinja/bind/bind.ts";
import { LoopControlExtension } from "../../languages/jinja/extensions/small.ts";
import { dialectOf, type JinjaOptions, jinja } from "../../languages/jinja/language.ts";
import { GLOBALS } from "../../languages/jinja/library/registry.ts";
import { resolvePolicies } from "../../languages/jinja/policies.ts";
import { DEFAULT_SYNTAX } from "../../languages/jinja/syntax/options.ts";
import type { Root } from "../../languages/jinja/syntax/tree.ts";
import { Budget } from "../sandbox/budget.ts";
import { metered } from "../sandbox/builtins.ts";
import { guardOf, sourceChecks, unsafeUndefined } from "../sandbox/guard.ts";
import { heapCapacity } from "../sandbox/heap.ts";
import { type LimitOptions, type Limits, resolveLimits } from "../sandbox/limits.ts";
import { type BinaryOperator, DIRECT_BINOPS, DIRECT_UNOPS, type UnaryOperator } from "../sandbox/operators.ts";
import { isMarkedUnsafe, isMutator, isPublicName } from "../sandbox/safety.ts";
import { ChatExtension } from "./extension.ts";
import { addQuirks, NEW_NAMESPACE } from "./quirks.ts";

const MESSAGES_PER_ALLOWANCE = 100;
const CHARACTERS_PER_ALLOWANCE = 100_000;
const MOST_ALLOWANCES = 60;

const SYNTAX = { ...DEFAULT_SYNTAX, trimBlocks: true, lstripBlocks: true };

/** That of an `ImmutableSandboxedEnvironment`. */
const GUARD = /* @__PURE__ */ guardOf(
  {
    isSafeAttribute: (_owner, name, value) => isPublicName(name) && !isMutator(value),
    isSafeCallable: (callee) => !isMarkedUnsafe(callee),
    unsafeUndefined,
  },
  { waives: (method) => !method.mutates, waivesFields: () => true },
);

interface ChatSettings {
  readonly globals?: Readonly<Record<string, unknown>>;
  readonly limits?: LimitOptions | undefined;
  readonly backend?: Backend | undefined;
}

/**
 * Jinja as `transformers` sets it up. It is no `Environment`, which would bring all the bundled extensions.
 *
 * Real templates search the whole conversation, or read all their output so far, for each message. So the default
 * limits on work grow with the conversation, which the application chooses and the template cannot.
 */
export class ChatEnvironment extends BaseEnvironment {
  /** @internal */
  declare readonly frontEnd: FrontEnd<Root, JinjaSymbols, JinjaOptions>;
  readonly extension: ChatExtension = new ChatExtension(this);
  /** Where a running template finds it. */
  readonly extensions: ReadonlyMap<string, object> = new Map([[this.extension.identifier, this.extension]]);
  readonly #dialect = dialectOf([new LoopControlExtension(this), this.extension]);
  readonly #chosenLimits: LimitOptions | undefined;
  readonly #limits: Limits;
  /** How many times the default limits the next render may use. */
  #allowances = 1;
  #characters = 0;

  constructor({ globals = {}, limits, backend }: ChatSettings) {
    super(jinja, { autoescape: false, backend });
    this.#chosenLimits = limits;
    this.#limits = resolveLimits(limits);
    this.runtime.policies = resolvePolicies(undefined);
    this.runtime.useSandbox({
      guard: GUARD,
      createMeter: () => new Budget(this.#limitsOfRender()),
      operator: (symbol, arity) =>
        arity === 1 ? DIRECT_UNOPS[symbol as UnaryOperator] : DIRECT_BINOPS[symbol as BinaryOperator],
      adapt: metered,
      ...sourceChecks(this.#limits),
    });
    for (const [name, value] of Object.entries(globals)) this.addGlobal(name, value);
    this.addGlobal(NEW_NAMESPACE, GLOBALS.namespace);
  }

  compile(text: string, name: string | undefined): BaseTemplate {
    const parsed = this.frontEnd.parse({ text, name });
    addQuirks(parsed.tree, text);
    return this.fromParsed(parsed);
  }

  /** Sets the limits for a conversation of this size. */
  expect(messages: number, characters: number): void {
    const size = messages / MESSAGES_PER_ALLOWANCE + characters / CHARACTERS_PER_ALLOWANCE;
    this.#allowances = Math.min(1 + Math.floor(size), MOST_ALLOWANCES);
    this.#characters = characters;
  }

  /** @internal */
  protected override languageOptions(): JinjaOptions {
    return {
      syntax: SYNTAX,
      dialect: this.#dialect,
      finalizes: false,
      sandbox: this.runtime.sandbox,
      methodsFirst: true,
    };
  }

  #limitsOfRender(): Limits {
    const allowances = this.#allowances;
    if (allowances === 1) return this.#limits;
    const chosen = this.#chosenLimits;
    const grown = (name: keyof Limits): number => chosen?.[name] ?? this.#limits[name] * allowances;
    // Garbage counts until it is collected, and an engine with room to spare lets much of it lie.
    const memory = chosen?.memory ?? Math.max(this.#limits.memory, Math.min(grown("memory"), heapCapacity() / 3));
    // A filter that is meant for a list of parts walks a string by its characters.
    const collectionSize = chosen?.collectionSize ?? this.#limits.collectionSize + this.#characters;
    return { ...this.#limits, steps: grown("steps"), timeoutMs: grown("timeoutMs"), memory, collectionSize };
  }
}
