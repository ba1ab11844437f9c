import { fail } from "../../../core/errors/errors.ts";
import { call } from "../../../core/values/application.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { BoundMethod, Callable, NativeFunction } from "../../../core/values/callable.ts";
import { DictView, dictGet, dictHas } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { after } from "../../../core/values/maybe-promise.ts";
import type { Keywords } from "../../../core/values/signature.ts";
import { StrictChainableUndefined } from "../../../core/values/undefined.ts";
import type { Builtins } from "../filters/arguments.ts";
import { currentCaller } from "./evaluator.ts";
import { asSummand, handedOver, isLazyCopy, LazyDict, passedOn } from "./lazy-copy.ts";
import { Failure, isMissing, missingItem, noteResult, orMissing } from "./missing.ts";
import { resultOf, tidied, written } from "./output.ts";
import { currentSecrets } from "./secrets.ts";

/** Ansible's rules for output and calls, as filters that are put into a template's tree. No template can spell them. */

/** What a call runs a template's own text for. */
const BODIES = ["Macro", "BlockReference", "LoopContext"];

/** These go through the items of their argument. */
const WALKING = ["dict", "extend", "update"];

function missingArgument(callee: unknown, args: readonly unknown[]): unknown {
  const walks = callee instanceof Callable && "name" in callee && WALKING.includes(callee.name as string);
  return args.find(isMissing) ?? (walks ? missingItem(args[0]) : undefined);
}

const callFilter: Builtin = {
  params: ["*", "**"],
  lazy: true,
  run(callee, given: unknown[], keywords: Keywords) {
    if (callee instanceof BoundMethod && callee.name === "copy" && callee.owner instanceof LazyDict) {
      return callee.owner.shallowCopy();
    }
    const args = [...given, ...keywords.values()].map((arg) => handedOver(arg));
    const hasBody = callee instanceof Callable && BODIES.includes(callee.typeName);
    const missing = isMissing(callee) ? callee : hasBody ? undefined : missingArgument(callee, args);
    const finish = (result: unknown): unknown => {
      if (hasBody) return passedOn(resultOf(String(result)));
      if (callee instanceof BoundMethod) noteResult(callee.name, callee.owner, result);
      if (callee instanceof NativeFunction && callee.name === "range") return result;
      return passedOn(result instanceof DictView ? listed(result) : result);
    };
    return missing ?? orMissing(() => after(call(this, callee, args, [...keywords.keys()]), finish));
  },
};

/** Ansible has lists in place of a dict's views, and gives up on a variable's dict at a value that is undefined. */
function listed(view: DictView): unknown {
  return (view.part !== "keys" && isLazyCopy(view.dict) ? missingItem(view.dict) : undefined) ?? view.toArray();
}

/** Python prints a method with its address in memory, and whoever prints one has meant a key or a call. */
class UnprintableMethod extends BoundMethod {
  override repr(): string {
    const key = isMapping(this.owner) ? ", or read the key in brackets" : "";
    return fail(`.${this.name} is a method, which has no text; call it${key}`);
  }
}

function unprintable(value: unknown): unknown {
  return value instanceof BoundMethod ? new UnprintableMethod(value.owner, value.name, value.method) : value;
}

/** Ansible hides Python's own attributes, such as `__class__`. A dict may have such a key all the same. */
function internal(owner: unknown, name: unknown): unknown {
  if (isMissing(owner)) return owner;
  if (isMapping(owner) && dictHas(owner, name)) return dictGet(owner, name);
  return new StrictChainableUndefined({ hint: `Ansible hides the attribute '${name}'` });
}

function lazily(run: (value: unknown) => unknown): Builtin {
  return { lazy: true, run };
}

export const RULES: Builtins = {
  "(call)": callFilter,
  "(computed)": lazily((value) => {
    if (typeof value === "string") currentSecrets()?.noteComputed(value);
    return value;
  }),
  "(embedded)": lazily((text) => currentCaller().scope.expand(text, String(text))),
  "(handed over)": lazily((value) => handedOver(value)),
  "(internal)": { lazy: true, params: ["name"], run: internal },
  // An unknown value gets no further than its name, so no filter or operator can take it for an undefined one.
  "(known)": lazily((value) => (value instanceof Failure && value.isUnknown ? value.fail() : value)),
  "(member)": lazily(unprintable),
  "(summand)": lazily(asSummand),
  // Ansible makes the text last of all, so a later change to a variable's list or dict shows in it.
  "(print)": lazily((value) => written(isMissing(value) ? value.fail() : handedOver(value))),
  // Reading all of it at once makes an error in a part of the value point at this place.
  "(print in file)": lazily((value) => {
    tidied(value);
    return written(handedOver(value));
  }),
  "(print in set)": lazily((value) => written(handedOver(value))),
  "(result)": lazily((text) => orMissing(() => resultOf(String(text)))),
};
