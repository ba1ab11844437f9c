import type { Span } from "../../../errors/source.ts";
import type { Scope, Step, Value, Variable } from "../../../ir/nodes.ts";
import { type Binding, LexicalScope, type Names } from "../bind/scope.ts";
import type { Body, Expression } from "../syntax/tree.ts";
import { CONTEXT, choice, data, list, literal, local, operation } from "./build.ts";

export interface LoweringOptions {
  readonly autoescape: boolean;
  /** The environment has a `finalize` function. */
  readonly finalizes: boolean;
  /** The environment is a sandbox. */
  readonly isGuarded: boolean;
  /** A sandbox throws here for a template of too many nodes. */
  checkSize?(nodes: number): void;
  /** Whether one of Python's types has a method of this name. */
  isMethodName(name: string): boolean;
}

/** The state of lowering one template. */
export interface Lowering {
  readonly options: LoweringOptions;
  readonly names: Names;
  readonly blocks: Map<string, Scope>;
  /** Each top-level name, and whether importing the template gives it. */
  readonly exported: Map<string, boolean>;
  topLevel: LexicalScope | undefined;
  /** Holds the parent's part from the moment an `extends` has run. */
  parent: Variable | undefined;
  parentSpan: Span | undefined;
  /** An `extends` that always runs has been passed. */
  hasCertainParent: boolean;
  /** The nodes of the body being lowered, apart from those of bodies inside it. */
  cost: number;
  /** What lowering the whole template takes, in nodes. Only a sandbox counts it. */
  size: number;
  // Handed in, so that the files for each kind of node need not import one another.
  expression(frame: Frame, node: Expression): Value;
  body(frame: Frame, nodes: Body): Step[];
}

/** `"dynamic"` is under an `autoescape` tag whose setting is known only at run time. */
export type Escaping = boolean | "dynamic";

export type ScopeKind = "root" | "block" | "function" | "loop" | "plain";

/** The place in a template that is being lowered. */
export class Frame {
  readonly lowering: Lowering;
  readonly kind: ScopeKind;
  readonly scope: LexicalScope;
  escaping: Escaping;
  /** Text and `{{ }}` here would go to the page, which a template with a parent does not write itself. */
  writesPage: boolean;
  /** At the top level, within a stretch that declares nothing. */
  isPage = false;
  /** How many `if`s deep, within this scope. */
  conditions = 0;

  constructor(lowering: Lowering, kind: ScopeKind, outer?: Frame) {
    const isFunction = kind === "root" || kind === "block" || kind === "function";
    this.lowering = lowering;
    this.kind = kind;
    this.scope = new LexicalScope(lowering.names, kind === "block" ? undefined : outer?.scope, isFunction);
    this.escaping = outer?.escaping ?? lowering.options.autoescape;
    this.writesPage = kind === "root" || (!isFunction && outer?.writesPage === true);
  }

  get options(): LoweringOptions {
    return this.lowering.options;
  }

  inner(kind: ScopeKind): Frame {
    return new Frame(this.lowering, kind, this);
  }

  expression(node: Expression): Value {
    // Comparing with a string constant may take as long as the constant is.
    this.lowering.cost += node.type === "Constant" ? 1 + ((node.end - node.start) >> 6) : 1;
    return this.lowering.expression(this, node);
  }

  body(nodes: Body): Step[] {
    return this.lowering.body(this, nodes);
  }

  /** Gives `escaped` or `plain`, whichever applies here. */
  byEscaping(escaped: Value, plain: Value): Value {
    if (this.escaping === "dynamic") return choice(operation("autoescapes", [CONTEXT]), escaped, plain);
    return this.escaping ? escaped : plain;
  }

  /** The names and the values of the local variables that another template, or a scoped block, gets to see. */
  locals(): [names: Value, values: Value] {
    const visible = new Map<string, Binding>();
    for (let scope: LexicalScope | undefined = this.scope; scope; scope = scope.outer) {
      // While the top level itself runs, the context has its variables already.
      if (scope === this.lowering.topLevel && scope === this.scope.owner) break;
      this.#weigh(scope.bindings.size);
      for (const [name, binding] of scope.bindings) {
        if (binding.variable && !visible.has(name) && (binding.isShown?.() ?? true)) visible.set(name, binding);
      }
    }
    return this.handOver([...visible.values()]);
  }

  handOver(bindings: readonly Binding[]): [names: Value, values: Value] {
    this.#weigh(bindings.length);
    return [
      data(bindings.map(({ name }) => name)),
      list(bindings.map((binding) => local(this.scope.variableOf(binding)))),
    ];
  }

  /** Many variables, handed over in many places, make code that is out of all proportion to the source. */
  #weigh(variables: number): void {
    const { lowering } = this;
    if (!lowering.options.isGuarded) return;
    lowering.cost += variables >> 3;
    lowering.size += variables / 8;
    lowering.options.checkSize?.(lowering.size);
  }

  /** Assigns a name. The top level also shows it to other templates. */
  store(name: string, value: Value, isExported = true): Value {
    const stored = this.scope.store(name, value, this.conditions === 0);
    if (this.kind !== "root") return stored;
    this.lowering.exported.set(name, isExported && !name.startsWith("_"));
    return operation("publish", [CONTEXT, literal(name), stored]);
  }
}
