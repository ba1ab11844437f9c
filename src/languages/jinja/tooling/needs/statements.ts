import {
  callAll,
  type Meaning,
  type Meanings,
  memberOf,
  moduleOf,
  type Names,
  use,
} from "../../../../tooling/needs/meanings.ts";
import type { Needs } from "../../../../tooling/needs/needs.ts";
import { Rendering, type Walker } from "../../../../tooling/needs/rendering.ts";
import type { Shape } from "../../../../tooling/needs/shape.ts";
import type { Document } from "../../../../tooling/project.ts";
import { Slots } from "../../../../tooling/slots.ts";
import { exportedMacros, type JinjaBlock } from "../../bind/bind.ts";
import { isDeclaration } from "../../bind/declarations.ts";
import { dependencyOf } from "../../bind/dependencies.ts";
import { GIVEN } from "../../components/runtime/signature.ts";
import { walk } from "../../syntax/children.ts";
import type * as Tree from "../../syntax/tree.ts";
import { type Linking, State } from "../flow.ts";
import type { BoundJinja, JinjaDocument } from "../project.ts";
import { JinjaExpressions } from "./expressions.ts";

type Level = State<Meaning>;

export function followJinja(needs: Needs, document: Document): void {
  const top = render(needs, document, needs.context, undefined, true);
  const { template } = document as JinjaDocument;
  if (!top || !template || needs.options.block !== undefined) return;
  // A library of macros needs what they need, though it calls none of them.
  for (const [name, macro] of exportedMacros(template.symbols)) {
    if (macro) needs.tracker.maybe(() => callAll(top.get(name).meanings));
  }
}

function render(needs: Needs, document: Document, source: Shape, outer?: Names, isEntry = false): Level | undefined {
  needs.templates.add(document);
  const { template } = document as JinjaDocument;
  if (!template) return undefined;
  const top = new State(template.symbols.root, outer);
  const rendering = new Rendering({ needs, source, top, isEntry, walkerOf: (...args) => new JinjaWalker(...args) });
  top.set("self", [{ member: (name) => rendering.block(name, top) }]);
  // The file of a component has values of its own for what a render leaves out.
  const { params } = template.tree;
  const optional = params ? [...GIVEN, ...params.flatMap(({ name, isRequired }) => (isRequired ? [] : name))] : [];
  for (const name of optional.filter((each) => !outer?.find(each))) {
    const mayBeData = source !== needs.globals && name !== "attrs";
    top.set(name, mayBeData ? needs.tracker.doubtful(needs.tracker.variable(source, name)) : []);
  }
  return rendering.run(document);
}

