import type { Span } from "../../errors/source.ts";
import type {
  Apply,
  Binary,
  Call,
  Expression,
  Inliner,
  Lambda,
  Literal,
  Logical,
  LoopField,
  Operation,
  Variable,
} from "../../ir/nodes.ts";
import { quote } from "../../ir/operations.ts";
import { typeOf } from "../../ir/types.ts";
import { FunctionWriter, SINK } from "./writer.ts";

/** The code for an expression. It binds at least as tightly as a call, so it can stand anywhere without parentheses. */
export function emitExpression(writer: FunctionWriter, node: Expression): string {
  const emit = (part: Expression): string => emitExpression(writer, part);
  switch (node.kind) {
    case "literal":
      return emitLiteral(node);
    case "local":
      return writer.read(node.variable);
    case "context":
      return "c";
    case "data":
      return writer.program.data(node.value);
    case "linked":
      return writer.program.linked(node);
    case "list":
      return `[${node.items.map(emit)}]`;
    case "element":
      return `${emit(node.list)}[${node.index}]`;
    case "join":
      return `(${node.parts.map(emit).join("+")})`;
    case "not":
      return `(!${emit(node.operand)})`;
    case "choice":
      return `(${emit(node.test)}?${emit(node.consequent)}:${emit(node.alternate)})`;
    case "assign":
      return `(${writer.assign(node.variable)}=${emit(node.value)})`;
    case "sequence":
      return `(${node.parts.map(emit)})`;
    case "binary":
      return emitBinary(writer, node);
    case "logical":
      return emitLogical(writer, node);
    case "call":
      return emitCall(writer, node);
    case "apply":
      return emitApply(writer, node);
    case "lambda":
      return emitLambda(writer, node);
    case "await":
      return emitAwait(writer, emit(node.value), node.span, node.value.kind === "local");
    case "loopField":
      return emitLoopField(writer, node);
  }
}

function emitLiteral({ value }: Literal): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return `(${value}n)`;
  return typeof value === "number" ? `(${Object.is(value, -0) ? "-0" : value})` : String(value);
}

/** The test is written out at each place, so that the engine learns what that place sees. */
export function emitAwait(writer: FunctionWriter, code: string, span: Span | undefined, isVariable = false): string {
  if (!writer.program.resumable) return code;
  writer.pauses = true;
  const locate = span ? `${writer.locate(span)},` : "";
  if (isVariable) return `(typeof ${code}?.then=="function"?(${locate}${code}=yield ${code}):${code})`;
  const held = writer.temporary();
  return `(typeof(${held}=${code})?.then=="function"?(${locate}yield ${held}):${held})`;
}

/** `code`, with the location set once it has been evaluated. */
function thenLocate(writer: FunctionWriter, code: string, span: Span | undefined): string {
  if (!span) return code;
  const held = writer.temporary();
  return `(${held}=${code},${writer.locate(span)},${held})`;
}

function emitBinary(writer: FunctionWriter, { operator, left, right, span }: Binary): string {
  return `(${emitExpression(writer, left)}${operator}${thenLocate(writer, emitExpression(writer, right), span)})`;
}

function emitLogical(writer: FunctionWriter, { operator, left, right, truth, span }: Logical): string {
  const [first, second] = [emitExpression(writer, left), emitExpression(writer, right)];
  if (!truth || typeOf(left) === "boolean") return `(${first}${operator === "and" ? "&&" : "||"}${second})`;
  const held = writer.temporary();
  const test = emitLocatedCall(writer, writer.program.use(truth), [`${held}=${first}`], span);
  return operator === "and" ? `(${test}?${second}:${held})` : `(${test}?${held}:${second})`;
}

/** The location is set by one more argument, which the callee ignores: it is evaluated after those that might change it. */
export function emitLocatedCall(
  writer: FunctionWriter,
  callee: string,
  args: readonly string[],
  span: Span | undefined,
): string {
  return `${callee}(${span ? [...args, writer.locate(span)] : args})`;
}

function isConstant(node: Expression): boolean {
  return node.kind === "literal" || (node.kind === "list" && node.items.every(isConstant));
}

