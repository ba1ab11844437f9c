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

// Under names, these would count as data, which templates may read and loop over.
const ARITY: unique symbol = /* @__PURE__ */ Symbol("arity");
const BODY: unique symbol = /* @__PURE__ */ Symbol("body");

/** A macro is a plain function. A call with just its positional arguments goes straight to its body. */
interface Macro extends Callable {
  [ARITY]: number;
  /** Takes the positional arguments, and then the keywords if there are any. */
  [BODY]: Callable;
}

export function makeMacro(body: Callable, positional: readonly string[], optional: readonly string[]): Macro {
  const macro = ((...args: unknown[]): unknown => {
    const given = keywordsOf(args.at(-1));
    const count = given ? args.length - 1 : args.length;
    const arity = positional.length;
    const keywords = count === arity ? given : given ? { ...given } : {};
    const slots = new Array<unknown>(arity + 1);
    for (let index = 0; index < arity; index++) {
      const name = positional[index] as string;
      if (index < count) slots[index] = args[index];
      else if (hasKeyword(keywords, name)) slots[index] = (keywords as Fields)[name];
      if (index >= count && name === "caller") (keywords as Fields).caller = undefined;
    }
    for (let index = arity; index < count && index - arity < optional.length; index++) {
      (keywords as Fields)[optional[index - arity] as string] = args[index];
    }
    slots[arity] = keywords;
    return Reflect.apply(body, undefined, slots);
  }) as Macro;
  macro[ARITY] = positional.length;
  macro[BODY] = body;
  return macro;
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
  return (callee as Macro)[BODY] === undefined ? hold(result) : result;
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
  return typeof callee === "function" && (callee as Macro)[ARITY] === count && keywordsOf(last) === undefined;
}

export function bodyOf(macro: Macro): Callable {
  return macro[BODY];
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
