import type { Span } from "../../errors/source.ts";
import type { Apply, Cursor, Lambda, Literal, Logical, LoopFieldName, Operation, Read, Value } from "../../ir/nodes.ts";
import { typeOf } from "../../languages/jinja/lower/build.ts";
import { shortcutFor } from "../../languages/jinja/lower/fast-paths.ts";
import { needsCheckedRead } from "../../values/visibility.ts";
import { FunctionWriter, member, nameOf, quote } from "./writer.ts";

/** The code for a value. It binds at least as tightly as a call, so it can stand anywhere without parentheses. */
export function emitValue(writer: FunctionWriter, value: Value): string {
  const emit = (part: Value): string => emitValue(writer, part);
  switch (value.kind) {
    case "literal":
      return emitLiteral(value);
    case "local":
      return writer.read(value.variable);
    case "context":
      return "c";
    case "data":
      return writer.program.data(value.value);
    case "linked":
      return writer.program.linked(value);
    case "list":
      return `[${value.items.map(emit)}]`;
    case "element":
      return `${emit(value.list)}[${value.index}]`;
    case "join":
      return `(${value.parts.map(emit).join("+")})`;
    case "not":
      return `(!${emit(value.operand)})`;
    case "isUnset":
      return `(${emit(value.operand)}===undefined)`;
    case "choice":
      return `(${emit(value.test)}?${emit(value.consequent)}:${emit(value.alternate)})`;
    case "assign":
      return `(${nameOf(value.variable)}=${emit(value.value)})`;
    case "sequence":
      return `(${value.steps.map(emit)})`;
    case "logical":
      return emitLogical(writer, value);
    case "read":
      return emitRead(writer, value);
    case "operation":
      return emitOperation(writer, value);
    case "apply":
      return emitApply(writer, value);
    case "lambda":
      return emitLambda(writer, value);
    case "await":
      return emitAwait(writer, emit(value.value), value.span, value.value.kind === "local");
    case "loopField":
      return emitLoopField(writer, value.cursor, value.field, value.span);
  }
}

function emitLiteral({ value }: Literal): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return `(${value}n)`;
  return typeof value === "number" ? `(${value})` : String(value);
}

/** The test is written out at each place, so that the engine learns what that place sees. */
export function emitAwait(writer: FunctionWriter, code: string, span: Span | undefined, isVariable = false): string {
  if (!writer.program.resumable) return code;
  writer.pauses = true;
  const blame = span ? `${writer.blame(span)},` : "";
  if (isVariable) return `(typeof ${code}?.then=="function"?(${blame}${code}=yield ${code}):${code})`;
  const held = writer.temporary();
  return `(typeof(${held}=${code})?.then=="function"?(${blame}yield ${held}):${held})`;
}

function emitLogical(writer: FunctionWriter, { operator, left, right, span }: Logical): string {
  const [first, second] = [emitValue(writer, left), emitValue(writer, right)];
  if (typeOf(left) === "boolean") return `(${first}${operator === "and" ? "&&" : "||"}${second})`;
  const held = writer.temporary();
  const test = emitCall(writer, writer.program.use("isTruthy"), [`${held}=${first}`], span);
  return operator === "and" ? `(${test}?${second}:${held})` : `(${test}?${held}:${second})`;
}

/**
 * Each read is a property access of its own, which the engine specialises for the shapes that it meets there. What it
 * finds counts only if it is plain data of the application's; anything else takes the checked path.
 */
function emitRead(writer: FunctionWriter, { object, name, isQuiet, span }: Read): string {
  const { program } = writer;
  const checked = program.use(isQuiet ? "findAttribute" : "getAttribute");
  const code = emitValue(writer, object);
  if (needsCheckedRead(name)) return emitCall(writer, checked, [code, quote(name)], span);

  const found = writer.temporary();
  const owner = /^\w+$/.test(code) ? code : writer.temporary(1);
  const steps = [...(owner === code ? [] : [`${owner}=${code}`]), ...(span ? [writer.blame(span)] : [])];
  const read = `(${found}=${owner}${member(name)})`;
  const isPlain = program.isGuarded
    ? `${owner}!==null&&Object.getPrototypeOf(${owner})===Object.prototype`
    : `${owner}?.constructor===Object`;
  const isData = `typeof ${found}!="function"`;
  // The mark comes first, since merely reading a getter of `loop` may fetch an item.
  let test = `!${owner}?.$engine&&${read}!==undefined&&${isData}`;
  // What a plain object lacks is missing, and a quiet read need not ask why.
  if (isQuiet) test = `!${owner}?.$engine&&(${read}===undefined?${isPlain}:${isData})`;
  // In a sandbox a dict's keys are data, but an instance's fields have to pass the guard unless it waives that.
  if (program.isGuarded)
    test = `(${name.startsWith("_") ? "" : "link.runtime.guard.waivesFields()||"}${isPlain})&&${test}`;
  return `(${[...steps, `typeof ${owner}=="object"&&${test}?${found}:${checked}(${owner},${quote(name)})`]})`;
}

