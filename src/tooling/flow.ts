import { childrenOf, filterNodes } from "../languages/jinja/syntax/children.ts";
import type * as Tree from "../languages/jinja/syntax/tree.ts";

/**
 * Goes through a template in the order in which it runs, and follows what each name may stand for. Compiling needs to
 * know only where a name lives; `check` and `vars` each have their own idea of a `Meaning`.
 */

export interface Slot<Meaning> {
  /** Empty where nothing is known. */
  readonly meanings: readonly Meaning[];
  /** On every road here the template has set the name, so it cannot come from the context. */
  readonly isSet: boolean;
}

/** Bounds the work where many branches give one name different meanings. */
const MAX_MEANINGS = 64;

export function union<Meaning>(lists: readonly (readonly Meaning[])[]): Meaning[] {
  return [...new Set(lists.flat())].slice(0, MAX_MEANINGS);
}

export class Scope<Meaning> {
  readonly own = new Map<string, Slot<Meaning>>();
  readonly #outer: Scope<Meaning> | undefined;

  constructor(outer?: Scope<Meaning>) {
    this.#outer = outer;
  }

  get(name: string): Slot<Meaning> {
    return this.own.get(name) ?? this.#outer?.get(name) ?? { meanings: [], isSet: false };
  }

  set(name: string, meanings: readonly Meaning[] = []): void {
    this.own.set(name, { meanings, isSet: true });
  }

  /** Takes over what the branches of an `if` have set. */
  merge(branches: readonly Scope<Meaning>[]): void {
    const changes = new Map<string, Slot<Meaning>[]>();
    for (const [name, slot] of branches.flatMap(({ own }) => [...own])) {
      const slots = changes.get(name) ?? [];
      changes.set(name, slots);
      slots.push(slot);
    }
    for (const [name, slots] of changes) {
      if (slots.length < branches.length) slots.push(this.get(name));
      const meanings = union(slots.map((slot) => slot.meanings));
      this.own.set(name, { meanings, isSet: slots.every(({ isSet }) => isSet) });
    }
  }
}

/** The statements that reach beyond their own place. */
export type Linking = Tree.Macro | Tree.Block | Tree.Extends | Tree.Include | Tree.Import | Tree.FromImport;

export abstract class Flow<Meaning> {
  protected abstract link(node: Linking, scope: Scope<Meaning>): void;

  /** What each item of a collection may be, or with `position` that part of a tuple. */
  protected itemsOf(_collection: readonly Meaning[], _position?: number): readonly Meaning[] {
    return [];
  }

  run(body: Tree.Body, scope: Scope<Meaning>): Scope<Meaning> {
    for (const node of body) this.statement(node, scope);
    return scope;
  }

  protected statement(node: Tree.Statement, scope: Scope<Meaning>): void {
    switch (node.type) {
      case "If":
        for (const { test } of node.branches) this.evaluate(test, scope);
        scope.merge(
          [...node.branches.map(({ body }) => body), node.otherwise].map((body) => this.run(body, new Scope(scope))),
        );
        break;
      case "For":
        this.loop(node, scope);
        break;
      case "Assign":
        this.assign(node.target, this.evaluate(node.value, scope), scope);
        break;
      case "AssignBlock":
      case "FilterBlock":
        this.#evaluateAll(filterNodes(node.filters), this.run(node.body, new Scope(scope)));
        if (node.type === "AssignBlock") this.assign(node.target, [], scope);
        break;
      case "With": {
        const inner = new Scope(scope);
        for (const { target, value } of node.bindings) this.assign(target, this.evaluate(value, scope), inner);
        this.run(node.body, inner);
        break;
      }
      case "Autoescape":
        this.evaluate(node.enabled, scope);
        this.run(node.body, new Scope(scope));
        break;
      case "CallBlock":
        this.evaluate(node.call, scope);
        this.runMacro(node, scope);
        break;
      case "Output":
      case "Do":
        this.evaluate(node.value, scope);
        break;
      case "Text":
      case "Break":
      case "Continue":
        break;
      default:
        this.link(node, scope);
    }
  }

  /** Gives the scope in which the body has run. */
  protected loop(node: Tree.For, scope: Scope<Meaning>): Scope<Meaning> {
    const header = new Scope(scope);
    this.assign(node.target, this.itemsOf(this.evaluate(node.iterable, scope)), header);
    if (node.test) this.evaluate(node.test, header);
    header.set("loop");
    const body = this.run(node.body, new Scope(header));
    this.run(node.otherwise, new Scope(scope));
    return body;
  }

  protected runMacro(
    { params, body }: Tree.Macro | Tree.CallBlock,
    outer: Scope<Meaning>,
    given?: ReadonlyMap<string, readonly Meaning[]>,
  ): void {
    const scope = new Scope(outer);
    for (const name of ["caller", "varargs", "kwargs", ...params.map((param) => param.name)]) scope.set(name);
    for (const { name, default: fallback } of params) {
      scope.set(name, given?.get(name) ?? (fallback ? this.evaluate(fallback, scope) : []));
    }
    this.run(body, scope);
  }

  protected assign(target: Tree.Target, meanings: readonly Meaning[], scope: Scope<Meaning>): void {
    if (target.type === "NameTarget") scope.set(target.name, meanings);
    else if (target.type === "NamespaceTarget") this.evaluate(target.namespace, scope);
    else
      for (const [position, item] of target.items.entries()) this.assign(item, this.itemsOf(meanings, position), scope);
  }

  protected evaluate(node: Tree.Expression, scope: Scope<Meaning>): readonly Meaning[] {
    if (node.type === "Name") return scope.get(node.name).meanings;
    if (node.type === "Arrow") this.runArrow(node, scope);
    else if (node.type === "Comprehension") this.#comprehension(node, new Scope(scope));
    else this.#evaluateAll(childrenOf(node), scope);
    return [];
  }

  protected runArrow({ params, body }: Tree.ArrowFunction, outer: Scope<Meaning>, first?: readonly Meaning[]): void {
    const scope = new Scope(outer);
    for (const [index, { name }] of params.entries()) scope.set(name, index === 0 ? first : []);
    this.evaluate(body, scope);
  }

  #comprehension({ key, value, clauses }: Tree.Comprehension, scope: Scope<Meaning>): void {
    for (const { target, iterable, conditions } of clauses) {
      this.assign(target, this.itemsOf(this.evaluate(iterable, scope)), scope);
      this.#evaluateAll(conditions, scope);
    }
    this.#evaluateAll(key ? [key, value] : [value], scope);
  }

  #evaluateAll(expressions: readonly Tree.Node[], scope: Scope<Meaning>): void {
    for (const node of expressions) this.evaluate(node as Tree.Expression, scope);
  }
}
