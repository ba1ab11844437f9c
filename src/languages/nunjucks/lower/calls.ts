import type { Span } from "../../../core/errors/source.ts";
import * as ir from "../../../core/ir/build.ts";
import type { Expression, Statement } from "../../../core/ir/nodes.ts";
import type { BuiltinKind } from "../../../core/values/callable.ts";
import {
  type AnyNode,
  type CallExtension,
  type FunCall,
  type Is,
  type Macro,
  type Name,
  parametersOf,
  testOf,
} from "../syntax/tree.ts";
import { lowerComparable } from "./classes.ts";
import { type Frame, UNDEFINED } from "./frame.ts";
import { OPERATIONS as op } from "./operations.ts";

const CONTEXT: Expression = /* @__PURE__ */ ir.call(op.contextOf, [ir.CONTEXT]);

/** The result of a call: waited for, unless it is a promise of the application's own. */
export function settled(call: Expression, span: Span): Expression {
  return ir.call(op.release, [ir.awaited(call, span)]);
}

export function lowerBuiltin(
  frame: Frame,
  kind: BuiltinKind,
  name: string,
  args: readonly AnyNode[],
  span: Span,
): Expression {
  const compares = kind === "test" && args.length > 1;
  const operands = args.map((arg) => (compares ? lowerComparable(frame, arg) : frame.expression(arg)));
  return settled(ir.call(op.invoke, [ir.linked(op.linkBuiltin, kind, name), CONTEXT, ...operands], span), span);
}

export function lowerTest(frame: Frame, node: Is): Expression {
  const { name, args } = testOf(node);
  return lowerBuiltin(frame, "test", name, [node.left, ...args], node);
}

/** How an error names what could not be called. */
function describe(node: AnyNode): string {
  switch (node.typename) {
    case "Symbol":
    case "Literal":
      return String(node.value);
    case "FunCall":
      return `the return value of (${describe(node.name)})`;
    case "LookupVal":
      return `${describe(node.target)}["${describe(node.val)}"]`;
    default:
      return "--expression--";
  }
}

export function lowerCall(frame: Frame, node: FunCall): Expression {
  const { name: callee, args } = node;
  const inherited = callee.typename === "Symbol" && callee.value === "super" && frame.declared("super");
  if (inherited) return ir.local(inherited);

  const description = ir.literal(describe(callee));
  const operands = args.children.map((arg) => frame.expression(arg));
  if (callee.typename === "LookupVal" && !frame.lowering.jinjaCompat && !frame.lowering.patches.memberLookup) {
    const [owner, key] = [frame.expression(callee.target), frame.expression(callee.val)];
    return settled(ir.call(op.callMethod, [owner, key, description, ir.list(operands)], node), node);
  }
  if (callee.typename === "Symbol" && callee.value === "caller" && frame.lowering.symbols.passesFrames) {
    const caller = frame.temporary();
    const values = ir.call(op.offerFrame, [ir.local(caller), ir.list(operands), ir.CONTEXT, frame.shared()]);
    return settled(
      ir.call(op.callFunction, [ir.assign(caller, frame.expression(callee)), CONTEXT, description, values], node),
      node,
    );
  }
  const general = (target: Expression, values: readonly Expression[]): Expression =>
    settled(ir.call(op.callFunction, [target, CONTEXT, description, ir.list(values)], node), node);
  if (args.children.at(-1)?.typename === "KeywordArgs") return general(frame.expression(callee), operands);

  // A macro that gets just its positional arguments needs no binding of them.
  const setup: Expression[] = [];
  const [target = UNDEFINED, ...values] = [frame.expression(callee), ...operands].map((operand) => {
    if (operand.kind === "literal") return operand;
    const held = frame.temporary();
    setup.push(ir.assign(held, operand));
    return ir.local(held);
  });
  const isExact = ir.call(op.takesExactly, [target, ir.literal(values.length), values.at(-1) ?? UNDEFINED]);
  const direct = ir.awaited(ir.apply(ir.call(op.bodyOf, [target]), [...values, UNDEFINED], node, true), node);
  return ir.sequence([...setup, ir.choice(isExact, direct, general(target, values))]);
}

/** A macro, or the body of a `call` tag. */
export function lowerMacro(around: Frame, node: Macro): Expression {
  const frame = around.child(node);
  const { positional, optional } = parametersOf(node);
  const params = positional.map(() => frame.loose());
  const [keywords, text] = [frame.loose(), frame.variable()];
  const keyword = (name: string): Expression => ir.call(op.readMember, [ir.local(keywords), ir.literal(name)]);
  const optionalNames = optional.map(({ key }) => (key as Name).value);

  const bindArguments = (): Statement[] => [
    ...(frame.calling ? [ir.evaluate(ir.assign(frame.calling, ir.call(op.takeFrame, [ir.CONTEXT])))] : []),
    ir.evaluate(frame.put("caller", keyword("caller"))),
    ...params.map((param, index) => frame.bind((positional[index] as Name).value, ir.local(param))),
    ...optional.map(({ value }, index) => {
      const name = optionalNames[index] as string;
      const isGiven = ir.call(op.hasKeyword, [ir.local(keywords), ir.literal(name)]);
      return ir.evaluate(frame.put(name, ir.choice(isGiven, keyword(name), frame.expression(value))));
    }),
  ];
  const body = frame.close([
    ir.deferred(() => frame.withTemporaries(bindArguments)),
    { kind: "capture", into: text, statements: frame.body(node.body) },
  ]);
  const result = ir.call(op.safeText, [ir.local(text)]);
  const lambda: Expression = { kind: "lambda", params: [...params, keywords], body, result };
  const macro = ir.call(op.makeMacro, [lambda, ir.data(positional.map(({ value }) => value)), ir.data(optionalNames)]);
  return frame.calling ? ir.call(op.ownCaller, [macro, ir.CONTEXT]) : macro;
}

export function lowerExtensionCall(frame: Frame, node: CallExtension): Expression {
  const args = ir.list(node.args.children.map((arg) => frame.expression(arg)));
  const bodies = ir.list(node.contentArgs.map((body) => (body ? frame.textOf(body) : ir.literal(null))));
  const [name, method] = [ir.literal(String(node.extName)), ir.literal(node.prop)];
  const isAsync = ir.literal(node.typename === "CallExtensionAsync");
  return settled(ir.call(op.callExtension, [CONTEXT, name, method, args, bodies, isAsync], node), node);
}
