import type { Bound } from "../../../core/engine/language.ts";
import {
  callAll,
  isModule,
  itemsOf,
  type Meaning,
  type Meanings,
  memberAt,
  memberOf,
  moduleOf,
  type Names,
  use,
  valuesOf,
} from "../../../tooling/needs/meanings.ts";
import type { Needs } from "../../../tooling/needs/needs.ts";
import { Rendering, type Walker } from "../../../tooling/needs/rendering.ts";
import type { Shape } from "../../../tooling/needs/shape.ts";
import type { Tracker } from "../../../tooling/needs/tracker.ts";
import type { Document } from "../../../tooling/project.ts";
import { Slots, union } from "../../../tooling/slots.ts";
import { type BoundBlock, isDeclaration, type NunjucksSymbols } from "../bind/bind.ts";
import type * as Tree from "../syntax/tree.ts";
import { childrenOf, importedNames, loopTargets, parametersOf, testOf } from "../syntax/tree.ts";

type Node = Tree.AnyNode | null | undefined;

const KIND_TESTS = new Set(["callable", "iterable", "mapping", "number", "string"]);

/** The filters that read an attribute of each item, and which argument names it. */
const ATTRIBUTE_AT = new Map(Object.entries({ groupby: 0, join: 1, rejectattr: 0, selectattr: 0, sort: 2, sum: 0 }));

export function followNunjucks(needs: Needs, document: Document): void {
  const top = render(needs, document, needs.context, undefined, true);
  // A library of macros needs what they need, though it calls none of them.
  const exports = needs.options.block === undefined ? document.template?.symbols.exports : undefined;
  for (const name of exports ?? []) needs.tracker.maybe(() => callAll(top.get(name).meanings));
}

function render(needs: Needs, document: Document, source: Shape, outer?: Names, isEntry = false): Names {
  const walkerOf = (rendering: Rendering, each: Document): NunjucksWalker => new NunjucksWalker(rendering, each);
  return new Rendering({ needs, source, top: new Slots(outer), isEntry, walkerOf }).run(document);
}

function isBuiltinMethod(name: string): boolean {
  return [String, Array, Number, Date, Map, RegExp].some(({ prototype }) => name in prototype);
}

class NunjucksWalker implements Walker<Names> {
  readonly #rendering: Rendering;
  readonly #document: Document;
  readonly #template: Bound<Tree.NodeList, NunjucksSymbols>;
  readonly #tracker: Tracker;

  constructor(rendering: Rendering, document: Document) {
    this.#rendering = rendering;
    this.#document = document;
    this.#template = document.template as Bound<Tree.NodeList, NunjucksSymbols>;
    this.#tracker = rendering.needs.tracker;
  }

  runTop(declarationsOnly: boolean): void {
    const { tree, symbols } = this.#template;
    const isChild = symbols.dependencies.some(({ kind }) => kind === "extends");
    const isAlwaysChild = tree.children.some(({ typename }) => typename === "Extends");
    for (const node of tree.children) {
      const isSkipped = declarationsOnly ? !isDeclaration(node) : isAlwaysChild && node.typename === "Block";
      if (isSkipped) continue;
      this.#tracker.maybeIf(isChild && !isDeclaration(node), () => this.#visit(node, this.#rendering.top));
    }
  }

  runBlock(name: string, outer: Names, inherited: Meanings): void {
    const names = new Slots(outer);
    names.set("super", inherited);
    this.#visit((this.#template.symbols.blocks.get(name) as BoundBlock).node.body, names);
  }

