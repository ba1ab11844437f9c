import {
  apply,
  assign,
  awaited,
  CONTEXT,
  evaluate,
  isUnset,
  list,
  literal,
  local,
  not,
  scope,
  when,
  write,
} from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import { skipSpaceBack } from "../../../python/whitespace.ts";
import type { JinjaSymbols } from "../bind/bind.ts";
import { contains } from "../bind/mentions.ts";
import { lowerOutput } from "../lower/escaping.ts";
import { Frame, type LoweringOptions } from "../lower/frame.ts";
import { lower, startLowering } from "../lower/lower.ts";
import { deeper } from "../lower/metering.ts";
import { operation as jinjaOperation } from "../lower/operations.ts";
import { unlessExtended } from "../lower/statements.ts";
import { nodesOf } from "../syntax/children.ts";
import { literalText } from "../syntax/constants.ts";
import type { Component, ComponentParameter, Expression, Node, Output, Root, Statement, Text } from "../syntax/tree.ts";
import { type Edge, edgeOf, startOfText } from "./edges.ts";
import { link, operation } from "./operations.ts";
import { type ComponentOutline, GIVEN, type Signature } from "./runtime/signature.ts";
import { handsOver, hasEffects, soleOutputOfContent } from "./streaming.ts";

export function lowerWithComponents(tree: Root, symbols: JinjaSymbols, options: LoweringOptions): ir.Unit {
  if (tree.params) return new ComponentFile(tree, tree.params, symbols, options).lower();
  return lower(tree, symbols, { ...options, overrides: { statement: lowerIfUse, expression: () => undefined } });
}

function lowerIfUse(frame: Frame, node: Statement): ir.Statement | undefined {
  return node.type === "Component" ? unlessExtended(frame, frame.scope.writesPage, lowerUse, node) : undefined;
}

function lowerUse(frame: Frame, node: Component): ir.Statement {
  const { name, args, body, nameSpan } = node;
  const names = args.map((argument) => argument.name);
  const texts = args.map(({ value }) => literalText(value) ?? null);
  const use = link("linkComponent", name, names, texts, hasEffects(body));
  const values = list(args.map(({ value }) => frame.expression(value)));
  const part = apply(use, [CONTEXT, values, lowerContent(frame, node)], nameSpan, true);
  return { kind: "run", part: awaited(part, nameSpan), span: nameSpan };
}

function lowerContent(outer: Frame, node: Component): ir.Expression {
  if (node.body.length === 0) return literal(undefined);
  const frame = outer.inner(node);
  const params = [frame.scope.bindings.get("_slot") as ir.Variable];
  const body = frame.close(deeper(frame, frame.deferredBody(node.body), node), [], new Set(params));
  return { kind: "lambda", params, body, result: undefined, streams: true };
}

/** Lowers the file of a component. That can still be rendered, included and imported as any other template. */
class ComponentFile {
  readonly #tree: Root;
  readonly #params: readonly ComponentParameter[];
  readonly #names: readonly string[];
  readonly #symbols: JinjaSymbols;
  readonly #options: LoweringOptions;
  readonly #first: Edge;
  readonly #last: Edge;
  readonly #written: ReadonlySet<Expression>;
  readonly #streamed: Output | undefined;

  constructor(tree: Root, params: readonly ComponentParameter[], symbols: JinjaSymbols, options: LoweringOptions) {
    this.#tree = tree;
    this.#params = params;
    this.#names = [...GIVEN, ...params.map(({ name }) => name)];
    this.#symbols = symbols;
    this.#options = options;
    this.#first = edgeOf(tree.body, "first");
    this.#last = edgeOf(tree.body, "last");
    this.#written = new Set(nodesOf(tree).flatMap(textsSetBy));
    this.#streamed = options.finalizes ? undefined : soleOutputOfContent(tree);
  }