class JinjaWalker extends JinjaExpressions implements Walker<Level> {
  get #template(): BoundJinja {
    return this.document.template as BoundJinja;
  }

  runTop(declarationsOnly: boolean): void {
    const { tree, symbols } = this.#template;
    const state = this.rendering.top.sharedWith(symbols.root);
    const isChild = symbols.dependencies.some(({ kind }) => kind === "extends");
    for (const node of declarationsOnly ? tree.body.filter(isDeclaration) : effectiveBody(tree.body)) {
      // What a child would print is never worked out.
      this.tracker.maybeIf(isChild && !isDeclaration(node), () => this.statement(node, state));
    }
  }

  runBlock(name: string, outer: Level, inherited: Meanings): void {
    const { span: node, scope } = this.#template.symbols.blocks.get(name) as JinjaBlock;
    const state = outer.enter(scope);
    state.own.delete("self");
    state.set("super", inherited);
    this.run(node.body, state);
  }

  protected override statement(node: Tree.Statement, state: Level): void {
    this.tracker.step();
    if (node.type === "Output") use(this.evaluate(node.value, state));
    else if (node.type === "If") this.#if(node, state);
    else if (node.type === "CallBlock") this.#callBlock(node, state);
    else super.statement(node, state);
  }

  #if({ branches, otherwise }: Tree.If, state: Level): void {
    const { tracker } = this;
    const run = (body: Tree.Body): Level => this.run(body, new State(state.scope, state));
    tracker.scoped(() => {
      const ends = branches.map(({ test, body }) => {
        tracker.assume(() => this.evaluate(test, state));
        return run(body);
      });
      tracker.merge(state, [...ends, run(otherwise)]);
    });
  }

  protected override loop(node: Tree.For, state: Level): Level {
    const { tracker } = this;
    const items = this.itemsOf(this.evaluate(node.iterable, state));
    const around = state.inside(node);
    const withItem = (part: Tree.Node): Level => {
      const inner = around.inside(part);
      this.assign(node.target, items, inner);
      return inner;
    };
    const { test } = node;
    const body = tracker.maybeIf(skipsItems(node), () => {
      if (test) tracker.assume(() => this.evaluate(test, withItem(test)));
      return this.run(node.body, withItem(node.target));
    });
    if (node.otherwise.length > 0) tracker.maybe(() => this.run(node.otherwise, around.inside(node)));
    return body;
  }

  /** The body is certain to run only if the macro is known to call it. */
  #callBlock(node: Tree.CallBlock, state: Level): void {
    const caller = [this.rendering.needs.macro(node, [], () => this.runMacro(node, state))];
    this.call(node.call, state, caller);
    this.tracker.maybe(() => callAll(caller));
  }

  /** A component sees its arguments and the globals. The content runs whether or not it is shown. */
  protected override component(node: Tree.Component, state: Level): void {
    const { needs } = this.rendering;
    const args = new Map(node.args.map(({ name, value }) => [name, this.evaluate(value, state)]));
    this.run(node.body, state.inside(node));
    const undeclared = new Map(args);
    needs.followEach(needs.targetsOf(dependencyOf(node), this.document), (target) => {
      const given = new Slots<Meaning>();
      for (const { name } of (target as JinjaDocument).template?.tree.params ?? []) {
        given.set(name, args.get(name) ?? []);
        undeclared.delete(name);
      }
      return render(needs, target, needs.globals, given);
    });
    for (const meanings of undeclared.values()) use(meanings);
  }

  protected link(node: Linking, state: Level): void {
    const { rendering } = this;
    if (node.type === "Macro") state.set(node.name, [this.#macro(node, state)]);
    else if (node.type === "Block") rendering.place(node.name, node.scoped ? state : rendering.top);
    else if (node.type !== "Extends") this.#embed(node, state);
    else rendering.extend(this.#targets(node, state), this.#template.symbols.extendsConditionally);
  }

  #macro(node: Tree.Macro, state: Level): Meaning {
    const params = node.params.map(({ name }) => name);
    return this.rendering.needs.macro(node, params, (args) => this.runMacro(node, state, args));
  }

  #embed(node: Tree.Include | Tree.Import | Tree.FromImport, state: Level): void {
    const { needs } = this.rendering;
    const [source, outer] = node.withContext ? [this.rendering.source, state] : [needs.globals, undefined];
    const targets = this.#targets(node, state);
    const whole = [moduleOf(needs.followEach(targets, (target) => render(needs, target, source, outer)))];
    const module = targets.length > 1 ? this.tracker.doubtful(whole) : whole;
    if (node.type === "Import") state.set(node.alias, module);
    if (node.type === "FromImport") for (const { name, alias } of node.names) state.set(alias, memberOf(module, name));
  }

  #targets(node: Extract<Linking, { template: unknown }>, state: Level): (Document | undefined)[] {
    const dependency = dependencyOf(node);
    const meanings = this.evaluate(node.template, state);
    this.tracker.maybeIf(dependency.isOptional || node.template.type === "List", () => use(meanings));
    return this.rendering.needs.targetsOf(dependency, this.document, node.template.type === "Name" ? meanings : []);
  }
}

function skipsItems({ body }: Tree.For): boolean {
  let skips = false;
  walk(body, ({ type }) => {
    skips ||= type === "Break" || type === "Continue";
    return type !== "For" && type !== "Output";
  });
  return skips;
}

/** After its `extends`, the top level of a child prints nothing and places no blocks. */
function effectiveBody(body: Tree.Body): Tree.Body {
  const start = body.findIndex(({ type }) => type === "Extends");
  return start < 0 ? body : body.filter(({ type }, index) => index < start || (type !== "Output" && type !== "Block"));
}
