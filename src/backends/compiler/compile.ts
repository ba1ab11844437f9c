import type { Operations, Procedure, Unit } from "../../ir/nodes.ts";
import { quote } from "../../ir/operations.ts";
import * as shared from "../../runtime/operations.ts";
import type { ProgramFactory } from "../../runtime/program.ts";
import { emitScope } from "./statements.ts";
import { FunctionWriter, ProgramWriter, SINK } from "./writer.ts";

/** One variant of a template as JavaScript. */
export interface Emitted {
  /** The operations that `body` calls by name: the language's, and those of the shared runtime. */
  readonly operations: readonly string[];
  /** The body of a `ProgramFactory` whose parameter is `link`. */
  readonly body: string;
}

export function emit(unit: Pick<Unit, "root" | "blocks">, resumable: boolean): Emitted {
  const program = new ProgramWriter(resumable);
  const root = emitProcedure(program, unit.root);
  const blocks = [...unit.blocks].map(([name, block]) => `[${quote(name)},${emitProcedure(program, block)}]`);
  const body = `${program.preamble()}return {root:${root},\nblocks:new Map([${blocks.join(",\n")}])};`;
  return { operations: [...program.operations], body };
}

/** The parentheses tell the engine to compile the function at once, rather than skim it now and parse it again later. */
function emitProcedure(program: ProgramWriter, { scope }: Procedure): string {
  const writer = new FunctionWriter(program, program.resumable ? SINK : "o", emitScope);
  const code = emitScope(writer, scope);
  return program.resumable
    ? `(function*(c,s)${writer.enclose(code, undefined)})`
    : `(function(c)${writer.enclose(code, "o")})`;
}

/** The function behind each name that generated code may call. */
export function functionsOf(names: readonly string[], operations: Operations): Record<string, unknown> {
  return Object.fromEntries(names.map((name) => [name, operations[name]?.run ?? Reflect.get(shared, name)]));
}

export function instantiate({ operations: names, body }: Emitted, operations: Operations): ProgramFactory {
  const make = new Function("operations", "link", `"use strict";const {${names}}=operations;\n${body}`);
  const functions = functionsOf(names, operations);
  return (link) => make(functions, link);
}
