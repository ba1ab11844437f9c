import type { Span } from "../../../core/errors/source.ts";
import * as ir from "../../../core/ir/build.ts";
import type { Expression, Statement } from "../../../core/ir/nodes.ts";
import { flatArguments } from "../syntax/tags/output.ts";
import type * as tree from "../syntax/tree.ts";
import { lowerIf } from "./conditions.ts";
import { constantText, lowerOrMissing, lowerOrNone, lowerOutput, lowerValue, lowerValues } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { lowerCycle, lowerFor, lowerIfChanged, lowerRegroup, siteOf } from "./loops.ts";
import { OPERATIONS as op } from "./operations.ts";

/** The template whose code this is. It is not the context's where a parent or a partial runs. */
export const OWNER: Expression = /* @__PURE__ */ ir.linked(op.linkTemplate);

export function lowerBody(frame: Frame, body: tree.Body): Statement[] {
  const lower = (): Statement[] => body.flatMap((node) => lowerNode(frame, node));
  return body.every(({ type }) => type === "Text") ? lower() : [ir.deferred(lower)];
}

export function lowerNode(frame: Frame, node: tree.Node): Statement | Statement[] {
  const { context } = frame;
  switch (node.type) {
    case "Text":
      return ir.write(ir.literal(node.text));
    case "Comment":
    case "Load":
      return [];
    case "Output":
      return ir.write(lowerOutput(frame, node.value));
    case "If":
      return lowerIf(frame, node, (body) => lowerBody(frame, body));
    case "For":
      return lowerFor(frame, node, lowerBody);
    case "With":
      return frame.enter(node, assignedValues(frame, node.assignments), (inner) => lowerBody(inner, node.body));
    case "Block":
      return run(ir.call(op.blockPart, [context, OWNER, ir.literal(node.name.name)], node.name), node.name);
    case "Extends": {
      const { template } = node;
      const args = [context, OWNER, templateName(frame, template), ir.literal(template.operand.type === "String")];
      return run(
        ir.call(op.parentPart, [context, ir.awaited(ir.call(op.loadParent, args, template), template)], template),
        template,
      );
    }
    case "Include":
      return lowerInclude(frame, node);
    case "PartialDefinition":
      return node.isInline ? lowerPartial(frame, node.name, true) : [];
    case "Partial":
      return lowerPartial(frame, node.name, false);
    case "Cycle":
      return lowerCycle(frame, node);
    case "NamedCycle":
      return lowerCycle(frame, node.cycle);
    case "ResetCycle":
      return ir.evaluate(ir.call(op.resetCycle, [context, siteOf(node.cycle)]));
    case "IfChanged":
      return lowerIfChanged(frame, node, lowerBody);
    case "FirstOf":
      return lowerFirstOf(frame, node.values, node.target, node);
    case "Regroup":
      return lowerRegroup(frame, node);
    case "Mode": {
      const [mode, value] = [ir.literal(node.mode), node.value];
      const given = typeof value === "boolean" ? ir.literal(value) : lowerValue(frame, value);
      return frame.holding((before) => [
        ir.evaluate(ir.assign(before, ir.call(op.enterMode, [context, mode, given], node))),
        ...lowerBody(frame, node.body),
        ir.evaluate(ir.call(op.leaveMode, [context, mode, ir.local(before)])),
      ]);
    }
    case "Filter":
      return captured(frame, node.body, (text) => [
        frame.enter(node, [ir.call(op.markSafe, [ir.call(op.withoutMarks, [text])])], (inner) => [
          ir.write(ir.call(op.withMarksOf, [text, ir.call(op.str, [lowerValue(inner, node.value)], node)])),
        ]),
      ]);
    case "Spaceless":
      return captured(frame, node.body, (text) => [ir.write(ir.call(op.spaceless, [text]))]);
    case "Translate":
      return lowerTranslate(frame, node);
    case "BlockTranslate":
      return lowerBlockTranslate(frame, node);
    case "Cache":
      return lowerCache(frame, node);
    case "ValueTag": {
      const args = [context, ...node.constants.map(ir.data), ir.list(lowerValues(frame, node.args))];
      return deliver(frame, node, ir.call(op[node.operation], args, node), node.isEscaped ? "printed" : "raw");
    }
    case "LibraryTag":
      return lowerLibraryTag(frame, node);
    case "RawTag": {
      const render = ir.linked(op.linkRawTag, node.id, node.start, node.recording);
      return ir.write(ir.call(op.str, [ir.awaited(ir.apply(render, [context], node, true), node)], node));
    }
  }
}

function run(part: Expression, span: Span): Statement {
  return { kind: "run", part, span };
}

function assignedValues(frame: Frame, assignments: readonly tree.Assignment[]): Expression[] {
  return assignments.map(({ value }) => lowerValue(frame, value));
}

function captured(frame: Frame, body: tree.Body, use: (text: Expression) => readonly Statement[]): Statement {
  return frame.holding((into) => [
    { kind: "capture", into, statements: lowerBody(frame, body) },
    ...use(ir.local(into)),
  ]);
}