/** The place is set by one more argument, which the callee ignores: it is evaluated after those that might change it. */
export function emitCall(
  writer: FunctionWriter,
  callee: string,
  args: readonly string[],
  span: Span | undefined,
): string {
  return `${callee}(${span ? [...args, writer.blame(span)] : args})`;
}

function emitOperation(writer: FunctionWriter, node: Operation): string {
  const { name, args, span } = node;
  if (name === "call") writer.calls++;
  const general = (operands: readonly string[]): string => emitCall(writer, writer.program.use(name), operands, span);
  const shortcut = shortcutFor(node);
  if (!shortcut) return general(args.map((arg) => emitValue(writer, arg)));

  const setup: string[] = [];
  const operands = args.map((arg, index): string =>
    writer.holding(index, () => {
      const code = emitValue(writer, arg);
      const isConstant = arg.kind === "literal" || (name === "isIn" && index === 1);
      if (isConstant || /^\w+$/.test(code)) return code;
      setup.push(`${writer.temporary()}=${code}`);
      return writer.temporary();
    }),
  );
  const { test, result } = shortcut(operands as [string, string]);
  return `(${[...setup, test ? `${test}?${result}:${general(operands)}` : result]})`;
}

function emitApply(writer: FunctionWriter, { callee, args, span, isExact }: Apply): string {
  const target = emitValue(writer, callee);
  const operands = args.map((arg) => emitValue(writer, arg));
  if (!isExact) return emitCall(writer, target, operands, span);
  writer.calls++;
  const last = operands.pop();
  if (last === undefined || !span) return `${target}(${last === undefined ? operands : [...operands, last]})`;
  const held = writer.temporary();
  return `${target}(${[...operands, `(${held}=${last},${writer.blame(span)},${held})`]})`;
}

/** A function that never pauses stays a plain one in the resumable variant too. */
function emitLambda(outer: FunctionWriter, { params, body, result }: Lambda): string {
  const writer = new FunctionWriter(outer.program, "o", outer.emitScope);
  const steps = writer.emitScope(writer, body);
  const braces = writer.enclose(steps, result ? emitValue(writer, result) : "o");
  writer.release([...params, ...body.variables]);
  const captured = [...writer.captured];
  outer.hasLambda = true;
  for (const variable of captured) outer.read(variable);

  const names = params.map(nameOf);
  if (!writer.pauses) return `(function(${names})${braces})`;
  const drive = outer.program.use("drive");
  // A function inside it might outlive the call, and would go on seeing the values that were handed in.
  if (writer.hasLambda && captured.some((variable) => variable.changesWhileCaptured)) {
    return `(g=>(${names})=>${drive}(g(${names})))(function*(${names})${braces})`;
  }
  // Each new generator function costs microseconds, so it is made once and gets what it captures as arguments.
  const all = ["c", ...captured.map(nameOf), ...names];
  return `((${names})=>${drive}(${outer.program.hoisted(`function*(${all})${braces}`)}(${all})))`;
}

/** Over an array, `loop.index` is the counter of a plain `for`, and no loop object exists. */
function emitLoopField(writer: FunctionWriter, cursor: Cursor, field: LoopFieldName, span: Span | undefined): string {
  const { id } = cursor.variable;
  const [items, counter] = [`a${id}`, `i${id}`];
  if (field === "index0") return counter;
  if (field === "index") return `(${counter}+1)`;
  if (field === "first") return `(${counter}===0)`;
  const fromObject = `(${span ? `${writer.blame(span)},` : ""}${nameOf(cursor.variable)}.${field})`;
  if (cursor.needsObject) return fromObject;
  const fromArray = {
    last: `${counter}===${items}.length-1`,
    length: `${items}.length`,
    revindex: `${items}.length-${counter}`,
    revindex0: `${items}.length-${counter}-1`,
  }[field];
  return `(${items}?${fromArray}:${fromObject})`;
}
