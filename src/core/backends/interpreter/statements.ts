import { force } from "../../ir/build.ts";
import { callsOut } from "../../ir/effects.ts";
import type { Branch, Expression, If, Statement, Variable } from "../../ir/nodes.ts";
import type { Assembler, Loop } from "./assembler.ts";
import { Label, Opcode } from "./bytecode.ts";
import { emitAppend, emitEffect, emitOperand, emitTest } from "./expressions.ts";
import { emitFor } from "./loops.ts";
import { emitRun } from "./parts.ts";

/** The caller follows the statements with a jump to `next`, if it gives one. A last `if` then leads there at once. */
export function emitStatements(assembler: Assembler, statements: readonly Statement[], next?: Label): void {
  const { top } = assembler;
  for (let index = 0; index < statements.length; index++) {
    const node = statements[index] as Statement;
    const following = statements.at(index + 1);
    emitStatement(assembler, node, following ? undefined : next);
    assembler.top = top;
    if (assembler.hasSink && node.kind === "write" && endsChunk(following)) assembler.begin(Opcode.flush);
  }
}

/** A stream is cut at the same places as in generated code. */
function endsChunk(following: Statement | undefined): boolean {
  return following?.kind !== "write" || callsOut(following.value);
}

function emitStatement(assembler: Assembler, node: Statement, next: Label | undefined): void {
  switch (node.kind) {
    case "write":
      emitWrite(assembler, node.value);
      break;
    case "evaluate":
      emitOperand(assembler, node.value);
      break;
    case "if":
      emitIf(assembler, node, next);
      break;
    case "deferred":
      emitStatements(assembler, force(node), next);
      break;
    case "scope": {
      const inner = assembler.fork();
      inner.enter(node.variables);
      emitStatements(inner, node.statements, next);
      break;
    }
    case "for":
      emitFor(assembler, node, emitStatements);
      break;
    case "capture":
      emitCapture(assembler.fork(), node.statements, node.into);
      break;
    case "run":
      emitRun(assembler, emitOperand(assembler, node.part), node.span);
      break;
    case "catch":
      emitCatch(assembler, node.statements, node.error, node.handler);
      break;
    case "finally":
      emitFinally(assembler, node.statements, node.cleanup);
      break;
    case "charge":
      assembler.begin(Opcode.charge, node.span).push(node.cost, assembler.output);
      break;
    case "break":
    case "continue":
      emitLeave(assembler.fork(), node.kind);
  }
}

function emitWrite(assembler: Assembler, node: Expression): void {
  if (assembler.hasSink) {
    const text = emitOperand(assembler, node);
    assembler.begin(Opcode.write).push(text);
  } else emitAppend(assembler, node, assembler.output);
}

/** The label of statements that may never run, and that go on at `next`. */
function lazyBody(assembler: Assembler, statements: readonly Statement[], next: Label): Label {
  if (statements.length === 0) return next;
  return assembler.lazily((inner) => {
    emitStatements(inner, statements, next);
    inner.jump(next);
  });
}

function emitIf(assembler: Assembler, { branches, otherwise }: If, after: Label | undefined): void {
  const end = after ?? new Label();
  for (let index = 0; index < branches.length; index++) {
    const { test, statements } = branches[index] as Branch;
    const isLast = index === branches.length - 1;
    const next = isLast ? lazyBody(assembler, otherwise, end) : new Label();
    emitTest(assembler, test, lazyBody(assembler, statements, end), next);
    if (!isLast) assembler.place(next);
  }
  if (!after) assembler.place(end);
}

function emitLeave(assembler: Assembler, kind: "break" | "continue"): void {
  const loop = assembler.loop as Loop;
  for (let { handler } = assembler; handler && handler !== loop.handler; handler = handler.outer) {
    assembler.handler = handler.outer;
    if (handler.cleanup) emitEffect(assembler, handler.cleanup);
  }
  assembler.jump(loop[kind]);
}

function emitCapture(assembler: Assembler, statements: readonly Statement[], into: Variable): void {
  assembler.output = assembler.temporary();
  assembler.hasSink = false;
  assembler.move(assembler.output, "");
  emitStatements(assembler, statements);
  assembler.store(into, assembler.output);
}

function emitCatch(
  assembler: Assembler,
  statements: readonly Statement[],
  variable: Variable,
  recovery: readonly Statement[],
): void {
  const end = new Label();
  const error = assembler.temporary();
  const label = assembler.lazily((inner) => {
    inner.store(variable, error);
    emitStatements(inner, recovery);
    inner.jump(end);
  });
  const covered = assembler.fork();
  covered.handler = { label, error, cleanup: undefined, outer: assembler.handler };
  emitStatements(covered, statements);
  assembler.place(end);
}

function emitFinally(assembler: Assembler, statements: readonly Statement[], cleanup: Expression): void {
  const label = assembler.lazily((inner) => {
    inner.handler = undefined;
    emitEffect(inner, cleanup);
    inner.begin(Opcode.return).push(undefined);
  });
  const covered = assembler.fork();
  covered.handler = { label, error: undefined, cleanup, outer: assembler.handler };
  emitStatements(covered, statements);
  emitEffect(assembler, cleanup);
}
