import type { Bound } from "../../../core/engine/language.ts";
import {
  callAll,
  groupsOf,
  itemsOf,
  listOf,
  type Meanings,
  memberAt,
  memberOf,
  type Names,
  pairsOf,
  use,
  valuesOf,
} from "../../../tooling/needs/meanings.ts";
import type { Needs } from "../../../tooling/needs/needs.ts";
import { Rendering, type Walker } from "../../../tooling/needs/rendering.ts";
import type { Shape } from "../../../tooling/needs/shape.ts";
import type { Tracker } from "../../../tooling/needs/tracker.ts";
import type { Document } from "../../../tooling/project.ts";
import { Slots } from "../../../tooling/slots.ts";
import type { DjangoSymbols } from "../bind/bind.ts";
import { CONSTANTS } from "../bind/special-names.ts";
import { splitPartial } from "../runtime/names.ts";
import type * as Tree from "../syntax/tree.ts";

/** The filters that are written for a value that may be missing. */
const DEFAULTS = new Set(["default", "default_if_none"]);

export function followDjango(needs: Needs, document: Document): void {
  renderingOf(needs, needs.context, undefined, true).run(document);
}

function renderingOf(needs: Needs, source: Shape, outer: Names | undefined, isEntry = false): Rendering {
  const walkerOf = (rendering: Rendering, document: Document): DjangoWalker => new DjangoWalker(rendering, document);
  return new Rendering({ needs, source, top: new Slots(outer), isEntry, walkerOf });
}

class DjangoWalker implements Walker<Names> {
  readonly #rendering: Rendering;
  readonly #document: Document;
  readonly #template: Bound<Tree.Root, DjangoSymbols>;
  readonly #tracker: Tracker;

  constructor(rendering: Rendering, document: Document) {
    this.#rendering = rendering;
    this.#document = document;
    this.#template = document.template as Bound<Tree.Root, DjangoSymbols>;
    this.#tracker = rendering.needs.tracker;
  }

  runTop(declarationsOnly: boolean): void {
    const { body } = this.#template.tree;
    this.#run(declarationsOnly ? body.filter(({ type }) => type === "Extends") : body, this.#rendering.top);
  }

  runBlock(name: string, outer: Names, inherited: Meanings): void {
    const names = new Slots(outer);
    const runInherited = (): Meanings => {
      callAll(inherited);
      return [];
    };
    names.set("block", [{ member: (member) => (member === "super" ? runInherited() : []) }]);
    this.#run((this.#definition("Block", name) ?? this.#definition("PartialDefinition", name))?.body ?? [], names);
  }

