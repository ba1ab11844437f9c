import type { OperationName, Scope, Unit } from "../../ir/nodes.ts";
import * as operations from "../../languages/jinja/runtime/operations.ts";
import type { Link, Program, ProgramFactory } from "../../runtime/program.ts";
import { emitScope } from "./statements.ts";
import { FunctionWriter, ProgramWriter, quote, SINK } from "./writer.ts";

/** One variant of a template as JavaScript. */
export interface Emitted {
  /** The runtime's operations that `body` calls by name. */
  readonly operations: readonly OperationName[];
  /** The body of a `ProgramFactory` whose parameter is `link`. */
  readonly body: string;
}

export function emit(unit: Unit, resumable: boolean): Emitted {
  const program = new ProgramWriter(resumable, unit.isGuarded);
  const root = emitBody(program, unit.root);
  const blocks = [...unit.blocks].map(([name, scope]) => `[${quote(name)},${emitBody(program, scope)}]`);
  const body = `${program.preamble()}return {root:${root},\nblocks:new Map([${blocks.join(",\n")}])};`;
  return { operations: [...program.operations], body };
}

/** The parentheses tell the engine to compile the function at once, rather than skim it now and parse it again later. */
function emitBody(program: ProgramWriter, scope: Scope): string {
  const writer = new FunctionWriter(program, program.resumable ? SINK : "o", emitScope);
  const steps = emitScope(writer, scope);
  return program.resumable
    ? `(function*(c,s)${writer.enclose(steps, undefined)})`
    : `(function(c)${writer.enclose(steps, "o")})`;
}

export function evaluate({ operations: names, body }: Emitted): ProgramFactory {
  const make = new Function("operations", "link", `"use strict";const {${names}}=operations;\n${body}`);
  return (link: Link): Program => make(operations, link);
}