  /** Follows a statement or an expression. */
  #visit(node: Node, names: Names): Meanings {
    const [tracker, { needs, source }] = [this.#tracker, this.#rendering];
    const visit = (part: Node): Meanings => this.#visit(part, names);
    if (!node) return [];
    switch (node.typename) {
      case "TemplateData":
        return [];
      case "Literal":
        return typeof node.value === "string" ? [{ text: node.value }] : [];
      case "Symbol":
        this.#moveTo(node);
        // Nunjucks has no such literal, but templates write it as one.
        return node.value === "undefined" ? [] : needs.lookUp(node.value, names, source);
      case "LookupVal":
        return this.#member(visit(node.target), node.val, names);
      case "Group":
        return node.children.map(visit).at(-1) ?? [];
      case "Array":
        return tracker.list(node.children.map(visit));
      case "Dict":
      case "KeywordArgs":
        return tracker.dict(this.#pairs(node, names));
      case "Or":
        return tracker.orElse(
          () => visit(node.left),
          () => visit(node.right),
        );
      case "And":
        return tracker.choice(
          () => visit(node.left),
          () => use(visit(node.right), "presence"),
        );
      case "InlineIf":
        return tracker.choice(
          () => visit(node.cond),
          () => union([visit(node.body), visit(node.else_)]),
        );
      case "FunCall":
        return this.#call(node, names);
      case "Filter":
        return this.#filter(node, names);
      case "Caller":
        return [this.#macro(node, names)];
      default:
        this.#run(node, names);
        return [];
    }
  }

  /** Follows a node whose value, if it has one, holds no data. */
  #run(node: Tree.AnyNode, names: Names): unknown {
    const [tracker, rendering] = [this.#tracker, this.#rendering];
    const visit = (part: Node): Meanings => this.#visit(part, names);
    tracker.step();
    switch (node.typename) {
      case "If":
      case "IfAsync":
        return this.#branch([node.cond], [node.body, node.else_], names);
      case "Switch":
        return this.#branch(
          [node.expr, ...node.cases.map(({ cond }) => cond)],
          [...node.cases.map(({ body }) => body), node.default],
          names,
        );
      case "Not":
        return tracker.scoped(() => tracker.assume(() => visit(node.target)));
      case "Is": {
        const { name, args } = testOf(node);
        const subject = tracker.scoped(() => tracker.assume(() => visit(node.left)));
        if (KIND_TESTS.has(name)) use(subject, "probe");
        return args.map((argument) => use(visit(argument)));
      }
      case "For":
      case "AsyncEach":
      case "AsyncAll":
        return this.#loop(node, names);
      case "Set": {
        const value = visit(node.value ?? node.body);
        for (const target of node.targets) names.set(target.value, value);
        return;
      }
      case "Macro":
        return this.#declare(node.name, [this.#macro(node, rendering.top)], names);
      case "Block":
        return rendering.place(node.name.value, names);
      case "Extends":
        return rendering.extend(this.#targets(node.template, names), !this.#template.tree.children.includes(node));
      case "Include":
        return this.#embed(node.template, names, true);
      case "Import":
        return this.#declare(node.target, this.#embed(node.template, names, node.withContext), names);
      case "FromImport": {
        const module = this.#embed(node.template, names, node.withContext);
        for (const [exported, local] of importedNames(node))
          this.#declare(local, memberOf(module, exported.value), names);
        return;
      }
      case "CallExtension":
      case "CallExtensionAsync":
        return tracker.maybe(() => [node.args, ...node.contentArgs].map(visit));
      default:
        return childrenOf(node).map((child) => use(visit(child as Node)));
    }
  }

  /** A macro or import in a block is written to the context, where later blocks find it. */
  #declare({ value: name }: Tree.Name, meanings: Meanings, names: Names): void {
    const { top } = this.#rendering;
    names.set(name, meanings);
    if (!top.own.has(name)) top.set(name, meanings);
  }

  #moveTo({ start }: Tree.Node): void {
    this.#tracker.location = { document: this.#document, offset: Math.max(start, 0) };
  }

  #pairs({ children }: Tree.Dict, names: Names): [string, Meanings][] {
    return children.map(({ key, value }) => [String((key as Tree.Name).value), this.#visit(value, names)]);
  }

  #member(owners: Meanings, key: Tree.AnyNode, names: Names): Meanings {
    this.#moveTo(key);
    if (key.typename === "Literal") return memberOf(owners, String(key.value));
    use(this.#visit(key, names));
    return this.#tracker.doubtful(itemsOf(use(owners, "presence")));
  }

  #branch(tests: readonly Node[], bodies: readonly Node[], names: Names): void {
    const tracker = this.#tracker;
    tracker.scoped(() => {
      for (const test of tests) tracker.assume(() => this.#visit(test, names));
      const ends = bodies.map((body) => {
        const inner = new Slots(names);
        this.#visit(body, inner);
        return inner;
      });
      tracker.merge(names, ends);
    });
  }

  #loop(node: Tree.For, outer: Names): void {
    const tracker = this.#tracker;
    const source = use(this.#visit(node.arr, outer), "loop");
    const [targets, names] = [loopTargets(node), new Slots(outer)];
    names.set("loop");
    for (const [position, { value }] of targets.entries()) {
      // With two names the source may be an object or a list of pairs.
      const parts = position === 1 ? tracker.doubtful(valuesOf(source)) : [];
      names.set(value, targets.length === 1 ? itemsOf(source) : parts);
    }
    this.#visit(node.body, names);
    tracker.maybe(() => this.#visit(node.else_, new Slots(outer)));
    // A `set` in a loop changes the name where it is already set.
    const changed = [...names.own].filter(([name]) => outer.find(name) && !targets.some(({ value }) => value === name));
    tracker.merge(outer, [new Slots(outer, new Map(changed)), new Slots(outer)]);
  }

  #macro(node: Tree.Macro, outer: Names): Meaning {
    const { positional, optional } = parametersOf(node);
    const defaults = new Map(optional.map(({ key, value }) => [(key as Tree.Name).value, value]));
    const params = [...positional.map(({ value }) => value), ...defaults.keys()];
    return this.#rendering.needs.macro(node, params, (args) => {
      const names = new Slots(outer);
      if (node.typename === "Macro") names.set("caller", args.get("caller"));
      for (const name of params) names.set(name, args.get(name) ?? this.#visit(defaults.get(name), names));
      this.#visit(node.body, names);
    });
  }