  lower(): ir.Unit {
    const unit = lower(this.#tree, this.#symbols, { ...this.#options, overrides: this });
    const outline: ComponentOutline = { ...unit.outline, component: this.#signature() };
    const root = { ...unit.root, scope: scope([], [...this.#defaults(), unit.root.scope]) };
    return { ...unit, outline, root };
  }

  statement(frame: Frame, node: Statement): ir.Statement | undefined {
    if (node === this.#streamed) return lowerStreamed(frame, node);
    const isEdge = node.type === "Text" && (this.#first.texts.has(node) || this.#last.texts.has(node));
    return isEdge && frame.extended === "no" ? this.#lowerEdge(node) : lowerIfUse(frame, node);
  }

  expression(frame: Frame, node: Expression): ir.Expression | undefined {
    const isWritten = this.#written.has(node) && frame.scope.find("attrs")?.kind === "context";
    return isWritten ? link("linkWritten", literalText(node) as string) : undefined;
  }

  lookUp({ scope }: Frame, name: string): ir.Expression | undefined {
    const slot = scope.kind === "root" ? this.#names.indexOf(name) : -1;
    return slot < 0 ? undefined : operation("readArgument", [CONTEXT, literal(slot), literal(name)]);
  }

  #signature(): Signature {
    const { contextNames } = this.#symbols;
    return {
      names: this.#names,
      required: this.#params.filter(({ isRequired }) => isRequired).map(({ name }) => name),
      readsAttrs: contextNames.has("attrs") || contains(this.#tree.body, handsOver),
      streamsContent: this.#streamed !== undefined,
      needsTrimming: !(this.#first.isKnown && this.#last.isKnown),
    };
  }

  /** These run before the top level looks up its names. */
  #defaults(): ir.Statement[] {
    const frame = new Frame(startLowering(this.#symbols, this.#options), this.#symbols.root);
    const supply = (slot: number, name: string, value: ir.Expression): ir.Statement => {
      const place = [CONTEXT, literal(slot), literal(name)];
      return when(operation("lacksArgument", place), [evaluate(operation("supplyArgument", [...place, value]))]);
    };
    const given = [operation("emptyContent", []), operation("emptyAttrs", [])].flatMap((value, slot) => {
      const name = GIVEN[slot] as string;
      return this.#symbols.contextNames.has(name) ? supply(slot, name, value) : [];
    });
    const defaults = this.#params.flatMap(({ name, default: value, isRequired }, index) => {
      const fallback = value ? frame.expression(value) : jinjaOperation("missingParameter", [literal(name)]);
      return isRequired ? [] : supply(GIVEN.length + index, name, fallback);
    });
    return given.length > 0 ? [unlessUsed(given), ...defaults] : defaults;
  }

  #lowerEdge(node: Text): ir.Statement {
    const { text } = node;
    const start = this.#first.texts.has(node) ? startOfText(node) : 0;
    const end = this.#last.texts.has(node) ? skipSpaceBack(text, text.length, start) : text.length;
    const space = (part: string): ir.Statement[] => (part ? [unlessUsed([write(literal(part))])] : []);
    return scope(
      [],
      [...space(text.slice(0, start)), write(literal(text.slice(start, end))), ...space(text.slice(end))],
    );
  }
}

function unlessUsed(statements: readonly ir.Statement[]): ir.Statement {
  return when(not(operation("isComponentUse", [CONTEXT])), statements);
}

/** The texts that a call such as `attrs.render(role="note")` sets. */
function textsSetBy(node: Node): Expression[] {
  if (node.type !== "Call" || node.callee.type !== "Attribute") return [];
  const { object, name } = node.callee;
  if (object.type !== "Name" || object.name !== "attrs" || !/^(render|set|setdefault)$/.test(name)) return [];
  return node.args.keywords.map(({ value }) => value).filter((value) => literalText(value) !== undefined);
}

function lowerStreamed(frame: Frame, node: Output): ir.Statement {
  const part = frame.temporary();
  const test = assign(part, operation("pendingContent", [CONTEXT, frame.expression(node.value)]));
  const statements: ir.Statement[] = [{ kind: "run", part: local(part), span: node }];
  return {
    kind: "if",
    branches: [{ test: not(isUnset(test)), statements }],
    otherwise: [write(lowerOutput(frame, node.value))],
  };
}
