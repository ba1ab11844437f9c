import { fail } from "../errors/errors.ts";
import { suggestion } from "../errors/suggest.ts";
import type { Builtin, CallSite, Description, Params } from "./builtin.ts";
import { EngineObject } from "./engine-object.ts";
import { active } from "./render.ts";
import { bindArguments, type KeywordNames, type Signature, signatureOf } from "./signature.ts";

export const NO_PARAMS: Params = [];

export function applyBuiltin(
  site: CallSite,
  name: string,
  builtin: Builtin,
  value: unknown,
  args: readonly unknown[],
  keywords: KeywordNames,
): unknown {
  return builtin.run.call(
    site,
    value,
    ...bindArguments(name, signatureOf(builtin.params ?? NO_PARAMS), args, keywords),
  );
}

export type BuiltinKind = "filter" | "test";

export function unknownBuiltin(kind: BuiltinKind, name: string, known: Iterable<string>): string {
  const collection = /^(\w+\.\w+)\.\w+$/.exec(name)?.[1];
  const origin = collection ? `: it would come from Ansible's collection ${collection}, and Jingu lacks it` : "";
  return `unknown ${kind} '${name}'${origin}${suggestion(name, known)}`;
}

/** The environment's filter or test of this name, which may be the application's own. */
export function findBuiltin(kind: BuiltinKind, name: string): Builtin {
  const known = kind === "filter" ? active.runtime.filters : active.runtime.tests;
  return known.get(name) ?? fail(unknownBuiltin(kind, name, known.keys()));
}

/** An engine object that templates can call. */
export abstract class Callable extends EngineObject {
  /** The last `keywords.length` of `args` are keyword arguments. The result may be a promise in an async render. */
  abstract call(site: CallSite, args: readonly unknown[], keywords: KeywordNames): unknown;
}

/** A method bound to its owner. */
export class BoundMethod extends Callable {
  readonly owner: unknown;
  readonly name: string;
  readonly method: Builtin;

  constructor(owner: unknown, name: string, method: Builtin) {
    super();
    this.owner = owner;
    this.name = name;
    this.method = method;
  }

  get typeName(): string {
    return "builtin_function_or_method";
  }

  call(site: CallSite, args: readonly unknown[], keywords: KeywordNames): unknown {
    return applyBuiltin(site, this.name, this.method, this.owner, args, keywords);
  }

  override repr(): string {
    return `<built-in method ${this.name}>`;
  }
}

/** A function that works on template values as they are, such as the global `range`. */
export class NativeFunction extends Callable {
  readonly name: string;
  readonly params: Params;
  readonly description: Description | undefined;
  readonly #signature: Signature;
  /** Its one parameter takes all the arguments, so there is nothing to bind. */
  readonly #takesList: boolean;
  readonly #run: (this: CallSite, ...args: unknown[]) => unknown;

  constructor(
    name: string,
    params: Params,
    run: (this: CallSite, ...args: never[]) => unknown,
    description?: Description,
  ) {
    super();
    this.name = name;
    this.params = params;
    this.description = description;
    this.#signature = signatureOf(params);
    this.#takesList = params.length === 1 && params[0] === "*";
    this.#run = run as (this: CallSite, ...args: unknown[]) => unknown;
  }

  get typeName(): string {
    return "function";
  }

  call(site: CallSite, args: readonly unknown[], keywords: KeywordNames): unknown {
    if (this.#takesList && keywords.length === 0) return this.#run.call(site, args);
    return this.#run.apply(site, bindArguments(this.name, this.#signature, args, keywords));
  }

  override repr(): string {
    return `<function ${this.name}>`;
  }
}

/** An arrow function. It ignores arguments past its `arity`, so a filter may offer more than it takes. */
export class Arrow extends Callable {
  readonly arity: number;
  readonly #params: readonly string[];
  /** Takes the arguments by position, and may return a promise in an async render. */
  readonly apply: (...args: unknown[]) => unknown;

  constructor(params: readonly string[], apply: (...args: unknown[]) => unknown) {
    super();
    this.arity = params.length;
    this.#params = params;
    this.apply = apply;
  }

  get typeName(): string {
    return "function";
  }

  call(_site: CallSite, args: readonly unknown[], keywords: KeywordNames): unknown {
    const signature = { names: this.#params, required: 0, takesRest: true, takesKeywords: false };
    return this.apply(...bindArguments("arrow function", signature, args, keywords));
  }
}
