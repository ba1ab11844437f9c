import { callsOut } from "../../ir/effects.ts";
import type { Expression } from "../../ir/nodes.ts";
import { quote } from "../../ir/operations.ts";
import { emitExpression } from "./expressions.ts";
import { type FunctionWriter, SINK } from "./writer.ts";

/** Where a resumable body lets its reader take what has been written. */
const CHECKPOINT = `if(${SINK}.length>=s.limit)yield;\n`;

/** Constant text, with its neighbours joined, or a value. */
type Piece = string | Expression;

function piecesOf(values: readonly Expression[]): Piece[] {
  const pieces: Piece[] = [];
  for (const value of values) {
    if (value.kind !== "literal") pieces.push(value);
    else if (typeof pieces.at(-1) === "string") pieces.push((pieces.pop() as string) + value.value);
    else if (value.value !== "") pieces.push(value.value as string);
  }
  return pieces;
}

/** A run of output with no other statement between. */
export function emitWrites(writer: FunctionWriter, values: readonly Expression[]): string {
  const pieces = piecesOf(values);
  if (pieces.length === 0) return "";
  if (writer.output === SINK) return emitToSink(writer, pieces);
  return `${writer.output}+=${pieces.map((piece) => (typeof piece === "string" ? quote(piece) : emitExpression(writer, piece))).join("+")};\n`;
}

/** The reader may empty the sink while a value is awaited, so each value is evaluated first and appended after. */
function emitToSink(writer: FunctionWriter, pieces: readonly Piece[]): string {
  let code = "";
  for (const [index, piece] of pieces.entries()) {
    if (typeof piece === "string") {
      if (index === 0) code += `${SINK}+=${quote(piece)};\n`;
      continue;
    }
    if (index > 0 && callsOut(piece)) code += CHECKPOINT;
    const value = emitExpression(writer, piece);
    const held = writer.temporary();
    const next = pieces[index + 1];
    code += `${held}=${value};${SINK}+=${typeof next === "string" ? `${held}+${quote(next)}` : held};\n`;
  }
  return code + CHECKPOINT;
}
