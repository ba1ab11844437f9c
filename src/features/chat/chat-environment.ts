import type { Backend } from "../../core/backends/tiers.ts";
import { FrontEnd } from "../../core/engine/front-end.ts";
import { LayeredRuntime } from "../../core/engine/layered-runtime.ts";
import { checkOptions } from "../../core/engine/option-schema.ts";
import { BASE_OPTIONS } from "../../core/engine/options.ts";
import { runnableCode } from "../../core/engine/runnable-code.ts";
import { TemplateNotFound } from "../../core/errors/errors.ts";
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

function refuseTemplate(name: string): never {
  throw new TemplateNotFound(name, [], `template '${name}' not found: a chat template cannot load others`);
}

const NO_TEMPLATES = { named: refuseTemplate, loaderOf: (name: string) => (): never => refuseTemplate(name) };

interface ChatSettings {
  readonly globals?: Readonly<Record<string, unknown>>;
  readonly limits?: LimitOptions | undefined;
  readonly backend?: Backend | undefined;
}

/**
 * Jinja as `transformers` sets it up. It is no `Environment`, which would bring loaders, caches and all the bundled
 * extensions.
 *
 * Real templates search the whole conversation, or read all their output so far, for each message. So the default
 * limits on work grow with the conversation, which the application chooses and the template cannot.
 */
export class ChatEnvironment {
  readonly extension: ChatExtension;
  /** Where a running template finds it. */
  readonly extensions: ReadonlyMap<string, object>;
  readonly runtime: LayeredRuntime;
  readonly #frontEnd: FrontEnd<Root, JinjaSymbols, JinjaOptions>;
  readonly #chosenLimits: LimitOptions | undefined;
  readonly #limits: Limits;
  /** How many times the default limits the next render may use. */
  #allowances = 1;
  #characters = 0;

  constructor({ globals = {}, limits, backend }: ChatSettings) {
    checkOptions("ChatTemplate", BASE_OPTIONS, { backend });
    const runtime = new LayeredRuntime(this, { backend }, jinja.library, NO_TEMPLATES);
    this.runtime = runtime;
    this.#chosenLimits = limits;
    this.#limits = resolveLimits(limits);
    runtime.policies = resolvePolicies(undefined);
    runtime.useSandbox({
      guard: GUARD,
      createMeter: () => new Budget(this.#limitsOfRender()),
      operator: (symbol, arity) =>
        arity === 1 ? DIRECT_UNOPS[symbol as UnaryOperator] : DIRECT_BINOPS[symbol as BinaryOperator],
      adapt: metered,
      ...sourceChecks(this.#limits),
    });
    this.extension = new ChatExtension(this);
    this.extensions = new Map([[this.extension.identifier, this.extension]]);
    const dialect = dialectOf([new LoopControlExtension(this), this.extension]);
    const options = { syntax: SYNTAX, dialect, finalizes: false, sandbox: runtime.sandbox, methodsFirst: true };
    this.#frontEnd = new FrontEnd(jinja, { autoescape: false, builtins: runtime, options: () => options });
    for (const [name, value] of Object.entries(globals)) runtime.globals.own.set(name, value);
    runtime.globals.own.set(NEW_NAMESPACE, GLOBALS.namespace);
  }

  joinPath(name: string): string {
    return name;
  }

  compile(text: string, name: string | undefined): BaseTemplate {
    const [frontEnd, runtime] = [this.#frontEnd, this.runtime];
    const parsed = frontEnd.parse({ text, name });
    addQuirks(parsed.tree, text);
    const code = runnableCode(frontEnd.lower(parsed), runtime.options.backend, frontEnd.operations);
    return new jinja.Template({ runtime, code });
  }

  /** Sets the limits for a conversation of this size. */
  expect(messages: number, characters: number): void {
    const size = messages / MESSAGES_PER_ALLOWANCE + characters / CHARACTERS_PER_ALLOWANCE;
    this.#allowances = Math.min(1 + Math.floor(size), MOST_ALLOWANCES);
    this.#characters = characters;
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
