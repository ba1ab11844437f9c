import { contains } from "../bind/mentions.ts";
import { nodesOf } from "../syntax/children.ts";
import { literalText } from "../syntax/constants.ts";
import type { Body, Node, Output, Root } from "../syntax/tree.ts";

/**
 * JinjaX renders the content once, before the component. It can instead be streamed from where it is printed if both
 * sides are such that nobody can tell.
 */

function isContent(node: Node): boolean {
  return node.type === "Name" && node.name === "content";
}

/** The component's `{{ content }}`, if that runs exactly once and nothing else asks for the same text. */
export function soleOutputOfContent(tree: Root): Output | undefined {
  const nodes = nodesOf(tree);
  const count = (matches: (node: Node) => boolean): number => nodes.filter(matches).length;
  if (count(isContent) !== count(isNamedSlot) + 1 || nodes.some(mayHideContent)) return undefined;
  return outputIn(tree.body);
}

/** Whether other parts of the page may see that this content has run. */
export function hasEffects(body: Body): boolean {
  return contains(body, ({ type }) => type === "Do" || type === "NamespaceTarget");
}

function outputIn(body: Body): Output | undefined {
  for (const node of body) {
    if (node.type === "Output" && isContent(node.value)) return node;
    const inner = node.type === "Component" && outputIn(node.body);
    if (inner) return inner;
  }
  return undefined;
}

function isNamedSlot(node: Node): boolean {
  return node.type === "Call" && isContent(node.callee) && Boolean(literalText(node.args.positional[0]));
}

function mayHideContent(node: Node): boolean {
  return node.type === "NameTarget" ? node.name === "content" : handsOver(node);
}

/** Whether it shows the component's variables to other code. */
export function handsOver(node: Node): boolean {
  return node.type === "Extends" || node.type === "ContextReference" || ("withContext" in node && node.withContext);
}
