import { TemplateError } from "../../../core/errors/errors.ts";
import type { Link, RunnableTemplate } from "../../../core/runtime/program.ts";
import type { Operator, SandboxRuntime } from "../../../core/runtime/sandbox.ts";
import {
  type ApplicationFunction,
  applicationBuiltin,
  call,
  prefetchAll,
  toApplication,
} from "../../../core/values/application.ts";
import type { Builtin, CallSite } from "../../../core/values/builtin.ts";
import { applyBuiltin, type BuiltinKind, findBuiltin, NO_PARAMS } from "../../../core/values/callable.ts";
import { Pipeline, prefetchDeeply, prefetchPipeline } from "../../../core/values/iteration.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { admit, after, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { active } from "../../../core/values/render.ts";
import { bindArguments, type KeywordNames, signatureOf } from "../../../core/values/signature.ts";
import { getMethod } from "../../../python/attributes.ts";
import { toHtml } from "../../../python/escape.ts";
import { toText } from "../../../python/text.ts";
import { bindMacro, Macro, type MacroBody, type MacroShape } from "./macro.ts";
import type { JinjaRenderOptions } from "./options.ts";

/**
 * Linking does once, for each place of a call, what would otherwise be done at each call: it finds the callee and
 * matches the arguments to its parameters. Generated code stays free of the environment, so it can be stored.
 *
 * A call has `count` arguments, of which the last are named by `keywords`. Whatever follows them is ignored.
 */

type Linked = (site: CallSite, value: unknown, ...args: unknown[]) => unknown;

/** For each parameter, the index of its argument: what `binder` makes of the indices. `undefined` if they do not fit. */
function planArguments(count: number, binder: (indices: number[]) => unknown[]): unknown[] | undefined {
  try {
    return binder(Array.from({ length: count }, (_, index) => index));
  } catch (error) {
    if (error instanceof TemplateError) return undefined;
    throw error;
  }
}

function isInOrder(plan: readonly unknown[], count: number): boolean {
  return plan.every((source, slot) => source === (slot < count ? slot : undefined)) && plan.length >= count;
}

/** The argument, or the list or map of arguments, that one entry of an argument plan stands for. */
function follow(source: unknown, args: readonly unknown[]): unknown {
  if (typeof source === "number") return args[source];
  if (Array.isArray(source)) return source.map((index: number) => args[index]);
  if (!(source instanceof Map) || source.size === 0) return source;
  const named = new Map<string, unknown>();
  for (const [keyword, index] of source) named.set(keyword, args[index]);
  return named;
}

/** Each arity has a closure of its own, which the JavaScript engine can inline, and `run` with it. */
function positional({ run: unbound }: Builtin, count: number): Linked {
  const run = unbound;
  if (count === 0) return (site, value) => run.call(site, value);
  if (count === 1) return (site, value, a) => run.call(site, value, a);
  if (count === 2) return (site, value, a, b) => run.call(site, value, a, b);
  return (site, value, ...args) => run.call(site, value, ...args.slice(0, count));
}

function plainCall(fn: ApplicationFunction, count: number): Linked {
  const run = fn as (...args: unknown[]) => unknown;
  if (count === 0) return (site, value) => admit(run(toApplication(value, site)));
  if (count === 1) return (site, value, a) => admit(run(toApplication(value, site), toApplication(a, site)));
  return (site, value, ...args) =>
    admit(run(...[value, ...args.slice(0, count)].map((arg) => toApplication(arg, site))));
}

/** The arguments of one place of a call. `constants` are their values, if all are known before the template runs. */
interface CallShape {
  readonly count: number;
  readonly keywords: KeywordNames;
  readonly constants: readonly unknown[] | undefined;
}

/** By the number of arguments, the calls that hand them on as they come. All places of such a call share one. */
const directCalls = /* @__PURE__ */ new WeakMap<Builtin, Linked[]>();

