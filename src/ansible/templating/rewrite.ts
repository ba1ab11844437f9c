import { nodes } from "../../languages/jinja/extensions/nodes.ts";
import type { Call, Node, Root } from "../../languages/jinja/syntax/tree.ts";
import { call } from "../../values/application.ts";
import { type Builtin, Callable } from "../../values/callable.ts";
import { Dict, DictView, dictEntries } from "../../values/dict.ts";
import { isMapping } from "../../values/kinds.ts";
import { after } from "../../values/maybe-promise.ts";
import type { Keywords } from "../../values/signature.ts";
import type { Builtins } from "../arguments.ts";
import { copied, handedOver, isLazyCopy, LazyDict } from "./lazy-copy.ts";
import { isMissing, missingItem, orMissing } from "./missing.ts";
import { resultOf, tidied, written } from "./output.ts";
import { filtered, mapTree, use } from "./tree.ts";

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
  run(callee, positional: unknown[], keywords: Keywords) {
    const args = [...positional, ...keywords.values()].map((arg) => handedOver(arg));
    const hasBody = callee instanceof Callable && BODIES.includes(callee.typeName);
    const missing = isMissing(callee) ? callee : hasBody ? undefined : missingArgument(callee, args);
    const finish = (result: unknown): unknown => {
      if (hasBody) return handedOver(resultOf(String(result)));
      return handedOver(result instanceof DictView ? listed(result) : result);
    };
    return missing ?? orMissing(() => after(call(this, callee, args, [...keywords.keys()]), finish));
  },
};

/** A list or dict as it is now, without reading the parts that are still to be made. */
function snapshot(value: unknown): unknown {
  if (Array.isArray(value)) return copied(value);
  return isMapping(value) && !(value instanceof LazyDict) ? new Dict(dictEntries(value)) : value;
}

/** Ansible has lists in place of a dict's views, and gives up on a variable's dict at a value that is undefined. */
function listed(view: DictView): unknown {
  return (view.part !== "keys" && isLazyCopy(view.dict) ? missingItem(view.dict) : undefined) ?? view.toArray();
}

function lazily(run: (value: unknown) => unknown): Builtin {
  return { lazy: true, run };
}

export const RULES: Builtins = {
  "(call)": callFilter,
  "(print)": lazily((value) => written(isMissing(value) ? value.fail() : snapshot(value))),
  // Reading all of it at once makes an error in a part of the value point at this place.
  "(print in file)": lazily((value) => written(tidied(value))),
  "(print in set)": lazily((value) => written(snapshot(value))),
  "(result)": lazily((text) => orMissing(() => resultOf(String(text)))),
};

/** `isFile` says that the top level's output is text in the end, and not the value of a variable. */
export function withRules(tree: Root, isFile: boolean): Root {
  return mapTree(tree, (node, ancestors) => {
    switch (node.type) {
      case "Output": {
        const owner = ancestors.findLast(({ type }) => type === "AssignBlock" || type === "Macro")?.type;
        const rule = owner === "AssignBlock" ? "(print in set)" : owner || !isFile ? "(print)" : "(print in file)";
        return { ...node, value: filtered(node.value, rule) };
      }
      case "Call":
        // A `call` block needs a real call, whose text it writes as it is.
        return isCallOfBlock(node, ancestors.at(-1)) ? node : filtered(node.callee, "(call)", node, node.args);
      case "AssignBlock":
        return { ...node, filters: [use("(result)", node), ...node.filters] };
      case "FilterBlock":
        return { ...node, filters: [use("(result)", node), ...node.filters, use("(print)", node)] };
      case "Autoescape":
        return { ...node, enabled: nodes.constant(false, node.enabled) };
      default:
        return node;
    }
  });
}

function isCallOfBlock({ start }: Call, parent: Node | undefined): boolean {
  return parent?.type === "CallBlock" && parent.call.start === start;
}
