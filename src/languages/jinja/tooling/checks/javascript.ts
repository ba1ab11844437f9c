import type { Examination } from "../../../../tooling/checks/checker.ts";
import type { Report } from "../../../../tooling/checks/problems.ts";
import { describeJavaScriptMember, javaScriptMembers } from "../../library/javascript-hints.ts";
import { nodesOf } from "../../syntax/children.ts";
import { isDefault, literalText } from "../../syntax/constants.ts";
import type { Attribute, Expression, Node, Root } from "../../syntax/tree.ts";
import type { BoundJinja } from "../project.ts";

/** Warns of `x.length` and of calls of JavaScript's methods, unless the template suggests that `x` has such a member. */
export function checkJavaScript(tree: Root, report: Report): void {
  const nodes = nodesOf(tree);
  const called = new Set<Node>(nodes.flatMap((node) => (node.type === "Call" ? node.callee : [])));
  const attributes = nodes.filter((node) => node.type === "Attribute");
  const isSuspect = (node: Attribute): boolean =>
    called.has(node) ? javaScriptMembers(node.name).length > 0 : node.name === "length";
  const suspects = attributes.filter(isSuspect);
  if (suspects.length === 0) return;

  const defined = new Set(nodes.flatMap(keysDefinedBy));
  const optional = new Set(nodes.map(optionalPath));
  const records = new Set([
    "loop",
    "self",
    ...nodes.flatMap((node) => (node.type === "Import" ? node.alias : [])),
    // What has other fields is no list or string.
    ...attributes.filter((node) => !called.has(node) && !isSuspect(node)).map(({ object }) => pathOf(object)),
  ]);
  for (const node of suspects) {
    const type = evidentType(node.object);
    const path = pathOf(node.object);
    const mayHaveIt = defined.has(node.name) || (path && (records.has(path) || optional.has(pathOf(node))));
    const member = javaScriptMembers(node.name).find(({ types, isCommonName }) =>
      type ? types.split(" ").includes(type) : !isCommonName && !mayHaveIt,
    );
    if (!member) continue;
    const otherwise = type ? "" : `. If the data has its own, write x["${node.name}"]`;
    report("javascript", describeJavaScriptMember(node.name, member) + otherwise, node.nameSpan ?? node);
  }
}

const CONSTANTS: ReadonlyMap<string, string> = new Map([
  ["null", "none"],
  ["undefined", "x is undefined, or none"],
]);

/** Warns of `null` and `undefined`, which are only names that nothing defines. */
export function checkJavaScriptNames({ project, template, problems }: Examination<BoundJinja>): void {
  for (const { span, binding } of template.symbols.references()) {
    const { name, kind } = binding;
    const jinja = kind === "context" && !project.environment.globals.has(name) ? CONSTANTS.get(name) : undefined;
    if (jinja) problems.report("javascript", describeJavaScriptMember(name, { jinja }), span);
  }
}

/** Such as `order.lines`, with all subscripts alike. */
function pathOf(node: Expression): string | undefined {
  if (node.type === "Name") return node.name;
  if (node.type !== "Attribute" && node.type !== "Item") return undefined;
  const owner = pathOf(node.object);
  return owner && `${owner}.${node.type === "Attribute" ? node.name : "*"}`;
}

function keysDefinedBy(node: Node): (string | undefined)[] {
  if (node.type === "Dict") return node.pairs.map(({ key }) => literalText(key));
  if (node.type === "NamespaceTarget") return [node.name];
  const makesDict = node.type === "Call" && /^(dict|namespace)$/.test(pathOf(node.callee) ?? "");
  return makesDict ? node.args.keywords.map(({ name }) => name) : [];
}

/** What the template expects to be missing at times, as a key may be. */
function optionalPath(node: Node): string | undefined {
  const isGuard =
    (node.type === "Test" && /^(un)?defined$/.test(node.test.name)) ||
    (node.type === "Filter" && isDefault(node.filter.name));
  return isGuard ? pathOf(node.value) : undefined;
}

function evidentType(node: Expression): string | undefined {
  if (node.type === "Concat" || literalText(node) !== undefined) return "str";
  const isList = node.type === "List" || (node.type === "Filter" && /^(list|sort)$/.test(node.filter.name));
  return isList ? "list" : undefined;
}
