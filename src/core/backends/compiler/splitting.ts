import { force } from "../../ir/build.ts";
import type { Statement } from "../../ir/nodes.ts";
import type { FunctionWriter } from "./writer.ts";

/**
 * An engine does not optimise a very long function at all, and inlines ever less into one that comes near. So a long
 * run of statements is split into pieces of about this many characters, each a function that is called on the spot.
 */
const PIECE_LENGTH = 16_000;

/** Joins the code of these statements, which is given in order. */
export function joinStatements(
  writer: FunctionWriter,
  statements: readonly Statement[],
  codes: readonly string[],
): string {
  const whole = codes.reduce((all, code) => all + code, "");
  if (whole.length < 2 * PIECE_LENGTH || writer.program.resumable || leavesLoop(statements)) return whole;
  const pieces = piecesOf(codes);
  if (pieces.length < 2) return whole;
  const { output } = writer;
  // As parameters, the output and the temporaries stay in registers.
  const params = [output, ...writer.temporaries()];
  return pieces.map((code) => `${output}=(function(${params}){${code}return ${output}})(${output});\n`).join("");
}

function piecesOf(codes: readonly string[]): string[] {
  const pieces: string[] = [];
  let current = "";
  for (const code of codes) {
    if (current && code && current.length + code.length > PIECE_LENGTH) {
      pieces.push(current);
      current = "";
    }
    current += code;
  }
  return [...pieces, current];
}

function leavesLoop(statements: readonly Statement[]): boolean {
  return statements.some((node) => {
    switch (node.kind) {
      case "break":
      case "continue":
        return true;
      case "if":
        return node.branches.some((branch) => leavesLoop(branch.statements)) || leavesLoop(node.otherwise);
      case "catch":
        return leavesLoop(node.statements) || leavesLoop(node.handler);
      case "deferred":
        return leavesLoop(force(node));
      default:
        return "statements" in node && leavesLoop(node.statements);
    }
  });
}