  #definition(type: "Block" | "PartialDefinition", name: string): Tree.Block | Tree.PartialDefinition | undefined {
    const found = this.#template.symbols.procedures.findLast(([node]) => node.type === type && node.name.name === name);
    return found?.[0] as Tree.Block | Tree.PartialDefinition | undefined;
  }

  #runPartial(name: string, names: Names): void {
    const partial = this.#definition("PartialDefinition", name);
    if (partial) this.#rendering.needs.within(partial, () => this.#run(partial.body, names));
  }

  #run(body: Tree.Body, names: Names): Names {
    for (const node of body) {
      this.#tracker.step();
      this.#statement(node, names);
      if ("target" in node && node.target && node.type !== "Regroup") names.set(node.target.name);
    }
    return names;
  }

  #statement(node: Tree.Node, names: Names): unknown {
    const [tracker, rendering] = [this.#tracker, this.#rendering];
    const useAll = (...values: (Tree.Expression | undefined)[]): void => {
      for (const value of values) if (value) use(this.#evaluate(value, names));
    };
    switch (node.type) {
      case "Output":
        return useAll(node.value);
      case "If":
        return tracker.scoped(() => {
          const ends = node.branches.map(({ test, body }) => {
            tracker.assume(() => this.#condition(test, names));
            return this.#run(body, new Slots(names));
          });
          tracker.merge(names, [...ends, this.#run(node.otherwise, new Slots(names))]);
        });
      case "For":
        return this.#loop(node, names);
      case "With":
        return this.#run(node.body, this.#with(node.assignments, names, names));
      case "Block":
        return rendering.place(node.name.name, names);
      case "Extends":
        return rendering.extend(this.#targets(node.template, names), false);
      case "Include":
        return this.#include(node, names);
      case "PartialDefinition":
      case "Partial":
        return (node.type === "Partial" || node.isInline) && this.#runPartial(node.name.name, names);
      case "Cycle":
        useAll(node.values[0]);
        return tracker.maybe(() => useAll(...node.values));
      case "IfChanged":
        useAll(...node.values);
        return tracker.maybe(() => [node.body, node.otherwise].map((body) => this.#run(body, names)));
      case "FirstOf":
        return tracker.scoped(() => node.values.map((value) => tracker.assume(() => this.#evaluate(value, names))));
      case "Regroup": {
        const items = itemsOf(use(this.#evaluate(node.source, names), "loop"));
        names.set(node.target.name, items);
        useAll(node.key);
        return names.set(node.target.name, groupsOf(items));
      }
      case "Mode":
        if (typeof node.value === "object") useAll(node.value);
        return this.#run(node.body, names);
      case "Filter":
        for (const { argument } of node.value.filters) if (argument) use(this.#operand(argument, names));
        return this.#run(node.body, names);
      case "Spaceless":
        return this.#run(node.body, names);
      case "Translate":
        return useAll(node.message, node.context);
      case "BlockTranslate": {
        useAll(node.context, node.count?.value);
        const inner = this.#with(node.assignments, names, names);
        if (node.count) inner.set(node.count.target.name);
        return node.placeholders.map((name) => use(this.#lookUp(name, inner)));
      }
      case "Cache":
        useAll(node.timeout, node.store, ...node.varyOn);
        return this.#run(node.body, names);
      case "ValueTag":
        return useAll(...node.args);
      case "LibraryTag":
        useAll(...node.positional, ...node.keywords.map(({ value }) => value));
        return this.#run(node.body ?? [], names);
      case "RawTag":
        // The tag may set any name, and run any part or none.
        return tracker.maybe(() => [useAll(...node.expressions), node.bodies.map((body) => this.#run(body, names))]);
      case "Text":
      case "Comment":
      case "Load":
      case "NamedCycle":
      case "ResetCycle":
        return;
      default:
        return node satisfies never;
    }
  }

  #with(assignments: readonly Tree.Assignment[], names: Names, outer: Names | undefined): Names {
    const inner = new Slots(outer);
    for (const { target, value } of assignments) inner.set(target.name, this.#evaluate(value, names));
    return inner;
  }

  #loop({ targets, source, body, otherwise }: Tree.For, outer: Names): void {
    const items = itemsOf(use(this.#evaluate(source, outer, targets.length), "loop"));
    const names = new Slots(outer);
    names.set("forloop");
    for (const [position, { name }] of targets.entries()) {
      names.set(name, targets.length === 1 ? items : itemsOf(items, position));
    }
    this.#run(body, names);
    this.#tracker.maybe(() => this.#run(otherwise, new Slots(outer)));
  }

  #include({ template, assignments, isIsolated }: Tree.Include, names: Names): void {
    const { needs, source } = this.#rendering;
    const inner = this.#with(assignments, names, isIsolated ? undefined : names);
    const [, partial] = splitPartial(template.operand.type === "String" ? template.operand.value : "");
    needs.followEach(this.#targets(template, names), (target) => {
      const rendering = renderingOf(needs, isIsolated ? needs.globals : source, inner);
      needs.templates.add(target);
      if (partial === "") rendering.run(target);
      else if (target.template) new DjangoWalker(rendering, target).#runPartial(partial, rendering.top);
    });
  }

  #targets(wanted: Tree.Expression, names: Names): (Document | undefined)[] {
    const meanings = use(this.#evaluate(wanted, names));
    const dependency = this.#template.symbols.dependencies.find(({ span }) => span.start === wanted.start);
    const isVariable = wanted.operand.type === "Variable" && wanted.filters.length === 0;
    return dependency ? this.#rendering.needs.targetsOf(dependency, this.#document, isVariable ? meanings : []) : [];
  }

  #condition(node: Tree.Condition, names: Names): Meanings {
    if (node.type === "Expression") return this.#evaluate(node, names);
    const parts = node.type === "Not" ? [node.operand] : [node.left, node.right];
    const isLogical = node.type === "Not" || node.operator === "and" || node.operator === "or";
    for (const part of parts) use(this.#condition(part, names), isLogical ? "presence" : "value");
    return [];
  }

  /** `targets` counts the names of the loop that it is the source of. */
  #evaluate({ operand, filters }: Tree.Expression, names: Names, targets = 0): Meanings {
    const through = (count: number): Meanings => {
      const filter = filters[count - 1];
      if (!filter) return this.#operand(operand, names, targets);
      const argument = (): Meanings => (filter.argument ? this.#operand(filter.argument, names) : []);
      const input = (): Meanings => through(count - 1);
      if (DEFAULTS.has(filter.name.name)) return this.#tracker.orElse(input, argument);
      return this.#filter(filter.name.name, input(), use(argument()));
    };
    return through(filters.length);
  }

  #filter(name: string, input: Meanings, [argument]: Meanings): Meanings {
    use(input, name === "length" ? "presence" : "value");
    if (name === "dictsort" || name === "dictsortreversed") {
      if (argument?.text !== undefined) use(memberAt(itemsOf(use(input, "loop")), argument.text));
      return input;
    }
    if (name === "slice") return this.#tracker.doubtful(input);
    return ["first", "last", "random"].includes(name) ? this.#tracker.doubtful(itemsOf(input)) : [];
  }

  #operand(node: Tree.Operand, names: Names, targets = 0): Meanings {
    if (node.type !== "Variable") return node.type === "String" ? [{ text: node.value }] : [];
    return node.steps.reduce(
      (owners, step, index) =>
        (index === node.steps.length - 1 && this.#viewOf(owners, step.name, targets)) || this.#member(owners, step),
      this.#lookUp(node.root, names),
    );
  }

  /** In a loop, these are most likely a dict's methods. They may be fields all the same. */
  #viewOf(owners: Meanings, name: string, targets: number): Meanings | undefined {
    if (name === "items" ? targets !== 2 : targets !== 1 || (name !== "values" && name !== "keys")) return undefined;
    const values = name === "keys" ? [] : this.#tracker.doubtful(valuesOf(owners));
    use(owners, "presence");
    return name === "items" ? pairsOf(values) : listOf(values);
  }

  #member(owners: Meanings, { name, start }: Tree.Name): Meanings {
    this.#tracker.location = { document: this.#document, offset: start };
    if (!/^\d+$/.test(name)) return memberOf(owners, name);
    return this.#tracker.doubtful(itemsOf(use(owners, "presence"), Number(name)));
  }

  #lookUp({ name, start }: Tree.Name, names: Names): Meanings {
    const { needs, source } = this.#rendering;
    this.#tracker.location = { document: this.#document, offset: start };
    return CONSTANTS.has(name) ? [] : needs.lookUp(name, names, source);
  }
}
