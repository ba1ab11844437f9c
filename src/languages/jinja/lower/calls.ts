import type { Span } from "../../../errors/source.ts";
import type { Data, Value } from "../../../ir/nodes.ts";
import type { BuiltinKind } from "../../../values/callable.ts";
import type { Arguments, BuiltinCall, Call, Expression, Test } from "../syntax/tree.ts";
import {
  apply,
  assign,
  awaited,
  CONTEXT,
  choice,
  data,
  linked,
  list,
  literal,
  local,
  not,
  operation,
  sequence,
  truthOf,
} from "./build.ts";
import type { Frame } from "./frame.ts";
import { loopField } from "./loops.ts";

/** These take any undefined value alike, so a missing attribute need not be described for them. */
const ASKS_IF_DEFINED = /^(default|d|defined|undefined)$/;

interface LoweredArguments {
  readonly values: readonly Value[];
  readonly keywords: readonly string[];
}

/** `caller` is the body of a `call` block, which goes along as a keyword argument. */
function lowerArguments(frame: Frame, args: Arguments, caller?: Value): LoweredArguments {
  const values = [...args.positional, ...args.keywords.map(({ value }) => value)].map((arg) => frame.expression(arg));
  const keywords = args.keywords.map(({ name }) => name);
  return caller ? { values: [...values, caller], keywords: [...keywords, "caller"] } : { values, keywords };
}

/** Arguments that are all constant go to the linker too, which then binds them once and not at each call. */
function constantsOf(values: readonly Value[]): [] | [Data] {
  const constants: Data[] = [];
  for (const arg of values) {
    if (arg.kind !== "literal" || typeof arg.value === "bigint" || arg.value === undefined) return [];
    if (typeof arg.value === "number" && !Number.isFinite(arg.value)) return [];
    constants.push(arg.value);
  }
  return [constants];
}

function isSpread(args: Arguments): boolean {
  return args.spread !== null || args.spreadKeywords !== null;
}

function lowerSpread(frame: Frame, args: Arguments, span: Span, caller?: Value): Value {
  const { values, keywords } = lowerArguments(frame, args, caller);
  const items = args.spread ? frame.expression(args.spread) : list([]);
  const named = args.spreadKeywords ? frame.expression(args.spreadKeywords) : operation("makeDict", [list([])]);
  return awaited(operation("spread", [list(values), data(keywords), items, named], span), span);
}

function quietly(frame: Frame, value: Value): Value {
  if (value.kind === "await") return { ...value, value: quietly(frame, value.value) };
  if (value.kind === "read") return { ...value, isQuiet: !frame.options.isMethodName(value.name) };
  return value.kind === "operation" && value.name === "getItem" ? { ...value, name: "findItem" } : value;
}

function lowerBuiltinCall(frame: Frame, kind: BuiltinKind, subject: Value, application: BuiltinCall): Value {
  const { name, args } = application;
  const value = ASKS_IF_DEFINED.test(name) ? quietly(frame, subject) : subject;
  if (isSpread(args)) {
    const spread = lowerSpread(frame, args, application);
    return awaited(
      operation("applySpread", [CONTEXT, literal(kind), literal(name), value, spread], application),
      application,
    );
  }
  const { values, keywords } = lowerArguments(frame, args);
  const callee = linked("linkBuiltin", kind, name, values.length, keywords, ...constantsOf(values));
  return awaited(apply(callee, [CONTEXT, value, ...values], application), application);
}

export function lowerFilter(frame: Frame, value: Value, filter: BuiltinCall): Value {
  return lowerBuiltinCall(frame, "filter", value, filter);
}

export function lowerTest(frame: Frame, { value, test, negated }: Test): Value {
  const verdict = lowerBuiltinCall(frame, "test", frame.expression(value), test);
  return negated ? not(truthOf(verdict, test)) : verdict;
}

function isPythonMethod(frame: Frame, callee: Expression): boolean {
  return callee.type === "Attribute" && frame.options.isMethodName(callee.name);
}

function lowerCallee(frame: Frame, callee: Expression): Value {
  if (callee.type !== "Attribute") return frame.expression(callee);
  return awaited(operation("getMethod", [frame.expression(callee.object), literal(callee.name)], callee), callee);
}

/**
 * Gives `use` the site of a call and its callee. An application function that asks for the context also sees what `set` has
 * assigned in the loop or block around the call.
 */
function atSite(frame: Frame, callee: Value, use: (site: Value, callee: Value) => Value): Value {
  const showsLocals = frame.kind === "loop" || frame.kind === "block";
  const { assigned } = frame.scope;
  if (!showsLocals || assigned.size === 0) return use(CONTEXT, callee);
  const held = frame.scope.temporary();
  const derived = operation("withLocals", [CONTEXT, ...frame.handOver([...assigned])]);
  const site = choice(operation("wantsContext", [local(held)]), derived, CONTEXT);
  return sequence([assign(held, callee), use(site, local(held))]);
}

/** `loop.cycle(…)` needs only the counter. */
function lowerCycle(frame: Frame, node: Call): Value | undefined {
  const { callee, args } = node;
  if (callee.type !== "Attribute" || callee.name !== "cycle" || isSpread(args) || args.keywords.length > 0) return;
  const counter = loopField(frame, callee.object, "index0", node);
  return counter && operation("cycle", [list(lowerArguments(frame, args).values), counter], node);
}

export function lowerCall(frame: Frame, node: Call, caller?: Value): Value {
  const { callee, args } = node;
  const cycled = caller ? undefined : lowerCycle(frame, node);
  if (cycled) return cycled;
  if (callee.type === "Attribute" && isPythonMethod(frame, callee) && !isSpread(args)) {
    const owner = frame.expression(callee.object);
    const { values, keywords } = lowerArguments(frame, args, caller);
    const method = linked("linkMethod", callee.name, values.length, keywords, ...constantsOf(values));
    return awaited(apply(method, [CONTEXT, owner, ...values], node), node);
  }
  const result = atSite(frame, lowerCallee(frame, callee), (site, target) => {
    if (isSpread(args)) return operation("callSpread", [site, target, lowerSpread(frame, args, node, caller)], node);
    const { values, keywords } = lowerArguments(frame, args, caller);
    return operation("call", [site, target, list(values), data(keywords)], node);
  });
  return awaited(result, node);
}

/** The text of a call whose result is only printed, where the callee may well be a macro. */
export function lowerPrintedCall(frame: Frame, node: Call, escapes: boolean, caller?: Value): Value | undefined {
  const { callee, args } = node;
  if (isSpread(args) || isPythonMethod(frame, callee) || (callee.type === "Attribute" && callee.name === "cycle"))
    return;
  const text = atSite(frame, lowerCallee(frame, callee), (site, target) => {
    const { values, keywords } = lowerArguments(frame, args, caller);
    const printer = linked("linkPrinter", values.length, keywords, escapes);
    return apply(apply(printer, [site, target], node), values, node, true);
  });
  return awaited(text, node);
}
