import { force } from "../../core/ir/build.ts";
import { operandsOf } from "../../core/ir/effects.ts";
import type { Expression, Statement, Variable } from "../../core/ir/nodes.ts";
import type { EscapingRules } from "./rules.ts";

function variablesIn(node: Expression): Variable[] {
  return node.kind === "local" ? [node.variable] : operandsOf(node).flatMap(variablesIn);
}

function bodyOf(node: Statement): readonly Statement[] {
  if (node.kind === "if") return [...node.branches.flatMap(({ statements }) => statements), ...node.otherwise];
  if (node.kind === "deferred") return force(node);
  if (node.kind === "for") return [node.body];
  return "statements" in node ? node.statements : [];
}

/** Tells the captures whose text is written where they stand, as a `filter` block's is, from those that make a value. */
export class Captures {
  readonly #rules: EscapingRules;
  readonly #all = new Set<Variable>();
  readonly #inPlace = new Set<Variable>();
  readonly #writes = new Map<Statement, Variable>();

  constructor(rules: EscapingRules) {
    this.#rules = rules;
  }

  /** Reads the body of a function, and what that gives. */
  survey(node: Statement, result?: Expression): void {
    if (node.kind === "capture") this.#all.add(node.into);
    for (const inner of bodyOf(node)) this.survey(inner);
    if (result) this.#place(result);
    if (node.kind !== "write" || this.#all.size === 0) return;
    const written = this.#place(node.value);
    if (written) this.#writes.set(node, written);
  }

  #place(value: Expression): Variable | undefined {
    // What a tag of the application makes of its body is a value like any other.
    if (value.kind === "call" && this.#rules.printOf(value)) return undefined;
    const variable = variablesIn(value).find((each) => this.#all.has(each));
    if (variable) this.#inPlace.add(variable);
    return variable;
  }

  isInPlace(variable: Variable): boolean {
    return this.#inPlace.has(variable);
  }

  /** The variable of the capture whose text a statement writes. */
  writtenBy(node: Statement): Variable | undefined {
    return this.#writes.get(node);
  }
}