/** Stores a tag's result under its `as` name, or else writes it. */
function deliver(
  frame: Frame,
  node: Span & { readonly target: tree.Name | undefined },
  value: Expression,
  how: "raw" | "printed",
): Statement {
  if (node.target) return frame.assign(node.target.name, value);
  return ir.write(
    how === "raw" ? ir.call(op.str, [value], node) : ir.call(op.printPlain, [value, frame.context], node),
  );
}

function templateName(frame: Frame, node: tree.Expression): Expression {
  const text = constantText(node);
  return text === undefined ? lowerValue(frame, node) : ir.literal(text);
}

function lowerInclude(frame: Frame, { template, assignments, isIsolated }: tree.Include): Statement {
  const names = ir.data(assignments.map(({ target }) => target.name));
  const args = [
    ir.awaited(ir.apply(ir.linked(op.linkLoader), [templateName(frame, template)], template), template),
    names,
    ir.list(assignedValues(frame, assignments)),
    ir.literal(isIsolated),
  ];
  return run(ir.call(op.includedPart, [frame.context, ...args], template), template);
}

function lowerPartial(frame: Frame, name: tree.Name, isInline: boolean): Statement {
  return run(ir.call(op.partialPart, [frame.context, OWNER, ir.literal(name.name), ir.literal(isInline)], name), name);
}

function lowerFirstOf(
  frame: Frame,
  values: readonly tree.Expression[],
  target: tree.Name | undefined,
  span: Span,
): Statement {
  return frame.holding((first) => {
    const branches = values.map((value) => ({
      test: ir.call(op.isTruthy, [ir.assign(first, lowerOrNone(frame, value))], value),
      statements: [],
    }));
    const otherwise = [ir.evaluate(ir.assign(first, ir.literal("")))];
    const result = ir.call(op.printed, [ir.local(first), frame.context], span);
    const choose: Statement[] = values.length > 0 ? [{ kind: "if", branches, otherwise }] : otherwise;
    return [...choose, deliver(frame, { ...span, target }, result, "raw")];
  });
}

function optional(frame: Frame, node: tree.Expression | undefined): Expression {
  return node ? lowerValue(frame, node) : ir.literal(null);
}

function lowerTranslate(frame: Frame, node: tree.Translate): Statement {
  return frame.holding((context) => {
    const translated = (message: Expression): Expression =>
      node.isNoop ? message : ir.call(op.translate, [message, ir.local(context), frame.context], node);
    const text = ir.call(op.printedMessage, [lowerValue(frame, node.message, translated), frame.context], node);
    return [ir.evaluate(ir.assign(context, optional(frame, node.context))), deliver(frame, node, text, "raw")];
  });
}

function lowerBlockTranslate(frame: Frame, node: tree.BlockTranslate): Statement {
  const { singular, plural = null, count } = node;
  const names = [...new Set(node.placeholders.map(({ name }) => name))];
  const message = ir.data({ singular, plural, names, counter: count?.target.name ?? null });
  return frame.holding((held) => [
    ir.evaluate(ir.assign(held, optional(frame, node.context))),
    frame.enter(node, assignedValues(frame, node.assignments), (inner) => {
      const values = ir.list(names.map((name) => ir.awaited(inner.read(name, node), node)));
      const args = [inner.context, message, ir.local(held), optional(inner, count?.value), values];
      return [ir.evaluate(ir.assign(held, ir.call(op.translateBlock, args, node)))];
    }),
    deliver(frame, node, ir.local(held), "raw"),
  ]);
}

function lowerCache(frame: Frame, node: tree.Cache): Statement {
  const [fragment, text] = [frame.variable(), frame.variable()];
  const store = node.store ? lowerValue(frame, node.store) : ir.literal(undefined);
  const args = [
    lowerValue(frame, node.timeout),
    store,
    ir.literal(node.name),
    ir.list(node.varyOn.map((value) => lowerOrMissing(frame, value))),
  ];
  const cached = ir.awaited(ir.call(op.readFragment, [ir.local(fragment)], node), node);
  return ir.scope(
    [fragment, text],
    [
      ir.evaluate(ir.assign(fragment, ir.call(op.fragmentOf, [frame.context, ...args], node))),
      ir.when(ir.isUnset(ir.assign(text, cached)), [
        { kind: "capture", into: text, statements: lowerBody(frame, node.body) },
        ir.evaluate(ir.call(op.writeFragment, [ir.local(fragment), ir.local(text)], node)),
      ]),
      ir.write(ir.local(text)),
    ],
  );
}

function lowerLibraryTag(frame: Frame, node: tree.LibraryTag): Statement {
  const [values, keywords] = flatArguments(node);
  return frame.holding((args) => {
    const finish = (content: Expression): Statement[] => {
      const callee = ir.linked(op.linkTag, node.id, keywords);
      const result = ir.awaited(ir.apply(callee, [frame.context, ir.local(args), content], node, true), node);
      return [node.isInclusion ? run(result, node) : deliver(frame, node, result, "printed")];
    };
    const rest = node.body ? [captured(frame, node.body, finish)] : finish(ir.literal(undefined));
    return [ir.evaluate(ir.assign(args, ir.list(lowerValues(frame, values)))), ...rest];
  });
}
