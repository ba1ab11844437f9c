import type { Span } from "../../errors/source.ts";
import { type Part, partText } from "../../runtime/parts.ts";
import type { ResumableBody, Sink } from "../../runtime/program.ts";
import type { MaybePromise, Task } from "../../values/maybe-promise.ts";
import type { Assembler } from "./assembler.ts";
import { Opcode, type Operand } from "./bytecode.ts";

/** Runs a `Part`, unless the operand holds `undefined`. */
export function emitRun(assembler: Assembler, part: Operand, span: Span | undefined): void {
  const held = assembler.temporary();
  if (assembler.hasSink) {
    assembler.call(held, partTask, [part, assembler.output], span);
    assembler.begin(Opcode.delegate).push(held);
    return;
  }
  assembler.call(held, textIfAny, [part], span);
  assembler.settle(held);
  assembler.begin(Opcode.append).push(assembler.output, held, String);
}

function partTask(part: Part | undefined, sink: Sink): Task<void> | [] {
  return part ? (part.body as ResumableBody)(part.context, sink) : [];
}

function textIfAny(part: Part | undefined): MaybePromise<string> {
  return part ? partText(part) : "";
}