function share(builtin: Builtin, count: number, linked: Linked): Linked {
  const calls = directCalls.get(builtin) ?? [];
  calls[count] = linked;
  directCalls.set(builtin, calls);
  return linked;
}

function arrange(name: string, builtin: Builtin, { count, keywords, constants }: CallShape): Linked {
  const known = keywords.length === 0 ? directCalls.get(builtin)?.[count] : undefined;
  if (known) return known;
  if (builtin.plain && keywords.length === 0) return share(builtin, count, plainCall(builtin.plain, count));
  const plan = planArguments(count, (indices) =>
    bindArguments(name, signatureOf(builtin.params ?? NO_PARAMS), indices, keywords),
  );
  if (!plan) return (site, value, ...args) => applyBuiltin(site, name, builtin, value, args.slice(0, count), keywords);
  if (isInOrder(plan, count)) return share(builtin, count, positional(builtin, count));
  const { run } = builtin;
  const [rest, named] = plan;
  if (!constants && keywords.length === 0 && plan.length === 2 && Array.isArray(rest) && named instanceof Map) {
    return (site, value, ...args) => run.call(site, value, args.slice(0, count), named);
  }
  if (!constants || plan.length > 4) {
    return (site, value, ...args) => run.call(site, value, ...plan.map((source) => follow(source, args)));
  }
  const [a, b, c, d] = plan.map((source) => follow(source, constants));
  return (site, value) => run.call(site, value, a, b, c, d);
}

/** Built-ins are written without waiting, so what they will walk is fetched for them first. */
function fetching({ lazy, plain }: Builtin, count: number, linked: Linked): Linked {
  const fetchValue = plain ? prefetchPipeline : lazy ? undefined : prefetchDeeply;
  const fetchAll: Linked = (site, value, ...args) =>
    after(fetchValue ? fetchValue(value) : value, (fetched) =>
      after(prefetchAll(args), (ready) => linked(site, fetched, ...ready)),
    );
  if (count > 2) return (site, value, ...args) => (active.canWait ? fetchAll : linked)(site, value, ...args);
  return (site, value, a, b) => {
    if (!active.canWait) return linked(site, value, a, b);
    if (a instanceof Pipeline || b instanceof Pipeline) return fetchAll(site, value, a, b);
    const fetched = fetchValue && typeof value === "object" ? fetchValue(value) : value;
    return fetched === value ? linked(site, value, a, b) : after(fetched, (ready) => linked(site, ready, a, b));
  };
}

function linkTo(link: Link, name: string, builtin: Builtin, shape: CallShape, lazy = builtin.lazy): Linked {
  const linked = arrange(name, builtin, shape);
  const needsNothing = lazy && !builtin.plain && shape.constants;
  return link.resumable && !needsNothing ? fetching({ ...builtin, lazy }, shape.count, linked) : linked;
}

/** An unknown name, which compiling lets pass under an `if`, is an error only when the call is made. */
export function linkBuiltin(
  link: Link,
  kind: BuiltinKind,
  name: string,
  count: number,
  keywords: KeywordNames,
  constants?: readonly unknown[],
): Linked {
  const builtin = (kind === "filter" ? link.runtime.filters : link.runtime.tests).get(name);
  if (builtin) return linkTo(link, name, builtin, { count, keywords, constants });
  return (site, value, ...args) =>
    applyBuiltin(site, name, findBuiltin(kind, name), value, args.slice(0, count), keywords);
}

/** `owner.name(…)`, where `name` is that of one of Python's methods. No bound method is made. */
export function linkMethod(
  link: Link,
  name: string,
  count: number,
  keywords: KeywordNames,
  constants?: readonly unknown[],
): Linked {
  const { runtime } = link;
  const general: Linked = (site, owner, ...args) =>
    after(getMethod(owner, name), (method) => call(site, method, args.slice(0, count), keywords));

  let lastMethod: Builtin | undefined;
  let lastLinked = general;
  const methodOf = (owner: unknown): Linked => {
    const method = runtime.findMember(owner, name);
    if (!method || method.property || hasFunctionUnder(owner, name)) return general;
    if (runtime.guard?.waives(method) === false) return general;
    // A method works on its owner itself, which fetching might copy.
    if (method !== lastMethod) lastLinked = linkTo(link, name, method, { count, keywords, constants }, true);
    lastMethod = method;
    return lastLinked;
  };
  const ofString = methodOf("");
  if (count > 2) return (site, owner, ...args) => methodOf(owner)(site, owner, ...args);
  return (site, owner, a, b) =>
    typeof owner === "string" ? ofString(site, owner, a, b) : methodOf(owner)(site, owner, a, b);
}

