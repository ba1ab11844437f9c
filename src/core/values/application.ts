import { fail } from "../errors/errors.ts";
import { isMap } from "../errors/realms.ts";
import type { Builtin, CallSite, Passed } from "./builtin.ts";
import { Callable } from "./callable.ts";
import { listed, walked } from "./collections.ts";
import { Dict, DictView, dictSet } from "./dict.ts";
import { itemsOf, Pipeline, prefetchPipeline } from "./iteration.ts";
import { type PlainObject, typeName } from "./kinds.ts";
import { isStr } from "./markup.ts";
import { admit, after, type MaybePromise, mapInOrder } from "./maybe-promise.ts";
import { Namespace } from "./namespace.ts";
import { Float } from "./numbers.ts";
import { Range } from "./range.ts";
import { active, noteApplicationTurn, within } from "./render.ts";
import { bindArguments, type KeywordNames, type Keywords, POSITIONAL, type Signature } from "./signature.ts";
import { handBack } from "./stand-in.ts";
import { Tuple } from "./tuple.ts";
import { requireDefined, StrictUndefined, Undefined } from "./undefined.ts";

/** The crossing between template values and the application's functions. */

/** Any function of the application. Its parameters are the application's to declare. */
export type ApplicationFunction = (...args: never[]) => unknown;

/** How an application function wants to be called. */
export interface Convention {
  readonly passed?: Passed | undefined;
  /** The names that keyword arguments bind to. */
  readonly params?: readonly string[] | undefined;
}

const conventions = new WeakMap<ApplicationFunction, Convention>();
/** The macro or method behind each function that was made for the application, should it come back. */
const originals = new WeakMap<ApplicationFunction, Callable>();

export function conventionOf(fn: ApplicationFunction): Convention | undefined {
  return conventions.get(fn);
}

/** A function like `fn`, with its properties, that is called by this convention. `fn` itself stays as it is. */
export function withConvention<F extends ApplicationFunction>(fn: F, convention: Convention): F {
  const marked = new Proxy(fn, {});
  conventions.set(marked, { ...conventions.get(fn), ...convention });
  return marked;
}

/** An application function read from an object, which remembers its `this`. */
export class ApplicationMethod extends Callable {
  readonly owner: unknown;
  readonly fn: ApplicationFunction;

  constructor(owner: unknown, fn: ApplicationFunction) {
    super();
    this.owner = owner;
    this.fn = fn;
  }

  get typeName(): string {
    return "function";
  }

  call(site: CallSite, args: readonly unknown[], keywords: KeywordNames): unknown {
    return callApplication(site, this.fn, this.owner, args, keywords);
  }

  override repr(): string {
    return "<function>";
  }
}

/** The application's own function behind a method or an exported one, and any other value as it is. */
export function applicationFunctionOf(value: unknown): unknown {
  if (value instanceof ApplicationMethod) return applicationFunctionOf(value.fn);
  const original = typeof value === "function" && originals.get(value as ApplicationFunction);
  return original ? applicationFunctionOf(original) : value;
}

export function isCallable(value: unknown): value is Callable | ApplicationFunction {
  return value instanceof Callable || typeof value === "function";
}

/** Calls any value. The last `keywords.length` of `args` are keyword arguments. */
export function call(site: CallSite, callee: unknown, args: readonly unknown[], keywords: KeywordNames): unknown {
  if (!isCallable(callee)) {
    requireDefined(callee);
    fail(`'${typeName(callee)}' object is not callable`);
  }
  active.runtime.guard?.call(callee);
  const ready = prefetchAll(args);
  return ready === args
    ? invoke(site, callee, args, keywords)
    : after(ready, (fetched) => invoke(site, callee, fetched, keywords));
}

function invoke(
  site: CallSite,
  callee: Callable | ApplicationFunction,
  args: readonly unknown[],
  keywords: KeywordNames,
): unknown {
  return typeof callee === "function"
    ? callApplication(site, callee, undefined, args, keywords)
    : callee.call(site, args, keywords);
}

export function prefetchAll(args: readonly unknown[]): MaybePromise<readonly unknown[]> {
  return active.canWait && args.some((arg) => arg instanceof Pipeline) ? mapInOrder(args, prefetchPipeline) : args;
}

function callApplication(
  site: CallSite,
  fn: ApplicationFunction,
  self: unknown,
  args: readonly unknown[],
  keywords: KeywordNames,
): unknown {
  if (keywords.length === 0 && isOrdinary(fn)) {
    const plain: unknown[] = [];
    for (const arg of args) plain.push(toApplication(arg, site));
    return admit(Reflect.apply(fn, self, plain));
  }
  const original = originals.get(fn);
  if (original) return original.call(site, args, keywords);
  const convention = conventions.get(fn);
  const plain = args.map((arg) => toApplication(arg, site));
  const ordered = keywords.length === 0 ? plain : placeKeywords(fn, convention?.params, plain, keywords);
  if (convention?.passed) ordered.unshift(site.view(convention.passed));
  if (isClass(fn)) return Reflect.construct(fn, ordered);
  return admit(Reflect.apply(fn, self, ordered));
}

const ordinary = new WeakMap<ApplicationFunction, boolean>();

