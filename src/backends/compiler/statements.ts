import type { Span } from "../../errors/source.ts";
import type { Case, For, Scope, Step, Value } from "../../ir/nodes.ts";
import { emitAwait, emitCall, emitValue } from "./expressions.ts";
import { joinSteps } from "./splitting.ts";
import { type FunctionWriter, nameOf, SINK } from "./writer.ts";
import { emitWrites } from "./writes.ts";

/** Parsers recurse on `else if`, so a longer chain is written flat. */
const MAX_ELSE_CHAIN = 32;

/** How many writes one statement joins, so that a long page can be cut between statements. */
const MAX_WRITES = 64;

/** Without braces of its own, so that what follows can still read its variables. */
export function emitScope(writer: FunctionWriter, { variables, steps }: Scope, entry = ""): string {
  const code = emitSteps(writer, steps);
  writer.release(variables);
  return (variables.length > 0 ? `let ${variables.map(nameOf)};\n` : "") + entry + code;
}

function emitSteps(writer: FunctionWriter, steps: readonly Step[]): string {
  const codes: string[] = [];
  const writes: Value[] = [];
  for (const step of steps) {
    if (step.kind !== "write" || writes.length === MAX_WRITES) codes.push(emitWrites(writer, writes.splice(0)));
    if (step.kind === "write") writes.push(step.value);
    else codes.push(emitStep(writer, step));
  }
  codes.push(emitWrites(writer, writes));
  return joinSteps(writer, steps, codes);
}

function emitStep(writer: FunctionWriter, step: Exclude<Step, { kind: "write" }>): string {
  switch (step.kind) {
    case "evaluate":
      return `${emitValue(writer, step.value)};\n`;
    case "scope":
      return `{${emitScope(writer, step)}}\n`;
    case "if":
      return emitIf(writer, step.cases, step.otherwise);
    case "for":
      return emitFor(writer, step);
    case "capture": {
      const { output } = writer;
      writer.output = nameOf(step.into);
      const code = `${writer.output}="";\n${emitSteps(writer, step.steps)}`;
      writer.output = output;
      return code;
    }
    case "run":
      return emitRun(writer, step.part, step.span);
    case "finally":
      return `try{${emitSteps(writer, step.steps)}}finally{${emitValue(writer, step.cleanup)}}\n`;
    case "charge":
      return `${emitCall(writer, writer.program.use("step"), [`${step.cost}`, `${writer.output}.length`], step.span)};\n`;
    case "break":
    case "continue":
      return `${step.kind};\n`;
  }
}

function emitIf(writer: FunctionWriter, cases: readonly Case[], otherwise: readonly Step[]): string {
  const branches = cases.map(({ test, steps }) => `if(${emitValue(writer, test)}){\n${emitSteps(writer, steps)}`);
  const last = emitSteps(writer, otherwise);
  if (cases.length <= MAX_ELSE_CHAIN) return `${branches.join("}else ")}}${last ? `else{\n${last}}` : ""}\n`;
  const label = writer.program.label();
  return `${label}:{${branches.map((branch) => `${branch}break ${label}}\n`).join("")}${last}}\n`;
}

/**
 * One loop serves both an array, by index, and any other source, through a `Walk`. The engine compiles only the side
 * that has run, so the array's side is the loop that one would write by hand.
 */
function emitFor(writer: FunctionWriter, { source, recursion, cursor, item, unpacks, body, span }: For): string {
  const { program } = writer;
  const [loop, items, counter] = [nameOf(cursor.variable), `a${cursor.variable.id}`, `i${cursor.variable.id}`];
  const iterable = emitValue(writer, source);
  const held = writer.temporary();
  const blame = span ? `${writer.blame(span)},` : "";
  const open = `${loop}=${program.use(cursor.needsObject ? "openLoop" : "openWalk")}(${[held, ...recursion.map((arg) => emitValue(writer, arg))]})`;
  const advance = emitAwait(writer, `(${blame}${loop}.advance())`, span);

  if (cursor.needsObject) {
    const round = emitScope(writer, body, `${nameOf(item)}=${loop}.item;\n`);
    return `${held}=${iterable};${blame}${open};\nfor(let ${counter}=0;${advance};${counter}++){${round}}\n`;
  }
  const hold = `Array.isArray(${held}=${iterable})?${held}:(${blame}${program.use(unpacks ? "loopPairs" : "loopItems")}(${held}))`;
  const round = emitScope(writer, body, `${nameOf(item)}=${items}?${items}[${counter}]:${loop}.item;\n`);
  return (
    `const ${items}=${hold};if(!${items})${open};\n` +
    `for(let ${counter}=0;${items}?${counter}<${items}.length:${advance};${counter}++){${round}}\n`
  );
}

function emitRun(writer: FunctionWriter, part: Value, span: Span | undefined): string {
  const code = emitValue(writer, part);
  const held = writer.temporary();
  const blame = span ? `${writer.blame(span)};` : "";
  let run = `${writer.output}+=${held}.body(${held}.context)`;
  if (writer.output === SINK) run = `yield*${held}.body(${held}.context,s)`;
  else if (writer.program.resumable) {
    run = `${writer.output}+=${emitAwait(writer, `${writer.program.use("partText")}(${held})`, span)}`;
  }
  return `if(${held}=${code}){${blame}${run}}\n`;
}
