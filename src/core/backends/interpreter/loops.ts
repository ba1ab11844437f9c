import type { For, Statement, Variable } from "../../ir/nodes.ts";
import type { Part } from "../../runtime/parts.ts";
import type { BaseContext } from "../../runtime/program.ts";
import type { OuterVariables } from "../hand-over.ts";
import type { Assembler, Loop } from "./assembler.ts";
import { CONTEXT, Label, Opcode, type Register } from "./bytecode.ts";
import { advance, itemOf, openerOf } from "./cursors.ts";
import { emitOperands } from "./expressions.ts";
import { emitRun } from "./parts.ts";

/** Handed in to avoid an import cycle. */
type BodyEmitter = (assembler: Assembler, statements: readonly Statement[], next: Label) => void;

export function emitFor(assembler: Assembler, node: For, emitBody: BodyEmitter): void {
  const { span, body, item } = node;
  const cursor = assembler.temporary();
  assembler.call(cursor, openerOf(node), emitOperands(assembler, [node.source, ...node.openArgs]), span);
  assembler.store(node.cursor.variable, cursor);
  assembler.top = cursor + 1;
  const rounds = assembler.constant(assembler.routine.tiering.rounds) as Register;

  const [start, end] = [assembler.place(new Label()), new Label()];
  const round = assembler.lazily((inner) => {
    const handOver = inner.lazily((rest) => emitHandOver(rest, node, rounds, start, end));
    const loop: Loop = {
      continue: new Label(),
      break: end,
      total: inner.loop?.total ?? rounds,
      handler: inner.handler,
    };
    inner.loop = loop;
    // A variable starts with what its register holds.
    inner.call(inner.top, itemOf, [cursor], span);
    inner.declare([item]);
    inner.enter(body.variables.filter((variable) => variable !== item));
    emitBody(inner, body.statements, loop.continue);
    inner.place(loop.continue);
    inner.begin(Opcode.repeat).push(rounds, loop.total, start, handOver);
  });
  const hasItem = assembler.temporary();
  assembler.call(hasItem, advance, [cursor], span);
  assembler.settle(hasItem);
  assembler.branch(hasItem, round, end);
  assembler.place(end);
}

/** Runs the rest of the loop as generated code, or else goes on with it. `rounds` holds all registers at this point. */
function emitHandOver(assembler: Assembler, node: For, rounds: Register, start: Label, end: Label): void {
  const { tiering } = assembler.routine;
  const rest = tiering.compileLoop(node, outerVariables(assembler));
  if (!rest) {
    assembler.move(rounds, assembler.constant(tiering.rounds));
    assembler.jump(start);
    return;
  }
  const partOf = (context: BaseContext, arrays: unknown[][]): Part => ({ body: rest(...arrays), context });
  const held = assembler.temporary();
  // The generated code locates its own errors.
  assembler.span = undefined;
  assembler.list(held, [rounds, ...assembler.records.map(({ register }) => register)]);
  assembler.call(held, partOf, [CONTEXT, held]);
  emitRun(assembler, held, undefined);
  assembler.jump(end);
}

/** The registers are the first array, and the records follow. The loop's own variables lie above `top`. */
function outerVariables({ routine, records, top }: Assembler): OuterVariables {
  const places = new Map<Variable, [array: number, index: number]>();
  for (const [variable, register] of routine.registers) if (register < top) places.set(variable, [0, register]);
  for (const [array, { indices }] of records.entries()) {
    for (const [variable, index] of indices) places.set(variable, [array + 1, index]);
  }
  return { arrays: records.length + 1, places };
}
