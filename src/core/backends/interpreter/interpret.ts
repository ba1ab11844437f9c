import type { Expression, Lambda, Procedure, Scope } from "../../ir/nodes.ts";
import type { BaseContext, Body, Sink } from "../../runtime/program.ts";
import { drive, type Task } from "../../values/maybe-promise.ts";
import { Assembler } from "./assembler.ts";
import { CONTEXT, type Label, Opcode, OUTPUT, type Register, Routine, type Tiering } from "./bytecode.ts";
import { emitOperand } from "./expressions.ts";
import { execute, Pause, resume } from "./machine.ts";
import { emitStatements } from "./statements.ts";

/** The back end that generates no JavaScript. It runs a bytecode, which is emitted as each branch is first reached. */
export function interpret({ scope }: Procedure, tiering: Tiering): Body {
  const { resumable } = tiering.link;
  const routine = new Routine(tiering);
  const assembler = new Assembler({ stateful: new Map(), emitLambda }, routine);
  assembler.hasSink = resumable;
  const entry = assembler.lazily((inner) => emitFunction(inner, scope, undefined));

  if (!resumable) {
    return (context: BaseContext) => execute(routine, enter(routine, entry, context, ""), routine.entry) as string;
  }
  return function* (context: BaseContext, sink: Sink): Task<void> {
    const registers = enter(routine, entry, context, sink);
    yield* resume(routine, registers, execute(routine, registers, routine.entry));
  };
}

function emitFunction(assembler: Assembler, { variables, statements }: Scope, result: Expression | undefined): void {
  assembler.declare(variables);
  emitStatements(assembler, statements);
  const value = result ? emitOperand(assembler, result) : OUTPUT;
  assembler.begin(Opcode.return).push(value);
}

/** The registers for one call. */
function enter(routine: Routine, entry: Label, context: BaseContext, output: string | Sink): unknown[] {
  if (routine.entry < 0) routine.entry = entry.resolve();
  const registers = new Array<unknown>(routine.size);
  registers[CONTEXT] = context;
  registers[OUTPUT] = output;
  return registers;
}

/** After the fixed registers, a nested function has the records of the scopes around it, and then its arguments. */
function emitLambda(outer: Assembler, { params, body, result, streams }: Lambda, target: Register): void {
  const routine = new Routine(outer.routine.tiering);
  const assembler = new Assembler(outer.shared, routine);
  assembler.hasSink = Boolean(streams) && routine.tiering.link.resumable;
  assembler.records = outer.records.map(({ indices }) => ({ register: assembler.temporary(), indices }));
  const entry = assembler.lazily((inner) => {
    inner.declare(params);
    emitFunction(inner, body, result);
  });
  const records = outer.temporary();
  outer.list(
    records,
    outer.records.map(({ register }) => register),
  );
  outer.call(target, closureMaker(routine, entry, params.length, assembler.hasSink), [CONTEXT, records]);
}

function closureMaker(
  routine: Routine,
  entry: Label,
  arity: number,
  hasSink: boolean,
): (...captured: never[]) => unknown {
  return (context: BaseContext, records: readonly unknown[]) =>
    (...args: unknown[]): unknown => {
      const registers = enter(routine, entry, context, hasSink ? (args[arity] as Sink) : "");
      let next = OUTPUT + 1;
      for (let index = 0; index < records.length; index++) registers[next++] = records[index];
      for (let index = 0; index < arity && index < args.length; index++) registers[next++] = args[index];
      const outcome = execute(routine, registers, routine.entry);
      if (hasSink) return resume(routine, registers, outcome);
      return outcome instanceof Pause ? drive(resume(routine, registers, outcome)) : outcome;
    };
}
