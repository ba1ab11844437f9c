import { fail } from "../../../../core/errors/errors.ts";
import { isCallable } from "../../../../core/values/application.ts";
import type { Builtin, CallSite, Description, Params } from "../../../../core/values/builtin.ts";
import { type BuiltinKind, findBuiltin, NO_PARAMS } from "../../../../core/values/callable.ts";
import { isIterable, Pipeline, prefetchDeeply, SKIP } from "../../../../core/values/iteration.ts";
import { failType } from "../../../../core/values/kinds.ts";
import { after, isThenable, mapInOrder, settled } from "../../../../core/values/maybe-promise.ts";
import { active } from "../../../../core/values/render.ts";
import { bindArguments, type Keywords, POSITIONAL, signatureOf } from "../../../../core/values/signature.ts";
import { requireDefined } from "../../../../core/values/undefined.ts";
import { textArgument } from "../../../../python/arguments.ts";
import { isTruthy } from "../../../../python/truth.ts";
import { type Getter, pathGetter } from "../attribute-path.ts";
import { type Callback, caller, withResults } from "../callbacks.ts";
import { entriesOf, likeCollection } from "../entries.ts";

/**
 * A false value such as None counts as empty. The step is made at the first item, since a wrong name or argument is
 * no error where there is nothing to apply it to.
 */
function lazily(value: unknown, makeStep: () => Getter): Pipeline {
  let step: Getter | undefined;
  return new Pipeline(isIterable(value) || isTruthy(value) ? value : [], (item) => {
    step ??= makeStep();
    return step(item);
  });
}

function bindTo(name: string, params: Params, args: readonly unknown[], keywords: Keywords): unknown[] {
  if (keywords.size === 0) return bindArguments(name, signatureOf(params), args, POSITIONAL);
  return bindArguments(name, signatureOf(params), [...args, ...keywords.values()], [...keywords.keys()]);
}

/** The filter or test that the first argument names, with the other arguments bound to it. */
function namedStep(site: CallSite, kind: BuiltinKind, given: readonly unknown[], keywords: Keywords): Getter {
  const named = given[0];
  requireDefined(named);
  const name = textArgument(named);
  const builtin = findBuiltin(kind, name);
  const bound = bindTo(name, builtin.params ?? NO_PARAMS, given.slice(1), keywords);
  const first = bound[0];
  const run: Getter =
    bound.length <= 1
      ? (item) => builtin.run.call(site, item, first)
      : (item) => builtin.run.call(site, item, ...bound);
  return active.canWait && !builtin.lazy ? (item) => after(prefetchDeeply(item), run) : run;
}

const CALLBACK_PARAMS: Params = ["arrow"];
const ATTRIBUTE_PARAMS: Params = ["attribute", "default?"];

function callbackArgument(value: unknown): Callback {
  requireDefined(value);
  return isCallable(value) ? value : failType("a function", value);
}

function onlyCallback(name: string, args: readonly unknown[], keywords: Keywords): Callback {
  return callbackArgument(bindTo(name, CALLBACK_PARAMS, args, keywords)[0]);
}

export const filter_map: Builtin = {
  usage: ["name, *args, **kwargs", "attribute=…, default=none"],
  type: "<T extends Collection, R = Any, D = never>(items: T, read: Reader<T, R>, fallback?: D) => Mapped<R, D>[]",
  help: "Each item through the named filter, or that attribute of each, lazy",
  params: ["*", "**"],
  lazy: true,
  run(value, args: unknown[], keywords: Keywords) {
    if (isCallable(args[0]))
      return withResults(this, value, onlyCallback("map", args, keywords), (_, mapped) => mapped);
    const path = args.length === 0 && keywords.size === 1 ? keywords.get("attribute") : undefined;
    if (typeof path === "string" && Array.isArray(value)) return new Pipeline(value, pathGetter(path));
    return lazily(value, () => {
      if (args.length > 0) return namedStep(this, "filter", args, keywords);
      if (keywords.size === 0) fail("'map' needs the name of a filter, or an 'attribute'");
      const [attribute, fallback] = bindTo("map", ATTRIBUTE_PARAMS, args, keywords);
      return pathGetter(attribute, fallback);
    });
  },
};

/** Keeps the items whose verdict is `wanted`. */
function sieve(judge: Getter, wanted: boolean): Getter {
  const decide = (item: unknown, verdict: unknown): unknown => (isTruthy(verdict) === wanted ? item : SKIP);
  return (item) => {
    const verdict = judge(item);
    if (typeof verdict === "boolean") return verdict === wanted ? item : SKIP;
    return isThenable(verdict) ? after(verdict, (ready) => decide(item, ready)) : decide(item, verdict);
  };
}

function testStep(site: CallSite, args: readonly unknown[], keywords: Keywords): Getter {
  return args.length > 0 ? namedStep(site, "test", args, keywords) : isTruthy;
}