  #arguments(nodes: readonly Tree.AnyNode[], names: Names): [Meanings[], Map<string, Meanings>] {
    const last = nodes.at(-1);
    const hasKeywords = last?.typename === "KeywordArgs";
    const positional = (hasKeywords ? nodes.slice(0, -1) : nodes).map((node) => this.#visit(node, names));
    const keywords = new Map(hasKeywords ? this.#pairs(last, names) : []);
    // Whatever is handed a macro may call it.
    this.#tracker.maybe(() => callAll([...positional, ...keywords.values()].flat()));
    return [positional, keywords];
  }

  #call({ name: callee, args }: Tree.FunCall, names: Names): Meanings {
    const [positional, keywords] = this.#arguments(args.children, names);
    let targets: Meanings = [];
    if (callee.typename === "LookupVal") {
      const owners = this.#visit(callee.target, names);
      const method = callee.val.typename === "Literal" ? String(callee.val.value) : "";
      if (!isBuiltinMethod(method) || owners.some(isModule)) targets = this.#member(owners, callee.val, names);
      else use(use(owners, "presence"), ["push", "unshift", "splice"].includes(method) ? "change" : "presence");
    } else targets = this.#visit(callee, names);
    if (!targets.some(({ call }) => call)) use([...positional, ...keywords.values()].flat());
    for (const target of use(targets, "call")) target.call?.(positional, keywords);
    return [];
  }

  #filter({ name: filter, args }: Tree.Filter, names: Names): Meanings {
    const [tracker, name, [value, ...rest]] = [this.#tracker, filter.value, args.children];
    if (name === "default" || name === "d") {
      return tracker.orElse(
        () => this.#visit(value, names),
        () => this.#arguments(rest, names)[0][0] ?? [],
      );
    }
    const input = this.#visit(value, names);
    const [positional, keywords] = this.#arguments(rest, names);
    use([...positional, ...keywords.values()].flat());
    const position = ATTRIBUTE_AT.get(name);
    use(input, position !== undefined ? "loop" : name === "length" ? "presence" : "value");
    const [attribute] = position === undefined ? [] : (keywords.get("attribute") ?? positional[position] ?? []);
    if (attribute?.text !== undefined) {
      this.#moveTo(filter);
      const parts = memberAt(itemsOf(input), attribute.text);
      if (!name.endsWith("attr")) use(parts);
    }
    if (name === "sort" || name === "reverse") return input;
    if (["list", "select", "reject", "selectattr", "rejectattr"].includes(name)) return tracker.doubtful(input);
    if (["first", "last", "random"].includes(name)) return tracker.doubtful(itemsOf(input));
    return ["batch", "slice", "groupby"].includes(name) ? tracker.doubtful([{ items: () => input }]) : [];
  }

  #embed(wanted: Tree.AnyNode, names: Names, withContext: boolean | null): Meanings {
    const { needs } = this.#rendering;
    const [source, outer] = withContext ? [this.#rendering.source, names] : [needs.globals, undefined];
    const targets = this.#targets(wanted, names);
    const module = [moduleOf(needs.followEach(targets, (target) => render(needs, target, source, outer)))];
    return targets.length > 1 ? this.#tracker.doubtful(module) : module;
  }

  #targets(wanted: Tree.AnyNode, names: Names): (Document | undefined)[] {
    const meanings = use(this.#visit(wanted, names));
    const dependency = this.#template.symbols.dependencies.find(({ span }) => span.start === wanted.start);
    if (!dependency) return [];
    return this.#rendering.needs.targetsOf(dependency, this.#document, wanted.typename === "Symbol" ? meanings : []);
  }
}