/** Whether a call without keywords needs nothing but plain values. */
function isOrdinary(fn: ApplicationFunction): boolean {
  let verdict = ordinary.get(fn);
  if (verdict === undefined) {
    verdict = !conventions.get(fn)?.passed && !originals.has(fn) && !isClass(fn);
    ordinary.set(fn, verdict);
  }
  return verdict;
}

/** Python calls a class to make an instance. Only a class has a `prototype` that cannot be replaced. */
function isClass(fn: ApplicationFunction): boolean {
  if (fn.prototype === undefined || Object.getOwnPropertyDescriptor(fn, "prototype")?.writable) return false;
  return Function.prototype.toString.call(fn).startsWith("class");
}

function placeKeywords(
  fn: ApplicationFunction,
  names: Convention["params"],
  args: unknown[],
  keywords: KeywordNames,
): unknown[] {
  if (names) {
    const signature: Signature = { names, required: 0, takesRest: false, takesKeywords: false };
    return bindArguments(fn.name || "function", signature, args, keywords);
  }
  const values = args.splice(args.length - keywords.length);
  return [...args, Object.fromEntries(keywords.map((keyword, index) => [keyword, values[index]]))];
}

/** The application's filter or test in the form of a built-in. `params` names the parameters after the value. */
export function applicationBuiltin(fn: ApplicationFunction, params = conventions.get(fn)?.params): Builtin {
  const target = params ? withConvention(fn, { params: ["", ...params] }) : fn;
  return {
    params: ["*", "**"],
    lazy: true,
    plain: isOrdinary(fn) ? fn : undefined,
    run(value, rest: unknown[], keywords: Keywords): unknown {
      const names = keywords.size === 0 ? POSITIONAL : [...keywords.keys()];
      const args = keywords.size === 0 ? [value, ...rest] : [value, ...rest, ...keywords.values()];
      return after(prefetchAll(args), (ready) => callApplication(this, target, undefined, ready, names));
    },
  };
}

/** A function for the application that stands for `callable`, and is `callable` again when a template calls it. */
export function exportCallable(callable: Callable, fn: (...args: unknown[]) => unknown): ApplicationFunction {
  originals.set(fn, callable);
  return fn;
}

/** How many objects this thread has handed to the application, which may change them. */
export let handOverCount = 0;

/** A template value as plain JavaScript. What needs no change, as all of the application's own data, is not copied. */
export function toApplication(value: unknown, site: CallSite, seen?: Map<unknown, unknown>): unknown {
  return typeof value === "object" && value !== null ? objectToApplication(value, site, seen) : value;
}

function objectToApplication(value: object, site: CallSite, seen: Map<unknown, unknown> | undefined): unknown {
  handOverCount++;
  if (Array.isArray(value)) return listToApplication(value, site, seen);
  if (value instanceof Float) return value.value;
  if (value instanceof Undefined) return value instanceof StrictUndefined ? value : undefined;
  if (value instanceof Dict) return dictToApplication(value, site, seen ?? new Map());
  if (value instanceof Namespace) return dictToApplication(value.toDict(), site, seen ?? new Map(), value);
  if (value instanceof Pipeline || value instanceof Range || value instanceof DictView) {
    return listToApplication(itemsOf(value), site, seen);
  }
  if (value instanceof ApplicationMethod) return exportCallable(value, value.fn.bind(value.owner) as () => unknown);
  if (!(value instanceof Callable)) return handBack(value);
  if (Symbol.iterator in value) return value;
  const render = active;
  const plainResult = (result: unknown): unknown => toApplication(result, site);
  return exportCallable(value, (...args) => {
    noteApplicationTurn();
    return within(render, () => after(value.call(site, args, POSITIONAL), plainResult));
  });
}

/** A longer list is remembered once found plain, so that a call in a loop does not search it each time. */
const SHORT_LIST = 16;

function listToApplication(list: readonly unknown[], site: CallSite, visited?: Map<unknown, unknown>): unknown {
  if (list.length > SHORT_LIST && active.plainLists?.has(list)) return list;
  if (visited?.has(list)) return visited.get(list);
  let seen = visited;
  let copy: unknown[] | undefined = list instanceof Tuple ? [...list] : undefined;
  for (let index = 0, { length } = walked(list); index < length; index++) {
    const item = list[index];
    if (typeof item !== "object") continue;
    if (Array.isArray(item) || isMap(item)) seen = (seen ?? new Map()).set(list, list);
    const plain = toApplication(item, site, seen);
    if (plain === item) continue;
    copy ??= [...list];
    copy[index] = plain;
  }
  seen?.set(list, copy ?? list);
  if (!copy && list.length > SHORT_LIST) active.plainLists = (active.plainLists ?? new WeakSet()).add(list);
  return copy ?? list;
}

function dictToApplication(
  dict: Map<unknown, unknown>,
  site: CallSite,
  seen: Map<unknown, unknown>,
  identity: object = dict,
): unknown {
  if (seen.has(identity)) return seen.get(identity);
  const plain: PlainObject | Map<unknown, unknown> = listed(dict.size, dict.keys()).every(isStr) ? {} : new Map();
  seen.set(identity, plain);
  const { plainLists } = active;
  for (const [key, value] of dict) {
    if (isMap(plain)) plain.set(toApplication(key, site, seen), toApplication(value, site, seen));
    else dictSet(plain, key, toApplication(value, site, seen));
  }
  active.plainLists ??= plainLists;
  return plain;
}