function keepByCallback(site: CallSite, value: unknown, callback: Callback, wanted: boolean): unknown {
  return withResults(site, value, callback, (entries, verdicts) => {
    const kept = entries.filter((_, index) => isTruthy(verdicts[index]) === wanted);
    return likeCollection(value, kept);
  });
}

function byItem(name: string, wanted: boolean, description: Description): Builtin {
  return {
    ...description,
    params: ["*", "**"],
    lazy: true,
    run(value, args: unknown[], keywords: Keywords) {
      if (isCallable(args[0])) return keepByCallback(this, value, onlyCallback(name, args, keywords), wanted);
      return lazily(value, () => sieve(testStep(this, args, keywords), wanted));
    },
  };
}

/** The usual `selectattr("name", "test", other)`, in a render that cannot wait, needs no binding and one closure. */
function comparingStep(site: CallSite, args: readonly unknown[], wanted: boolean): Getter | undefined {
  const [attribute, name, other] = [args[0], args[1], args[2]];
  if (args.length !== 3 || typeof attribute !== "string" || typeof name !== "string" || active.canWait)
    return undefined;
  const test = active.runtime.tests.get(name);
  if (test?.params?.length !== 1 || test.params[0]?.startsWith("*")) return undefined;
  const partOf = pathGetter(attribute);
  return (item) => (isTruthy(settled(test.run.call(site, settled(partOf(item)), other))) === wanted ? item : SKIP);
}

function byAttribute(name: string, wanted: boolean, description: Description): Builtin {
  return {
    ...description,
    params: ["*", "**"],
    lazy: true,
    run(value, args: unknown[], keywords: Keywords) {
      const quick = Array.isArray(value) && keywords.size === 0 && comparingStep(this, args, wanted);
      if (quick) return new Pipeline(value, quick);
      return lazily(value, () => {
        if (args.length === 0) fail(`'${name}' needs the name of an attribute`);
        const partOf = pathGetter(args[0]);
        const test = testStep(this, args.slice(1), keywords);
        return sieve((item) => after(partOf(item), test), wanted);
      });
    },
  };
}

export const filter_select: Builtin = /* @__PURE__ */ byItem("select", true, {
  usage: "test, *args, **kwargs",
  type: '<T extends Collection, const N = "truthy", const A = unknown>(items: T, test?: N & string, argument?: A, ...more: unknown[]) => Known<Selected<Item<T>, N, A, true>>[]',
  help: "The items that pass the named test, lazy. Without a test, the true ones",
});

export const filter_reject: Builtin = /* @__PURE__ */ byItem("reject", false, {
  usage: "test, *args, **kwargs",
  type: '<T extends Collection, const N = "truthy", const A = unknown>(items: T, test?: N & string, argument?: A, ...more: unknown[]) => Known<Selected<Item<T>, N, A, false>>[]',
  help: "The items that fail the named test, lazy. Without a test, the false ones",
});

export const filter_selectattr: Builtin = /* @__PURE__ */ byAttribute("selectattr", true, {
  usage: "attribute, test, *args, **kwargs",
  type: '<T extends Collection, F, const N = "truthy", const A = unknown>(items: T, attribute: Reader<T, F>, test?: N & string, argument?: A, ...more: unknown[]) => SelectedBy<Item<T>, F, N, A, true>[]',
  help: "The items whose attribute passes the named test, or without one is true, lazy",
});

export const filter_rejectattr: Builtin = /* @__PURE__ */ byAttribute("rejectattr", false, {
  usage: "attribute, test, *args, **kwargs",
  type: '<T extends Collection, F, const N = "truthy", const A = unknown>(items: T, attribute: Reader<T, F>, test?: N & string, argument?: A, ...more: unknown[]) => SelectedBy<Item<T>, F, N, A, false>[]',
  help: "The items whose attribute fails the named test, or without one is false, lazy",
});

export const filter_filter: Builtin = {
  library: "arrows",
  usage: "keep",
  type: "<T extends Collection>(items: T, keep: Reader<T>) => Item<T>[]",
  help: "The items for which a function is true",
  params: CALLBACK_PARAMS,
  run(value, callback) {
    return keepByCallback(this, value, callbackArgument(callback), true);
  },
};

export const filter_reduce: Builtin = {
  library: "arrows",
  usage: "combine, initial",
  type: "<T extends Collection>(items: T, combine: (total: Any, item: Item<T>) => unknown, initial?: unknown) => Any",
  help: "The last result of `(carry, value, key) => …` over the items",
  params: ["arrow", "initial?"],
  run(value, callback, initial) {
    const invoke = caller(this, callbackArgument(callback), 2);
    return after(entriesOf(value), (entries) => {
      // Twig starts from null, which PHP adds as zero. None cannot be added, so the first item is the start.
      const [start, rest] = initial === undefined ? [entries[0]?.[1] ?? null, entries.slice(1)] : [initial, entries];
      let carry: unknown = start;
      const steps = mapInOrder(rest, ([key, item]) =>
        after(invoke(carry, item, key), (result) => {
          carry = result;
        }),
      );
      return after(steps, () => carry);
    });
  },
};
