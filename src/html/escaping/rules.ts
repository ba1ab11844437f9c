import type { Call, Expression, Operation, Operations } from "../../core/ir/nodes.ts";

/** A filter, or an operator or method that works on safe text. */
export interface Derivation {
  readonly name: string;
  /** Which of the node's arguments are the template's values. */
  readonly from: number;
  readonly to?: number;
  /** Whether it is a filter, which the application may have brought. */
  readonly isFilter?: boolean;
}

/** A call that makes output of a value. */
export interface Print {
  /** Which of its arguments that is. */
  readonly at: number;
  readonly escapes: Expression;
}

/** How to read the lowered templates of one language. */
export interface EscapingRules {
  printOf(call: Call): Print | undefined;
  derivation(node: Expression): Derivation | undefined;
  /** For a translation, the same with `wrap` around the value of each field. */
  withFields?(node: Expression, wrap: (value: Expression, escapes: Expression) => Expression): Expression | undefined;
  /** The value of a write, without any shortcut that would hide a translation. */
  spellOut?(value: Expression, operations: Operations): Expression;
  /** Whether a write's functions are bodies whose text is written as it is, and may be kept for later renders. */
  writesBodies?(value: Expression): boolean;
  /** Whether the text that a template captures in a variable is safe from then on. */
  readonly capturesAreSafe: boolean;
}

/** Reads a setting of a context. It is always written inline, so no runtime has to export it. */
export function flagOf(...path: string[]): Operation {
  return {
    name: "flag",
    type: "boolean",
    run: (context: object) => path.reduce((owner, key) => Reflect.get(owner, key), context),
    inline: () => (operands) => ({ test: "", result: [operands[0], ...path].join(".") }),
  };
}

/** The name of the operation that a node calls or has linked. */
export function operationOf(node: Expression | undefined): string | undefined {
  if (node?.kind === "apply") return operationOf(node.callee);
  return node?.kind === "call" || node?.kind === "linked" ? node.operation.name : undefined;
}