/** A dict's key that holds an application function comes before the dict's method. */
function hasFunctionUnder(owner: unknown, name: string): boolean {
  if (owner instanceof Map) return typeof owner.get(name) === "function";
  return typeof (owner as Record<string, unknown>)[name] === "function" && isMapping(owner);
}

/** Gives the function that takes a call's arguments and gives its result as output. */
export type Printer = (site: CallSite, callee: unknown) => MacroBody;

/**
 * `{{ callee(…) }}`. A macro's body is handed out itself, so that the place of the call calls it directly and its
 * text never becomes `Markup` only to be unwrapped again.
 */
export function linkPrinter(link: Link, count: number, keywords: KeywordNames, escapes: boolean): Printer {
  const { guard } = link.runtime;
  const print = escapes ? printHtml : toText;
  let shape: MacroShape | undefined;
  let plan: number[] | undefined;
  let inOrder = false;

  function adapt(site: CallSite, callee: unknown): MacroBody {
    if (callee instanceof Macro && callee.runtime === link.runtime && (site.autoescape || !escapes)) {
      if (callee.shape !== shape) learn(callee.shape);
      const slots = plan;
      if (slots) {
        guard?.call(callee);
        return inOrder ? callee.body : reordered(callee.body, slots);
      }
    }
    return (...args): MaybePromise<string> => after(call(site, callee, args, keywords), print);
  }

  function learn(next: MacroShape): void {
    shape = next;
    const takesMore = next.usesKwargs || next.usesVarargs;
    const sources = takesMore ? undefined : planArguments(count, (args) => bindMacro(next, args, keywords));
    inOrder = sources !== undefined && isInOrder(sources, count);
    // Past the last argument lies `undefined`, which stands for a parameter left out.
    plan = sources?.map((source) => (source ?? count) as number);
  }

  if (guard) return adapt;
  return (site, callee) =>
    inOrder && callee instanceof Macro && callee.shape === shape && (site.autoescape || !escapes)
      ? callee.body
      : adapt(site, callee);
}

function printHtml(value: unknown): string {
  const html = toHtml(value);
  return active.escaping.marking?.print(value, html) ?? html;
}

function reordered(body: MacroBody, sources: readonly number[]): MacroBody {
  if (sources.length > 6) return (...args) => body(...sources.map((source) => args[source]));
  const [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0] = sources;
  return (...args) => body(args[a], args[b], args[c], args[d], args[e], args[f]);
}

export function linkOperator({ runtime }: Link, symbol: string, arity: 1 | 2): Operator {
  return (runtime.sandbox as SandboxRuntime).operator(symbol, arity);
}

/** What `finalize` hands back unchanged prints as it would have: `2.0` and `(1, 2)` reach it as `2` and `[1, 2]`. */
export function linkFinalize(link: Link): Linked {
  const { finalize } = link.runtime.options as JinjaRenderOptions;
  if (!finalize) return (_site, value) => value;
  const linked = linkTo(link, "finalize", applicationBuiltin(finalize), { count: 0, keywords: [], constants: [] });
  return (site, value) => {
    const plain = value instanceof Pipeline ? value : toApplication(value, site);
    if (plain === value) return linked(site, value);
    return after(linked(site, plain), (result) => (result === plain ? value : result));
  };
}

export function linkTemplate({ template }: Link): RunnableTemplate {
  return template;
}
