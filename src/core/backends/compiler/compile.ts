import type { For, Operations, Procedure, Unit } from "../../ir/nodes.ts";
import { quote } from "../../ir/operations.ts";
import * as shared from "../../runtime/operations.ts";
import type { Link, Program } from "../../runtime/program.ts";
import type { OuterVariables } from "../hand-over.ts";
import { emitRestOfLoop, emitScope } from "./statements.ts";
import { FunctionWriter, ProgramWriter, SINK } from "./writer.ts";

/** One variant of a template as JavaScript. */
export interface Emitted {
  /** The operations that `body` calls by name: the language's, and those of the shared runtime. */
  readonly operations: readonly string[];
  /** The body of a function whose parameter is `link`. For a whole template that is a `ProgramFactory`. */
  readonly body: string;
}

export function emit(unit: Pick<Unit, "root" | "blocks">, resumable: boolean): Emitted {
  const program = new ProgramWriter(resumable);
  const root = emitProcedure(program, unit.root);
  const blocks = [...unit.blocks].map(([name, block]) => `[${quote(name)},${emitProcedure(program, block)}]`);
  const body = `${program.preamble()}return {root:${root},\nblocks:new Map([${blocks.join(",\n")}])};`;
  return { operations: [...program.operations], body };
}

/** Its `body` gives a `LoopRest`. */
export function emitLoop(loop: For, outer: OuterVariables, resumable: boolean): Emitted {
  const program = new ProgramWriter(resumable, outer);
  const rest = emitBody(program, (writer) => emitRestOfLoop(writer, loop));
  const arrays = Array.from({ length: outer.arrays }, (_, index) => `h${index}`);
  const body = `${program.preamble()}return (${arrays})=>${rest};`;
  return { operations: [...program.operations], body };
}

function emitProcedure(program: ProgramWriter, { scope }: Procedure): string {
  return emitBody(program, (writer) => emitScope(writer, scope));
}

/** The parentheses tell the engine to compile the function at once, rather than skim it now and parse it again later. */
function emitBody(program: ProgramWriter, emitCode: (writer: FunctionWriter) => string): string {
  const writer = new FunctionWriter(program, program.resumable ? SINK : "o", emitScope);
  const code = emitCode(writer);
  return program.resumable
    ? `(function*(c,s)${writer.enclose(code, undefined)})`
    : `(function(c)${writer.enclose(code, "o")})`;
}

/** The function behind each name that generated code may call. */
export function functionsOf(names: readonly string[], operations: Operations): Record<string, unknown> {
  return Object.fromEntries(names.map((name) => [name, operations[name]?.run ?? Reflect.get(shared, name)]));
}

export function instantiate<T = Program>(
  { operations: names, body }: Emitted,
  operations: Operations,
): (link: Link) => T {
  const make = new Function("operations", "link", `"use strict";const {${names}}=operations;\n${body}`);
  const functions = functionsOf(names, operations);
  return (link) => make(functions, link);
}
