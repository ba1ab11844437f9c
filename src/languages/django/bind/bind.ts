import type {
  BindingKind,
  BlockSymbol,
  BuiltinUse,
  Dependency,
  Reference,
  Symbols,
} from "../../../core/engine/symbols.ts";
import { byStart } from "../../../core/errors/diagnostics.ts";
import type { Span } from "../../../core/errors/source.ts";
import { flatArguments } from "../syntax/tags/output.ts";
import type * as tree from "../syntax/tree.ts";
import { Level, type OpenBinding } from "./level.ts";
import { CONSTANTS, isBlockSuper, loopFieldOf } from "./special-names.ts";

export interface DjangoSymbols extends Symbols {
  readonly root: Level;
  /** Also among `blocks`, where no block has the same name. */
  readonly partials: ReadonlyMap<string, BlockSymbol>;
  /** Each name in a `{% partial %}` tag. */
  readonly partialUses: readonly tree.Name[];
  readonly inclusions: readonly tree.LibraryTag[];
  /** Each `{% csrf_token %}`, which reads the variable without naming it. */
  readonly tokenUses: readonly Span[];
  /** Each of the application's tags that is given the whole context. */
  readonly contextUses: readonly Span[];
  /** Each node that has code of its own, which other code runs, with its top level. */
  readonly procedures: readonly (readonly [tree.Block | tree.PartialDefinition | tree.RawTag, Level])[];
  /** The tags that hold a message to translate, and each `_("…")`. */
  readonly messages: readonly (tree.Translate | tree.BlockTranslate | tree.StringLiteral)[];
  /** How deep its tags, operators, filters and dots are nested, taken together. */
  readonly depth: number;
  readonly comments: readonly (Span & { readonly text: string })[];
}

export function bind(root: tree.Root): DjangoSymbols {
  return new Binder(root).symbols;
}

class Binder {
  readonly #references: Reference[] = [];
  readonly #blocks = new Map<string, BlockSymbol>();
  readonly symbols;
  #level: Level;
  /** False while a named cycle is bound again, at a later use. */
  #records = true;
  #depth = 0;

  constructor(root: tree.Root) {
    this.#level = new Level(root, undefined, true);
    this.symbols = {
      diagnostics: [],
      root: this.#level,
      contextNames: new Set<string>(),
      blocks: this.#blocks,
      partials: new Map<string, BlockSymbol>(),
      partialUses: [] as tree.Name[],
      inclusions: [] as tree.LibraryTag[],
      tokenUses: [] as Span[],
      contextUses: [] as Span[],
      exports: [],
      dependencies: [] as Dependency[],
      builtins: [] as BuiltinUse[],
      procedures: [] as DjangoSymbols["procedures"][number][],
      messages: [] as DjangoSymbols["messages"][number][],
      comments: [...root.comments],
      depth: 0,
      references: () => this.#references.toSorted((a, b) => byStart(a.span, b.span)),
      declarations: () => [],
    };
    this.#body(root.body);
    for (const [name, partial] of this.symbols.partials) if (!this.#blocks.has(name)) this.#blocks.set(name, partial);
  }

  #body(body: tree.Body): void {
    this.#reach(++this.#depth);
    for (const node of body) this.#node(node);
    this.#depth--;
  }

