import { expressionCase, precedenceCase } from "./expressions.mjs";
import { Random } from "./random.mjs";
import { brokenCase, literalCase, whitespaceCase } from "./sources.mjs";
import { statementCase } from "./statements.mjs";

const GENERATORS = {
  expressions: expressionCase,
  precedence: precedenceCase,
  statements: statementCase,
  whitespace: whitespaceCase,
  literals: literalCase,
  broken: brokenCase,
};

export const KINDS = Object.keys(GENERATORS);

/** The same kind and seed always give the same case. */
export function generate(kind, seed) {
  return GENERATORS[kind](new Random(`${kind} ${seed}`));
}