function inlineCoercion({ coercesTo }: Operation): Inliner | undefined {
  return coercesTo && (([value = ""]) => ({ test: `typeof ${value}=="${coercesTo}"`, result: value }));
}

function emitCall(writer: FunctionWriter, { operation, args, span }: Call): string {
  const inline = operation.inline?.(args) ?? inlineCoercion(operation);
  if (!inline) {
    const operands = args.map((arg) => emitExpression(writer, arg));
    return emitLocatedCall(writer, writer.program.use(operation), operands, span);
  }

  // A fast path may repeat its operands, so each that does any work is first put in a temporary.
  const setup: string[] = [];
  const operands = args.map((arg): string =>
    writer.holding(setup.length, () => {
      const code = emitExpression(writer, arg);
      if (isConstant(arg) || /^\w+$/.test(code)) return code;
      setup.push(`${writer.temporary()}=${code}`);
      return writer.temporary();
    }),
  );
  const { test, result, mayThrow, uses } = inline(operands, writer.temporary(setup.length));
  if (uses) writer.program.operations.add(uses);
  if (mayThrow && span) setup.push(writer.locate(span));
  if (!test) return `(${[...setup, result]})`;
  const general = emitLocatedCall(writer, writer.program.use(operation), operands, mayThrow ? undefined : span);
  return `(${[...setup, `${test}?${result}:${general}`]})`;
}

function emitApply(writer: FunctionWriter, { callee, args, span, isExact }: Apply): string {
  const target = emitExpression(writer, callee);
  const operands = args.map((arg) => emitExpression(writer, arg));
  if (!isExact) return emitLocatedCall(writer, target, operands, span);
  const last = operands.pop();
  return `${target}(${last === undefined ? "" : [...operands, thenLocate(writer, last, span)]})`;
}

/** A function that never pauses stays a plain one in the resumable variant too. */
function emitLambda(outer: FunctionWriter, { params, body, result, streams }: Lambda): string {
  const { program } = outer;
  const hasSink = streams && program.resumable;
  const writer = new FunctionWriter(program, hasSink ? SINK : "o", outer.emitScope);
  const code = writer.emitScope(writer, body);
  const braces = writer.enclose(code, result ? emitExpression(writer, result) : hasSink ? undefined : "o");
  writer.release([...params, ...body.variables]);
  const captured = [...writer.captured];
  outer.hasLambda = true;
  for (const variable of captured) writer.assigned.has(variable) ? outer.assign(variable) : outer.read(variable);
  const names = hasSink ? [...program.namesOf(params), "s"] : program.namesOf(params);
  if (!writer.pauses && !hasSink) return `(function(${names})${braces})`;

  const drive = hasSink ? "" : program.use("drive");
  // Copies of the captured variables would miss an assignment: its own, or one that a function inside it outlives.
  const isShared = (variable: Variable): boolean =>
    writer.assigned.has(variable) || (writer.hasLambda && !!variable.changesWhileCaptured) || program.isOuter(variable);
  if (captured.some(isShared)) {
    return `(g=>(${names})=>${drive}(g(${names})))(function*(${names})${braces})`;
  }
  // Each new generator function costs microseconds, so it is made once and gets what it captures as arguments.
  const all = ["c", ...program.namesOf(captured), ...names];
  return `((${names})=>${drive}(${program.hoisted(`function*(${all})${braces}`)}(${all})))`;
}

/** Over an array, the position is the counter of a plain `for`, and no cursor exists. */
function emitLoopField(writer: FunctionWriter, { cursor, field, span }: LoopField): string {
  const { id } = cursor.variable;
  const [items, counter] = [`a${id}`, `i${id}`];
  const loop = writer.program.nameOf(cursor.variable);
  const hasCounter = writer.program.cursors.has(cursor);
  if (field === "position") return hasCounter ? counter : `${loop}.index0`;
  const locate = span ? `${writer.locate(span)},` : "";
  const fromCursor = `(${locate}${loop}.${field === "isLast" ? "last" : "length"})`;
  if (cursor.needsObject || !hasCounter) return fromCursor;
  return `(${items}?${field === "isLast" ? `${counter}===${items}.length-1` : `${items}.length`}:${fromCursor})`;
}
