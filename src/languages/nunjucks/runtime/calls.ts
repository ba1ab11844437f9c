import { fail } from "../../../core/errors/errors.ts";
import { isPromise } from "../../../core/errors/realms.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import type { Link } from "../../../core/runtime/program.ts";
import type { BuiltinKind } from "../../../core/values/callable.ts";
import { active } from "../../../core/values/render.ts";
import { FILTERS, isSynchronous, TESTS } from "../library/registry.ts";
import { environmentOf } from "./context.ts";
import { keywordsOf } from "./keywords.ts";
import { type Callable, type Fields, readMember } from "./members.ts";

/** A macro is a plain function. A call with just its positional arguments goes straight to its body. */
interface Macro extends Callable {
  $arity: number;
  /** Takes the positional arguments, and then the keywords if there are any. */
  $body: Callable;
}

export function makeMacro(body: Callable, positional: readonly string[], optional: readonly string[]): Macro {
  const macro = ((...args: unknown[]): unknown => {
    const arity = positional.length;
    let keywords = keywordsOf(args.at(-1));
    if (keywords) args.pop();
    if (args.length === arity) return body(...args, keywords);
    keywords = { ...keywords };
    for (const [index, value] of args.splice(arity).slice(0, optional.length).entries()) {
      keywords[optional[index] as string] = value;
    }
    for (const name of positional.slice(args.length)) {
      args.push(hasKeyword(keywords, name) ? keywords[name] : undefined);
      if (name === "caller") keywords.caller = undefined;
    }
    return body(...args, keywords);
  }) as Macro;
  // What is enumerable would count as data, which templates may read.
  Object.defineProperty(macro, "$arity", { value: positional.length });
  return Object.defineProperty(macro, "$body", { value: body });
}

export function hasKeyword(keywords: Fields | undefined, name: string): boolean {
  return keywords !== undefined && Object.hasOwn(keywords, name);
}

/** To Nunjucks the application's promise is a value like any other, so it is hidden from the `await` around each call. */
class Held {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }
}

export function hold(value: unknown): unknown {
  if (!active.canWait) return value;
  active.promises?.add(value);
  if (typeof (value as PromiseLike<unknown>)?.then !== "function") return value;
  return isPromise(value) && environmentOf(active.runtime).opts?.awaitPromises ? value : new Held(value);
}

export function release(value: unknown): unknown {
  return value instanceof Held ? value.value : value;
}

function callWith(callee: unknown, self: unknown, description: string, args: unknown[]): unknown {
  if (typeof callee !== "function") {
    fail(`Unable to call \`${description}\`, which is ${callee ? "not a function" : "undefined or falsey"}`);
  }
  const result = Reflect.apply(callee, self, args);
  return (callee as Macro).$body === undefined ? hold(result) : result;
}

export function callFunction(callee: unknown, context: unknown, description: string, args: unknown[]): unknown {
  return callWith(callee, context, description, args);
}

export function callMethod(owner: unknown, key: unknown, description: string, args: unknown[]): unknown {
  // JavaScript's own methods, such as `split`, can make many times more of a text than it takes itself.
  if (active.meter && typeof owner === "string") active.meter.checkText(owner.length, 0);
  return callWith(readMember(owner, key), owner, description, args);
}

/** Whether `callee` is a macro that takes this many arguments, the last of which is not a set of keywords. */
export function takesExactly(callee: unknown, count: number, last: unknown): boolean {
  return typeof callee === "function" && (callee as Macro).$arity === count && keywordsOf(last) === undefined;
}

export function bodyOf(macro: Macro): Callable {
  return macro.$body;
}

export function invoke(callee: Callable, context: unknown, ...args: unknown[]): unknown {
  return callee.apply(context, args);
}

/** The function behind a filter or test. An unknown one fails only when it is called. */
export function linkBuiltin({ runtime, resumable }: Link, kind: BuiltinKind, name: string): Callable {
  const [known, standard] = kind === "filter" ? [runtime.filters, FILTERS] : [runtime.tests, TESTS];
  // A `RuntimeEnvironment` has no built-ins of this language, and may have Jinja's, which are not plain functions.
  const added = known.get(name);
  const builtin = added?.plain ? added : standard.get(name);
  if (!builtin)
    return () => fail(`${kind} not found: ${name}${suggestion(name, [...known.keys(), ...standard.keys()])}`);
  const plain = builtin.plain as Callable;
  if (!resumable || !isSynchronous(builtin)) return plain;
  return function (...args) {
    return hold(plain.apply(this, args));
  };
}
