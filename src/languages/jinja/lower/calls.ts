import type { Span } from "../../../core/errors/source.ts";
import {
  apply,
  assign,
  awaited,
  CONTEXT,
  call,
  choice,
  data,
  list,
  literal,
  local,
  not,
  sequence,
} from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import type { BuiltinKind } from "../../../core/values/callable.ts";
import { isPythonMemberName } from "../../../python/methods/names.ts";
import { cycleOwner } from "../bind/loop-fields.ts";
import { isSpread } from "../syntax/children.ts";
import type { Arguments, BuiltinCall, Call, Expression, Test } from "../syntax/tree.ts";
import type { Frame } from "./frame.ts";
import { loopField, lowerRecursion } from "./loops.ts";
import { GUARDED_READS, link, OPERATIONS, operation, truthOf } from "./operations.ts";

/** These take any undefined value alike, so a missing attribute need not be described for them. */
const ASKS_IF_DEFINED: ReadonlySet<string> = /* @__PURE__ */ new Set(["default", "d", "defined", "undefined"]);

interface LoweredArguments {
  readonly values: readonly ir.Expression[];
  readonly keywords: readonly string[];
}

/** `caller` is the body of a `call` block, which goes along as a keyword argument. */
function lowerArguments(frame: Frame, args: Arguments, caller?: ir.Expression): LoweredArguments {
  const values = [...args.positional, ...args.keywords.map(({ value }) => value)].map((arg) => frame.expression(arg));
  const keywords = args.keywords.map(({ name }) => name);
  return caller ? { values: [...values, caller], keywords: [...keywords, "caller"] } : { values, keywords };
}

/** Arguments that are all constant go to the linker too, which then binds them once and not at each call. */
function constantsOf(values: readonly ir.Expression[]): [] | [ir.Data] {
  const constants: ir.Data[] = [];
  for (const arg of values) {
    if (arg.kind !== "literal" || typeof arg.value === "bigint" || arg.value === undefined) return [];
    if (typeof arg.value === "number" && !Number.isFinite(arg.value)) return [];
    constants.push(arg.value);
  }
  return [constants];
}

function lowerSpread(frame: Frame, args: Arguments, span: Span, caller?: ir.Expression): ir.Expression {
  const { values, keywords } = lowerArguments(frame, args, caller);
  const items = args.spread ? frame.expression(args.spread) : list([]);
  const named = args.spreadKeywords ? frame.expression(args.spreadKeywords) : operation("makeDict", [list([])]);
  return awaited(operation("spread", [list(values), data(keywords), items, named], span), span);
}

/** The same read, but one that gives JavaScript's `undefined` for what is missing, and so allocates nothing. */
function quietly(frame: Frame, value: ir.Expression): ir.Expression {
  if (value.kind === "await") return awaited(quietly(frame, value.value), value.span as Span);
  if (value.kind !== "call") return value;
  if (value.operation === OPERATIONS.getItem) return operation("findItem", value.args, value.span);
  const reads = frame.options.isGuarded ? GUARDED_READS : OPERATIONS;
  return value.operation === reads.readField ? call(reads.findField, value.args, value.span) : value;
}

export function lowerBuiltinCall(
  frame: Frame,
  kind: BuiltinKind,
  subject: ir.Expression,
  builtin: BuiltinCall,
): ir.Expression {
  const { name, args } = builtin;
  const value = ASKS_IF_DEFINED.has(name) ? quietly(frame, subject) : subject;
  if (isSpread(args)) {
    const spread = lowerSpread(frame, args, builtin);
    return awaited(operation("applySpread", [CONTEXT, literal(kind), literal(name), value, spread], builtin), builtin);
  }
  const { values, keywords } = lowerArguments(frame, args);
  const callee = link("linkBuiltin", kind, name, values.length, keywords, ...constantsOf(values));
  return awaited(apply(callee, [CONTEXT, value, ...values], builtin), builtin);
}

export function lowerFilter(frame: Frame, value: ir.Expression, filter: BuiltinCall): ir.Expression {
  return lowerBuiltinCall(frame, "filter", value, filter);
}

export function lowerTest(frame: Frame, { value, test, negated }: Test): ir.Expression {
  const verdict = lowerBuiltinCall(frame, "test", frame.expression(value), test);
  return negated ? not(truthOf(verdict, test)) : verdict;
}

function isPythonMethod(callee: Expression): boolean {
  return callee.type === "Attribute" && isPythonMemberName(callee.name);
}

function lowerCallee(frame: Frame, callee: Expression): ir.Expression {
  if (callee.type !== "Attribute") return frame.expression(callee);
  return awaited(operation("getMethod", [frame.expression(callee.object), literal(callee.name)], callee), callee);
}

/**
 * Gives `use` the site of a call and its callee. An application function that asks for the context also sees what `set` has
 * assigned in the loop or block around the call.
 */
function atSite(
  frame: Frame,
  node: Call,
  callee: ir.Expression,
  use: (site: ir.Expression, callee: ir.Expression) => ir.Expression,
): ir.Expression {
  const { assigned } = frame.scope;
  const count = assigned?.before.get(node);
  if (!assigned || !count) return use(CONTEXT, callee);
  const held = frame.temporary();
  const derived = operation(
    "withLocals",
    frame.handOver({ base: undefined, bindings: [...assigned.bindings].slice(0, count) }),
  );
  const site = choice(operation("wantsContext", [local(held)]), derived, CONTEXT);
  return sequence([assign(held, callee), use(site, local(held))]);
}

/** `loop.cycle(…)` needs only the counter. */
function lowerCycle(frame: Frame, node: Call): ir.Expression | undefined {
  const cursor = frame.scope.cursorOf(cycleOwner(node));
  return (
    cursor &&
    operation("cycle", [list(lowerArguments(frame, node.args).values), loopField(cursor, "index0", node)], node)
  );
}

export function lowerCall(frame: Frame, node: Call, caller?: ir.Expression): ir.Expression {
  const { callee, args } = node;
  const onLoop = caller ? undefined : (lowerCycle(frame, node) ?? lowerRecursion(frame, node));
  if (onLoop) return onLoop;
  if (callee.type === "Attribute" && isPythonMethod(callee) && !isSpread(args)) {
    const owner = frame.expression(callee.object);
    const { values, keywords } = lowerArguments(frame, args, caller);
    const method = link("linkMethod", callee.name, values.length, keywords, ...constantsOf(values));
    return awaited(apply(method, [CONTEXT, owner, ...values], node), node);
  }
  const result = atSite(frame, node, lowerCallee(frame, callee), (site, target) => {
    if (isSpread(args)) return operation("callSpread", [site, target, lowerSpread(frame, args, node, caller)], node);
    const { values, keywords } = lowerArguments(frame, args, caller);
    return operation("call", [site, target, list(values), data(keywords)], node);
  });
  return awaited(result, node);
}

/** The text of a call whose result is only printed, where the callee may well be a macro. */
export function lowerPrintedCall(
  frame: Frame,
  node: Call,
  escapes: boolean,
  caller?: ir.Expression,
): ir.Expression | undefined {
  const { callee, args } = node;
  if (
    isSpread(args) ||
    isPythonMethod(callee) ||
    frame.scope.recursionIn(node) ||
    (callee.type === "Attribute" && callee.name === "cycle")
  )
    return;
  const text = atSite(frame, node, lowerCallee(frame, callee), (site, target) => {
    const { values, keywords } = lowerArguments(frame, args, caller);
    const printer = link("linkPrinter", values.length, keywords, escapes);
    return apply(apply(printer, [site, target], node), values, node, true);
  });
  return awaited(text, node);
}
