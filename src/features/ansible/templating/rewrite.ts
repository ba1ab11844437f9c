import { nodes } from "../../../languages/jinja/extensions/nodes.ts";
import type {
  Arguments,
  Attribute,
  Body,
  Call,
  Expression,
  Filter,
  Include,
  Node,
  Root,
} from "../../../languages/jinja/syntax/tree.ts";
import { isPythonMemberName } from "../../../python/methods/names.ts";
import { filtered, mapTree, positional, use } from "./tree.ts";

// Puts the filters of rules.ts into a template's tree.

const KNOWN = "(known)";
/** The engine gives these their values. */
const OWN_NAMES = ["loop", "self", "super", "caller"];
const CHOOSES = /^(?:ansible\.builtin\.)?(?:d|default|ternary)$/;

/** `isFile` says that the top level's output is text in the end, and not the value of a variable. */
export function withRules(tree: Root, isFile: boolean): Root {
  return mapTree(tree, (node, ancestors) => {
    switch (node.type) {
      case "Name":
        return OWN_NAMES.includes(node.name) ? node : filtered(node, KNOWN);
      case "Filter":
        return CHOOSES.test(node.filter.name) ? filtered(withUncheckedChoices(node), KNOWN) : node;
      case "Output": {
        const owner = ancestors.findLast(({ type }) => type === "AssignBlock" || type === "Macro")?.type;
        const rule = owner === "AssignBlock" ? "(print in set)" : owner || !isFile ? "(print)" : "(print in file)";
        return { ...node, value: filtered(node.value, rule) };
      }
      case "Call":
        // A `call` block needs a real call, whose text it writes as it is.
        return isCallOfBlock(node, ancestors.at(-1)) ? node : filtered(node.callee, "(call)", node, argumentsOf(node));
      case "Attribute":
        if (/^__.+__$/.test(node.name)) {
          return filtered(node.object, "(internal)", node, positional(nodes.constant(node.name, node)));
        }
        return isPythonMemberName(node.name) && !isCallee(node, ancestors.at(-1)) ? filtered(node, "(member)") : node;
      case "Binary":
        if (node.operator !== "+") return ["%", "*"].includes(node.operator) ? filtered(node, "(computed)") : node;
        return filtered({ ...node, left: summand(node.left), right: summand(node.right) }, "(computed)");
      case "Concat":
      case "Slice":
        return filtered(node, "(computed)");
      case "Include":
        return withCopies(node, [tree, ...ancestors]);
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

/** Only a name, or a part of one, can be a variable's list that nothing has gone through. */
function summand(operand: Expression): Expression {
  return ["Name", "Attribute", "Item"].includes(unchecked(operand).type) ? filtered(operand, "(summand)") : operand;
}

function unchecked(value: Expression): Expression {
  return value.type === "Filter" && value.filter.name === KNOWN && value.value?.type === "Name" ? value.value : value;
}

/** `known|default(unknown)` is known. */
function withUncheckedChoices(node: Filter): Filter {
  const { args } = node.filter;
  const count = node.filter.name.endsWith("ternary") ? 2 : 1;
  const positional = args.positional.map((value, index) => (index < count ? unchecked(value) : value));
  return { ...node, filter: { ...node.filter, args: { ...args, positional } } };
}

/** A text that is written as a look-up's term may itself be a template. */
function argumentsOf({ callee, args }: Call): Arguments {
  const called = unchecked(callee);
  if (called.type !== "Name" || !["lookup", "query", "q"].includes(called.name)) return args;
  const isTemplate = (value: Expression): boolean => value.type === "Constant" && /\{[{%]/.test(String(value.value));
  return {
    ...args,
    positional: args.positional.map((term) => (isTemplate(term) ? filtered(term, "(embedded)") : term)),
  };
}

/** An included template gets copies of the lists and dicts that have been set before it, and cannot change those. */
function withCopies(include: Include, ancestors: readonly (Node | Root)[]): Node {
  const earlier = ancestors
    .flatMap((ancestor) => ("body" in ancestor && Array.isArray(ancestor.body) ? (ancestor.body as Body) : []))
    .filter(({ end }) => end <= include.start);
  const bindings = earlier.flatMap((node) =>
    node.type === "Assign" && node.target.type === "NameTarget" && ["List", "Dict"].includes(node.value.type)
      ? nodes.assign(node.target.name, filtered(nodes.name(node.target.name, include), "(handed over)"))
      : [],
  );
  return bindings.length === 0
    ? include
    : { type: "With", bindings, body: [include], start: include.start, end: include.end };
}

function isCallee({ end }: Attribute, parent: Node | undefined): boolean {
  return parent?.type === "Call" && parent.callee.end === end;
}

function isCallOfBlock({ start }: Call, parent: Node | undefined): boolean {
  return parent?.type === "CallBlock" && parent.call.start === start;
}
