import { type Slot, Slots } from "../../../tooling/slots.ts";
import type { Scope } from "../bind/scope.ts";
import { childrenOf, filterNodes } from "../syntax/children.ts";
import type * as Tree from "../syntax/tree.ts";

/**
 * Goes through a template in the order in which it runs, and follows what each name may stand for. The symbol table
 * says where the scopes are and what each binds; `check` and `vars` each have their own idea of a `Meaning`.
 */

/** What the names stand for at one place in a scope. */
export class State<Meaning> extends Slots<Meaning> {
  readonly scope: Scope;

  constructor(scope: Scope, outer?: Slots<Meaning>, own?: Map<string, Slot<Meaning>>) {
    super(outer, own);
    this.scope = scope;
  }

  /** The state on entry to a scope, whose own names hide those further out. */
  enter(scope: Scope): State<Meaning> {
    const inner = new State(scope, this);
    for (const { name, kind, initial } of scope.bindings.values()) if (kind !== "context" && !initial) inner.set(name);
    return inner;
  }

  /** The state in the scope that this node opens here. */
  inside(node: object): State<Meaning> {
    return this.enter(this.scope.child(node));
  }

  /** The same names, as the top level of another template sees and changes them. */
  sharedWith(root: Scope): State<Meaning> {
    return new State(root, this.outer, this.own);
  }
}

/** The statements that reach beyond their own place. */
export type Linking = Tree.Macro | Tree.Block | Tree.Extends | Tree.Include | Tree.Import | Tree.FromImport;

export abstract class Flow<Meaning> {
  protected abstract link(node: Linking, state: State<Meaning>): void;

  /** What each item of a collection may be, or with `position` that part of a tuple. */
  protected itemsOf(_collection: readonly Meaning[], _position?: number): readonly Meaning[] {
    return [];
  }

  run(body: Tree.Body, state: State<Meaning>): State<Meaning> {
    for (const node of body) this.statement(node, state);
    return state;
  }

  protected statement(node: Tree.Statement, state: State<Meaning>): void {
    switch (node.type) {
      case "If":
        for (const { test } of node.branches) this.evaluate(test, state);
        state.merge(
          [...node.branches.map(({ body }) => body), node.otherwise].map((body) =>
            this.run(body, new State(state.scope, state)),
          ),
        );
        break;
      case "For":
        this.loop(node, state);
        break;
      case "Assign":
        this.assign(node.target, this.evaluate(node.value, state), state);
        break;
      case "AssignBlock":
      case "FilterBlock":
        this.#evaluateAll(filterNodes(node.filters), this.run(node.body, state.inside(node)));
        if (node.type === "AssignBlock") this.assign(node.target, [], state);
        break;
      case "With": {
        const inner = state.inside(node);
        for (const { target, value } of node.bindings) this.assign(target, this.evaluate(value, state), inner);
        this.run(node.body, inner);
        break;
      }
      case "Autoescape":
        this.#evaluateAll([node.enabled], this.run(node.body, state.inside(node)));
        break;
      case "CallBlock":
        this.evaluate(node.call, state);
        this.runMacro(node, state);
        break;
      case "Component":
        this.component(node, state);
        break;
      case "Output":
      case "Do":
        this.evaluate(node.value, state);
        break;
      case "Text":
      case "Break":
      case "Continue":
        break;
      default:
        this.link(node, state);
    }
  }

  /** Gives the state in which the body has run. */
  protected loop(node: Tree.For, state: State<Meaning>): State<Meaning> {
    const items = this.itemsOf(this.evaluate(node.iterable, state));
    const around = state.inside(node);
    const withItem = (part: Tree.Node): State<Meaning> => {
      const inner = around.inside(part);
      this.assign(node.target, items, inner);
      return inner;
    };
    if (node.test) this.evaluate(node.test, withItem(node.test));
    const body = this.run(node.body, withItem(node.target));
    if (node.otherwise.length > 0) this.run(node.otherwise, around.inside(node));
    return body;
  }

  protected component(node: Tree.Component, state: State<Meaning>): void {
    for (const { value } of node.args) this.evaluate(value, state);
    this.run(node.body, state.inside(node));
  }

  protected runMacro(
    node: Tree.Macro | Tree.CallBlock,
    outer: State<Meaning>,
    given?: ReadonlyMap<string, readonly Meaning[]>,
  ): void {
    const state = outer.inside(node);
    for (const { name, default: fallback } of node.params) {
      state.set(name, given?.get(name) ?? (fallback ? this.evaluate(fallback, state) : []));
    }
    this.run(node.body, state);
  }

  protected assign(target: Tree.Target, meanings: readonly Meaning[], state: State<Meaning>): void {
    if (target.type === "NameTarget") state.set(target.name, meanings);
    else if (target.type === "NamespaceTarget") this.evaluate(target.namespace, state);
    else
      for (const [position, item] of target.items.entries()) this.assign(item, this.itemsOf(meanings, position), state);
  }

  protected evaluate(node: Tree.Expression, state: State<Meaning>): readonly Meaning[] {
    if (node.type === "Name") return state.get(node.name).meanings;
    if (node.type === "Arrow") this.runArrow(node, state);
    else if (node.type === "Comprehension") this.#comprehension(node, state);
    else this.#evaluateAll(childrenOf(node), state);
    return [];
  }

  protected runArrow(node: Tree.ArrowFunction, outer: State<Meaning>, first?: readonly Meaning[]): void {
    const state = outer.inside(node);
    if (node.params[0]) state.set(node.params[0].name, first);
    this.evaluate(node.body, state);
  }

  #comprehension(node: Tree.Comprehension, outer: State<Meaning>): void {
    const { key, value, clauses } = node;
    const state = outer.inside(node);
    for (const [index, { target, iterable, conditions }] of clauses.entries()) {
      this.assign(target, this.itemsOf(this.evaluate(iterable, index === 0 ? outer : state)), state);
      this.#evaluateAll(conditions, state);
    }
    this.#evaluateAll(key ? [key, value] : [value], state);
  }

  #evaluateAll(expressions: readonly Tree.Node[], state: State<Meaning>): void {
    for (const node of expressions) this.evaluate(node as Tree.Expression, state);
  }
}