  #reach(depth: number): void {
    this.symbols.depth = Math.max(this.symbols.depth, depth);
  }

  #node(node: tree.Node): void {
    switch (node.type) {
      case "Text":
      case "Load":
      case "ResetCycle":
        break;
      case "Comment":
        this.symbols.comments.push(node);
        break;
      case "Output":
        this.#values(node.value);
        break;
      case "If":
        for (const { test, body } of node.branches) {
          this.#condition(test);
          this.#body(body);
        }
        this.#body(node.otherwise);
        break;
      case "For":
        this.#loop(node);
        break;
      case "With":
        this.#withAssignments(node, () => this.#body(node.body));
        break;
      case "Block":
        this.#blocks.set(node.name.name, symbolOf(node));
        this.#level.share();
        this.#procedure(node, () =>
          this.#inside(node, node, () => {
            this.#param("block", "implicit");
            this.#body(node.body);
          }),
        );
        break;
      case "PartialDefinition":
        this.symbols.partials.set(node.name.name, symbolOf(node));
        if (node.isInline) this.#open();
        this.#procedure(node, () => this.#body(node.body));
        break;
      case "Partial":
        this.symbols.partialUses.push(node.name);
        this.#open();
        break;
      case "Extends":
        this.#dependency("extends", node.template);
        this.#body(node.body);
        break;
      case "Include":
        this.#dependency("include", node.template);
        for (const { value } of node.assignments) this.#values(value);
        if (!node.isIsolated) this.#level.share();
        break;
      case "Cycle":
        this.#cycle(node);
        break;
      case "NamedCycle":
        this.#records = false;
        this.#cycle(node.cycle);
        this.#records = true;
        break;
      case "IfChanged":
        this.#needLoops();
        for (const value of node.values) this.#values(value);
        this.#body(node.body);
        this.#body(node.otherwise);
        break;
      case "FirstOf":
        for (const value of node.values) this.#values(value);
        this.#assign(node.target);
        break;
      case "Regroup":
        this.#values(node.source);
        this.#assign(node.target);
        this.#values(node.key);
        break;
      case "Mode":
        if (typeof node.value === "object") this.#values(node.value);
        this.#body(node.body);
        break;
      case "Filter":
        this.#body(node.body);
        this.#inside(node, node.value, () => {
          this.#param("var", "implicit");
          this.#values(node.value);
        });
        break;
      case "Spaceless":
        this.#body(node.body);
        break;
      case "Translate":
        this.symbols.messages.push(node);
        this.#values(node.message, node.context);
        this.#assign(node.target);
        break;
      case "BlockTranslate":
        this.#blockTranslate(node);
        break;
      case "Cache":
        for (const value of [node.timeout, ...node.varyOn, node.store]) this.#values(value);
        this.#body(node.body);
        break;
      case "ValueTag":
        this.#valueTag(node);
        break;
      case "LibraryTag":
        for (const value of flatArguments(node)[0]) this.#values(value);
        this.#body(node.body ?? []);
        if (node.isInclusion) this.symbols.inclusions.push(node);
        if (node.takesContext) this.symbols.contextUses.push(node);
        if (node.takesContext) this.#open();
        else if (node.isInclusion) this.#level.share();
        this.#assign(node.target);
        break;
      case "RawTag":
        this.symbols.contextUses.push(node);
        this.#open();
        this.#procedure(node, () => {
          // The tag may set any name between two runs of its parts.
          this.#open();
          for (const value of node.expressions) this.#values(value);
          for (const body of node.bodies) this.#body(body);
        });
        break;
      default:
        node satisfies never;
    }
  }

  /** A loop has one level for all its turns, and one more for each turn if it unpacks. */
  #loop(node: tree.For): void {
    this.#values(node.source);
    const turn = (): void => {
      for (const target of node.targets) this.#param(target.name, "variable", target);
      this.#body(node.body);
    };
    this.#inside(node, node, () => {
      this.#param("forloop", "implicit");
      if (node.targets.length === 1) turn();
      else this.#inside(node.targets, node, turn);
    });
    const [first, last] = [node.otherwise[0], node.otherwise.at(-1)];
    if (first && last)
      this.#inside(node.otherwise, { start: first.start, end: last.end }, () => this.#body(node.otherwise));
  }

  #cycle({ values, target }: tree.Cycle): void {
    for (const value of values) this.#values(value);
    this.#assign(target);
  }

  #blockTranslate(node: tree.BlockTranslate): void {
    const { count, placeholders } = node;
    this.symbols.messages.push(node);
    this.#values(node.context);
    this.#withAssignments(node, () => {
      this.#values(count?.value);
      if (count) this.#define(count.target.name, "variable", count.target);
      for (const name of placeholders) this.#read(name);
    });
    this.#assign(node.target);
  }

  #valueTag({ operation, args, target, start, end }: tree.ValueTag): void {
    if (operation === "csrfInput") this.symbols.tokenUses.push({ start, end });
    for (const value of args) this.#values(value);
    const implicit = operation === "csrfInput" ? "csrf_token" : operation === "queryString" ? "request" : undefined;
    if (implicit && !this.#lookUp(implicit)) this.symbols.contextNames.add(implicit);
    if (implicit || operation === "debugText") this.#level.share();
    this.#assign(target);
  }

  #dependency(kind: Dependency["kind"], template: tree.Expression): void {
    const { operand, filters, start, end } = template;
    const nameIn = (part: tree.Operand | undefined): [string | undefined] => [
      part?.type === "String" ? part.value.split("#")[0] : undefined,
    ];
    const defaults = filters.filter(({ id }) => id === "default").map(({ argument }) => nameIn(argument));
    const choices = [nameIn(filters.length === defaults.length ? operand : undefined), ...defaults];
    this.symbols.dependencies.push({ kind, span: { start, end }, choices, isOptional: false });
    this.#values(template);
  }

  #condition(node: tree.Condition): void {
    this.#depth++;
    if (node.type === "Expression") this.#values(node);
    else for (const part of node.type === "Not" ? [node.operand] : [node.left, node.right]) this.#condition(part);
    this.#depth--;
  }

  #values(...nodes: (tree.Expression | undefined)[]): void {
    for (const node of nodes) {
      this.#reach(this.#depth + (node?.filters.length ?? 0));
      this.#operand(node?.operand);
      for (const { id, argument, start, end } of node?.filters ?? []) {
        // The parser has reported those that are unknown, since it alone knows what is loaded.
        if (this.#records)
          this.symbols.builtins.push({ kind: "filter", name: id, span: { start, end }, isRequired: false });
        this.#operand(argument);
      }
    }
  }

  #operand(node: tree.Operand | undefined): void {
    if (node?.type === "String" && node.isTranslated && this.#records) this.symbols.messages.push(node);
    if (node?.type !== "Variable") return;
    this.#reach(this.#depth + node.steps.length);
    if (isBlockSuper(node)) this.#level.share();
    this.#read(node.root, loopFieldOf(node) !== undefined);
  }

  #read({ name, start, end }: tree.Name, isLoopField = false): void {
    for (let level: Level | undefined = this.#level; level; level = level.enclosing) level.reads.add(name);
    if (name === "forloop" && !isLoopField) this.#needLoops();
    if (!this.#records) return;
    let binding = this.#lookUp(name);
    if (!binding) {
      binding = { name, kind: CONSTANTS.has(name) ? "implicit" : "context", definitions: [], initial: undefined };
      this.symbols.root.bindings.set(name, binding);
    }
    if (binding.kind === "context") this.symbols.contextNames.add(name);
    if (end > start) this.#references.push({ span: { start, end }, binding });
  }

  /** The object of a loop holds those of the loops around it. */
  #needLoops(): void {
    for (let level: Level | undefined = this.#level; level; level = level.enclosing) level.needsLoop = true;
  }

  #lookUp(name: string): OpenBinding | undefined {
    let level: Level | undefined = this.#level;
    while (level && !level.bindings.has(name)) level = level.outer;
    return level?.bindings.get(name);
  }

  #define(name: string, kind: BindingKind, span?: Span): void {
    const { bindings, slots } = this.#level;
    let binding = bindings.get(name);
    if (!binding || binding.kind === "context") {
      binding = { name, kind, definitions: [], initial: slots.has(name) ? undefined : this.#lookUp(name) };
      bindings.set(name, binding);
    }
    if (span && this.#records) binding.definitions.push({ start: span.start, end: span.end });
  }

  #param(name: string, kind: BindingKind, span?: Span): void {
    const { params, slots } = this.#level;
    if (!slots.has(name)) slots.set(name, params.push(name) - 1);
    this.#define(name, kind, span);
  }

  #assign(target: tree.Name | undefined): void {
    if (!target) return;
    this.#level.assigned.add(target.name);
    this.#level.share();
    this.#define(target.name, "variable", target);
  }

  #open(): void {
    this.#level.isOpen = true;
    this.#level.share();
  }

  #withAssignments(node: Span & { readonly assignments: readonly tree.Assignment[] }, visit: () => void): void {
    for (const { value } of node.assignments) this.#values(value);
    this.#inside(node, node, () => {
      for (const { target } of node.assignments) this.#param(target.name, "variable", target);
      visit();
    });
  }

  #procedure(node: DjangoSymbols["procedures"][number][0], visit: () => void): void {
    this.#inside(
      node,
      node,
      () => {
        this.symbols.procedures.push([node, this.#level]);
        visit();
      },
      true,
    );
  }

  #inside(key: unknown, span: Span, visit: () => void, isProcedure = false): void {
    const outer = this.#level;
    this.#level = new Level(span, outer, isProcedure);
    outer.children.set(key, this.#level);
    visit();
    this.#level = outer;
  }
}

function symbolOf({ start, end, name }: tree.Block | tree.PartialDefinition): BlockSymbol {
  return { span: { start, end }, nameSpan: { start: name.start, end: name.end } };
}
