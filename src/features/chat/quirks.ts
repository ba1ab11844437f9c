import { nodes } from "../../languages/jinja/extensions/nodes.ts";
import { childrenOf, walk } from "../../languages/jinja/syntax/children.ts";
import type { Binary, Expression, For, Node, Root, Statement, Target } from "../../languages/jinja/syntax/tree.ts";

/**
 * Bugs of Jinja2 that Jingu does not copy elsewhere. A model was trained on the prompts that they gave, so a chat
 * template's tree is rewritten to have them.
 */

/** Most templates have none of these words, and need not be walked. */
const MAY_HAVE_QUIRK = /\*\*|\b(?:break|continue|autoescape|previtem|nextitem)\b/;

/** No template can spell these names. */
const PROGRESS = "the loop's progress";
export const NEW_NAMESPACE = "new namespace";

/** Changes the tree in place. */
export function addQuirks(tree: Root, source: string): void {
  if (!MAY_HAVE_QUIRK.test(source)) return;
  const hasPower = source.includes("**");
  const found: Node[] = [];
  walk(tree.body, (node) => {
    found.push(node);
    // The other quirks are of statements.
    return hasPower || node.type === "If" || "body" in node;
  });
  for (const node of found.reverse()) {
    if (node.type === "Binary" && node.operator === "**") Object.assign(node, signAfterPower(node));
    else if (node.type === "Block") Object.assign(node, { body: [unescaped(node)] });
    else if (node.type === "For" && !node.recursive) {
      Object.assign(node, { iterable: repacked(node) });
      Object.assign(node, elseUnlessRoundEnds(node));
    }
  }
}

function holds(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => holds(child, test));
}

function isConstant(node: Node): boolean {
  return !holds(node, ({ type }) => type === "Name" || type === "Call");
}

/** A negative constant loses its brackets: `(-2) ** n` is `-(2 ** n)`. */
function signAfterPower(power: Binary): Expression {
  const { left, right, start, end } = power;
  if (!isConstant(left) || isConstant(right)) return power;
  const negated = (operand: Expression): Expression => ({ type: "Unary", operator: "-", operand, start, end });
  return {
    type: "Conditional",
    test: { type: "Compare", first: left, rest: [{ operator: "<", operand: nodes.constant(0) }], start, end },
    consequent: negated({ ...power, left: negated(left) }),
    alternate: { ...power },
    start,
    end,
  };
}

/** A block ignores the `autoescape` tag around it. */
function unescaped({ body, start, end }: Extract<Node, { type: "Block" }>): Statement {
  return { type: "Autoescape", enabled: nodes.constant(false), body, start, end };
}

/** In a loop that both unpacks and has an `if`, the neighbouring items are new tuples of the parts. */
function repacked(loop: For): Expression {
  const { target, iterable, test } = loop;
  const readsNeighbour = (node: Node): boolean => node.type === "Attribute" && /^(prev|next)item$/.test(node.name);
  if (target.type !== "TupleTarget" || !test || !holds(loop, readsNeighbour)) return iterable;
  const clauses = [{ target: structuredClone(target), iterable, conditions: [] }];
  const { start, end } = iterable;
  return { type: "Comprehension", key: null, value: expressionOf(target), clauses, start, end };
}

function expressionOf(target: Target): Expression {
  if (target.type !== "TupleTarget") return nodes.name(target.name, target);
  return { ...target, type: "Tuple", items: target.items.map(expressionOf) };
}

/** `else` runs unless some round reaches the end of the body, which `break` and `continue` prevent. */
function elseUnlessRoundEnds(loop: For): Statement {
  const { body, otherwise, start, end } = loop;
  if (otherwise.length === 0 || !holds(loop, ({ type }) => type === "Break" || type === "Continue")) return loop;
  const span = { start, end };
  const field = { name: "hasEndedRound", ...span };
  const noteEnd: Statement = {
    type: "Assign",
    target: { type: "NamespaceTarget", namespace: nodes.name(PROGRESS, span), ...field },
    value: nodes.constant(true),
    ...span,
  };
  const hasEnded: Expression = { type: "Attribute", object: nodes.name(PROGRESS, span), ...field };
  const fallback: Statement = { type: "With", bindings: [], body: otherwise, ...span };
  return {
    type: "With",
    bindings: [nodes.assign(PROGRESS, nodes.call(nodes.name(NEW_NAMESPACE, span)))],
    body: [{ ...loop, body: [...body, noteEnd], otherwise: [] }, nodes.if(hasEnded, [], [fallback])],
    ...span,
  };
}
