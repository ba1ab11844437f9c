import type { Span } from "../../errors/source.ts";
import { force } from "../../ir/build.ts";
import type { Expression, For, If, Scope, Statement } from "../../ir/nodes.ts";
import { emitAwait, emitExpression, emitLocatedCall } from "./expressions.ts";
import { joinStatements } from "./splitting.ts";
import { type FunctionWriter, SINK } from "./writer.ts";
import { emitWrites } from "./writes.ts";

/** Parsers recurse on `else if`, so a longer chain is written flat. */
const MAX_ELSE_CHAIN = 32;
/** How many writes one statement joins, so that a long page can be split between statements. */
const MAX_WRITES = 64;

/** Without braces of its own, so that what follows can still read its variables. */
export function emitScope(writer: FunctionWriter, { variables, statements }: Scope, entry = ""): string {
  const code = emitStatements(writer, statements);
  writer.release(variables);
  return (variables.length > 0 ? `let ${writer.program.namesOf(variables)};\n` : "") + entry + code;
}

function emitStatements(writer: FunctionWriter, statements: readonly Statement[]): string {
  const codes: string[] = [];
  const writes: Expression[] = [];
  for (const node of statements) {
    if (node.kind !== "write" || writes.length === MAX_WRITES) codes.push(emitWrites(writer, writes.splice(0)));
    if (node.kind === "write") writes.push(node.value);
    else codes.push(emitStatement(writer, node));
  }
  codes.push(emitWrites(writer, writes));
  return joinStatements(writer, statements, codes);
}

function emitStatement(writer: FunctionWriter, node: Exclude<Statement, { kind: "write" }>): string {
  switch (node.kind) {
    case "evaluate":
      return `${emitExpression(writer, node.value)};\n`;
    case "scope":
      return `{${emitScope(writer, node)}}\n`;
    case "deferred":
      return emitStatements(writer, force(node));
    case "if":
      return emitIf(writer, node);
    case "for":
      return emitFor(writer, node);
    case "capture": {
      const { output } = writer;
      writer.output = writer.program.nameOf(node.into);
      const code = `${writer.output}="";\n${emitStatements(writer, node.statements)}`;
      writer.output = output;
      return code;
    }
    case "run":
      return emitRun(writer, node.part, node.span);
    case "catch": {
      const [attempt, handler] = [emitStatements(writer, node.statements), emitStatements(writer, node.handler)];
      return `try{${attempt}}catch(e){${writer.program.nameOf(node.error)}=e;\n${handler}}\n`;
    }
    case "finally":
      return `try{${emitStatements(writer, node.statements)}}finally{${emitExpression(writer, node.cleanup)}}\n`;
    case "charge":
      return `${emitLocatedCall(writer, writer.program.use("step"), [`${node.cost}`, `${writer.output}.length`], node.span)};\n`;
    case "break":
    case "continue":
      return `${node.kind};\n`;
  }
}

function emitIf(writer: FunctionWriter, { branches, otherwise }: If): string {
  const codes = branches.map(
    ({ test, statements }) => `if(${emitExpression(writer, test)}){\n${emitStatements(writer, statements)}`,
  );
  const last = emitStatements(writer, otherwise);
  if (branches.length <= MAX_ELSE_CHAIN) return `${codes.join("}else ")}}${last ? `else{\n${last}}` : ""}\n`;
  const label = writer.program.label();
  return `${label}:{${codes.map((code) => `${code}break ${label}}\n`).join("")}${last}}\n`;
}

/**
 * One loop serves both an array, by index, and any other source, through a cursor. The engine optimises only the side
 * that has run, so the array's side is the loop that one would write by hand.
 */
function emitFor(writer: FunctionWriter, node: For): string {
  const { cursor, item, body, span } = node;
  const { program } = writer;
  const [loop, items, counter] = [program.nameOf(cursor.variable), `a${cursor.variable.id}`, `i${cursor.variable.id}`];
  const source = emitExpression(writer, node.source);
  program.cursors.add(cursor);
  const held = writer.temporary();
  const locate = span ? `${writer.locate(span)},` : "";
  const open = `${loop}=${program.use(node.open)}(${[held, ...node.openArgs.map((arg) => emitExpression(writer, arg))]})`;
  const advance = emitAdvance(writer, loop, span);
  if (cursor.needsObject) {
    const round = emitScope(writer, body, `${program.nameOf(item)}=${loop}.item;\n`);
    return `${held}=${source};${locate}${open};\nfor(let ${counter}=0;${advance};${counter}++){${round}}\n`;
  }
  const array = `Array.isArray(${held}=${source})?${held}:(${locate}${program.use(node.toArray)}(${held}))`;
  const round = emitScope(writer, body, `${program.nameOf(item)}=${items}?${items}[${counter}]:${loop}.item;\n`);
  return (
    `const ${items}=${array};if(!${items})${open};\n` +
    `for(let ${counter}=0;${items}?${counter}<${items}.length:${advance};${counter}++){${round}}\n`
  );
}

/** The rounds that are left of a loop whose cursor is open. */
export function emitRestOfLoop(writer: FunctionWriter, { cursor, item, body, span }: For): string {
  const loop = writer.program.nameOf(cursor.variable);
  const advance = emitAdvance(writer, loop, span);
  return `while(${advance}){${emitScope(writer, body, `${writer.program.nameOf(item)}=${loop}.item;\n`)}}\n`;
}

function emitAdvance(writer: FunctionWriter, loop: string, span: Span | undefined): string {
  return emitAwait(writer, `(${span ? `${writer.locate(span)},` : ""}${loop}.advance())`, span);
}

function emitRun(writer: FunctionWriter, part: Expression, span: Span | undefined): string {
  const code = emitExpression(writer, part);
  const held = writer.temporary();
  const locate = span ? `${writer.locate(span)};` : "";
  let run = `${writer.output}+=${held}.body(${held}.context)`;
  if (writer.output === SINK) run = `yield*${held}.body(${held}.context,s)`;
  else if (writer.program.resumable) {
    run = `${writer.output}+=${emitAwait(writer, `${writer.program.use("partText")}(${held})`, span)}`;
  }
  return `if(${held}=${code}){${locate}${run}}\n`;
}
