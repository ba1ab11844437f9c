import { skipSpace } from "../../../python/whitespace.ts";
import type { Body, Statement, Text } from "../syntax/tree.ts";

/** A component's output has no white space at its ends. For most, its source shows where that would be. */

export interface Edge {
  /** Those that nothing but white space can come before, seen from this end. */
  readonly texts: ReadonlySet<Text>;
  /** Trimming those is all it takes. */
  readonly isKnown: boolean;
}

/** What statements write at one end, once they are trimmed. */
type Outcome = "nothing" | "text" | "unknown";

const SILENT = /^(Assign|AssignBlock|Macro|Import|FromImport|Do)$/;

/** A file's byte order mark counts as white space. */
export function startOfText({ text, start }: Text): number {
  return skipSpace(text, Number(start === 0 && text[0] === "\ufeff"));
}

export function edgeOf(body: Body, end: "first" | "last"): Edge {
  const texts = new Set<Text>();

  function ofBody(nodes: Body): Outcome {
    for (const node of end === "first" ? nodes : nodes.toReversed()) {
      const outcome = ofStatement(node);
      if (outcome !== "nothing") return outcome;
    }
    return "nothing";
  }

  function ofStatement(node: Statement): Outcome {
    if (node.type === "Text") {
      texts.add(node);
      return startOfText(node) < node.text.length ? "text" : "nothing";
    }
    if (node.type !== "If") return SILENT.test(node.type) ? "nothing" : "unknown";
    const outcomes = [...node.branches.map(({ body }) => body), node.otherwise].map(ofBody);
    return outcomes.reduce((a, b) => (a === b ? a : "unknown"));
  }

  return { texts, isKnown: ofBody(body) !== "unknown" };
}
