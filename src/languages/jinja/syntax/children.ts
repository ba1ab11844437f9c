import type { Arguments, BuiltinCall, Expression, If, Node, Parameter, Root, Target } from "./tree.ts";

const NONE: readonly Node[] = [];

function present(nodes: readonly (Node | null)[]): Node[] {
  return nodes.filter((node) => node !== null);
}

export function argumentNodes({ positional, keywords, spread, spreadKeywords }: Arguments): readonly Node[] {
  if (keywords.length === 0 && !spread && !spreadKeywords) return positional;
  return present([...positional, ...keywords.map(({ value }) => value), spread, spreadKeywords]);
}

export function filterNodes(filters: readonly BuiltinCall[]): Node[] {
  return filters.flatMap(({ args }) => argumentNodes(args));
}

export function defaultNodes(params: readonly Parameter[]): Node[] {
  return present(params.map((param) => param.default));
}

function branchNodes({ branches, otherwise }: If): Node[] {
  const nodes: Node[] = [];
  for (const { test, body } of branches) {
    nodes.push(test);
    for (const statement of body) nodes.push(statement);
  }
  return otherwise.length > 0 ? nodes.concat(otherwise) : nodes;
}

/** The nodes directly below a node, in the order of the text. */
export function childrenOf(node: Node): readonly Node[] {
  switch (node.type) {
    case "Tuple":
    case "List":
    case "TupleTarget":
      return node.items;
    case "Dict":
      return node.pairs.flatMap(({ key, value }) => [key, value]);
    case "Attribute":
      return [node.object];
    case "Item":
      return [node.object, node.key];
    case "Slice":
      return present([node.object, node.from, node.to, node.step]);
    case "Call":
      return [node.callee, ...argumentNodes(node.args)];
    case "Filter":
      return [node.value, ...argumentNodes(node.filter.args)];
    case "Test":
      return [node.value, ...argumentNodes(node.test.args)];
    case "Unary":
      return [node.operand];
    case "Binary":
    case "Logical":
      return [node.left, node.right];
    case "Concat":
      return node.parts;
    case "Compare":
      return [node.first, ...node.rest.map(({ operand }) => operand)];
    case "Conditional":
      return present([node.consequent, node.test, node.alternate]);
    case "Arrow":
      return [node.body];
    case "Comprehension": {
      const clauses = node.clauses.flatMap(({ target, iterable, conditions }) => [target, iterable, ...conditions]);
      return present([node.key, node.value, ...clauses]);
    }
    case "NamespaceTarget":
      return [node.namespace];
    case "MarkSafe":
    case "Output":
    case "Do":
      return [node.value];
    case "If":
      return branchNodes(node);
    case "For":
      return present([node.target, node.iterable, node.test]).concat(node.body, node.otherwise);
    case "Assign":
      return [node.target, node.value];
    case "AssignBlock":
      return [node.target, ...filterNodes(node.filters), ...node.body];
    case "With":
      return [...node.bindings.flatMap(({ target, value }) => [target, value]), ...node.body];
    case "Macro":
      return [...defaultNodes(node.params), ...node.body];
    case "CallBlock":
      return [...defaultNodes(node.params), node.call, ...node.body];
    case "Component":
      return [...node.args.map(({ value }) => value), ...node.body];
    case "FilterBlock":
      return [...filterNodes(node.filters), ...node.body];
    case "Autoescape":
      return [node.enabled, ...node.body];
    case "Root":
    case "Block":
      return node.body;
    case "Extends":
    case "Include":
    case "Import":
    case "FromImport":
      return [node.template];
    case "Constant":
    case "Float":
    case "Name":
    case "ExtensionMember":
    case "ContextReference":
    case "NameTarget":
    case "Text":
    case "Break":
    case "Continue":
      return NONE;
  }
}

/** Calls `visit` on each node and, unless that returns false, on all below it. */
export function walk(nodes: readonly Node[], visit: (node: Node) => boolean | undefined): void {
  for (const node of nodes) if (visit(node) !== false) walk(childrenOf(node), visit);
}

/** All nodes of a template, in the order of its text. */
export function nodesOf(tree: Root): Node[] {
  const nodes: Node[] = [];
  walk(tree.body, (node) => void nodes.push(node));
  return nodes;
}

export type Applied = [kind: "filter" | "test", application: BuiltinCall, value?: Expression];

/** Each filter and test that a node applies, with the value that it is applied to where that is an expression. */
export function builtinCallsOf(node: Node): Applied[] {
  if (node.type === "Filter") return [["filter", node.filter, node.value]];
  if (node.type === "Test") return [["test", node.test, node.value]];
  return "filters" in node ? node.filters.map((filter) => ["filter", filter]) : [];
}

export function isSpread(args: Arguments): boolean {
  return args.spread !== null || args.spreadKeywords !== null;
}

export function namesIn(target: Target): string[] {
  if (target.type === "TupleTarget") return target.items.flatMap(namesIn);
  return target.type === "NameTarget" ? [target.name] : [];
}
