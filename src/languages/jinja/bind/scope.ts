import type { Span } from "../../../errors/source.ts";
import type { Cursor, Scope, Step, Value, Variable } from "../../../ir/nodes.ts";
import { assign, awaited, CONTEXT, evaluate, literal, local, operation } from "../lower/build.ts";
import { childrenOf, filterNodes } from "../syntax/children.ts";
import type { Node } from "../syntax/tree.ts";

/** What a name stands for in one scope. */
export interface Binding {
  readonly name: string;
  readonly scope: LexicalScope;
  /** Absent for a name that is only read, and so comes straight from the context. */
  variable: Variable | undefined;
  /** It has a value wherever the template reads it from here on. */
  isSet: boolean;
  /** The context's values may be promises. */
  mayBePromise: boolean;
  cursor?: Cursor;
  /** For `loop`, which other templates see only in some loops. */
  isShown?: () => boolean;
}

/** What all the scopes of a template share. */
export class Names {
  readonly fromContext = new Set<string>();
  #variables = 0;

  newVariable(): Variable {
    return { id: this.#variables++, isCaptured: false };
  }
}

/**
 * One of Jinja's scopes: the top level, a block, a macro, or the body of a loop, `with` and so on, but not of an `if`.
 * All its names are settled, by `declare`, before any scope inside it is opened.
 */
export class LexicalScope {
  readonly outer: LexicalScope | undefined;
  /** The outermost scope of the function that this one is in. */
  readonly owner: LexicalScope;
  readonly bindings = new Map<string, Binding>();
  /** Those that a `set` has assigned so far. */
  readonly assigned = new Set<Binding>();
  readonly #names: Names;
  readonly #variables: Variable[] = [];
  readonly #lookups = new Map<string, Variable>();
  readonly #lookupSteps: Step[] = [];
  readonly #setup: Step[] = [];

  constructor(names: Names, outer: LexicalScope | undefined, isFunction: boolean) {
    this.#names = names;
    this.outer = outer;
    this.owner = isFunction || !outer ? this : outer.owner;
  }

  /** A variable without a name. */
  temporary(): Variable {
    const variable = this.#names.newVariable();
    this.#variables.push(variable);
    return variable;
  }

  /** Binds a name that gets its value on entry: a parameter, a loop's target. */
  bind(name: string, variable = this.temporary()): Binding {
    const binding: Binding = { name, scope: this, variable, isSet: true, mayBePromise: false };
    this.bindings.set(name, binding);
    return binding;
  }

  find(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.outer?.find(name);
  }

  /** Settles the names that these nodes read and assign in this scope. The first mention of each decides. */
  declare(nodes: readonly Node[], isConditional = false): void {
    for (const node of nodes) {
      switch (node.type) {
        case "Name":
          this.#noteRead(node.name);
          break;
        case "NameTarget":
        case "Macro":
          this.#noteAssigned(node.name, isConditional);
          break;
        case "Import":
        case "FromImport":
          this.declare([node.template], isConditional);
          for (const { alias } of node.type === "Import" ? [node] : node.names)
            this.#noteAssigned(alias, isConditional);
          break;
        default:
          this.declare(partsInSameScope(node), isConditional || node.type === "If");
      }
    }
  }

  #noteRead(name: string): Binding {
    let binding = this.find(name);
    if (!binding) {
      binding = { name, scope: this, variable: undefined, isSet: true, mayBePromise: true };
      this.bindings.set(name, binding);
      this.#names.fromContext.add(name);
    }
    return binding;
  }

  #noteAssigned(name: string, isConditional: boolean): void {
    const own = this.bindings.get(name);
    if (own?.cursor) {
      // A macro or an import named `loop` must leave the loop itself alone.
      const cursor = local(this.variableOf(own));
      this.#setup.push(evaluate(assign(this.variableOf(this.bind(name)), cursor)));
    }
    if (own?.variable) return;
    const outer = this.outer?.find(name);
    const variable = this.temporary();
    const inherits = isConditional || own !== undefined || outer !== undefined;
    const mayBePromise = inherits && (outer?.mayBePromise ?? true);
    if (outer) this.#setup.push(evaluate(assign(variable, local(this.variableOf(outer)))));
    else if (inherits) this.#setup.push(evaluate(assign(variable, local(this.#lookUp(name)))));
    if (inherits && !outer) this.#names.fromContext.add(name);
    this.bindings.set(name, { name, scope: this, variable, isSet: outer?.isSet ?? inherits, mayBePromise });
  }

  /** The context is asked once for each call of a function, however often its loops need the name. */
  #lookUp(name: string): Variable {
    const { owner } = this;
    let variable = owner.#lookups.get(name);
    if (!variable) {
      variable = owner.temporary();
      owner.#lookups.set(name, variable);
      owner.#lookupSteps.push(evaluate(assign(variable, operation("resolve", [CONTEXT, literal(name)]))));
    }
    return variable;
  }

  /** The variable behind a binding, for use from this scope. */
  variableOf(binding: Binding): Variable {
    const variable = binding.variable ?? binding.scope.#lookUp(binding.name);
    if (binding.scope.owner !== this.owner) variable.isCaptured = true;
    if (binding.cursor) binding.cursor.needsObject = true;
    return variable;
  }

  read(name: string, span: Span): Value {
    const binding = this.#noteRead(name);
    const held = local(this.variableOf(binding));
    const value = binding.isSet ? held : operation("orUndefined", [held, literal(name)]);
    return binding.mayBePromise ? awaited(value, span) : value;
  }

  /** Assigns a name that `declare` or `bind` has put in this scope. */
  store(name: string, value: Value, isCertain = true): Value {
    const binding = this.bindings.get(name) as Binding;
    binding.isSet ||= isCertain;
    return assign(binding.variable as Variable, value);
  }

  /** `entry` gives the bound names their values, and runs first. */
  close(steps: readonly Step[], entry: readonly Step[] = []): Scope {
    return { kind: "scope", variables: this.#variables, steps: this.#lookupSteps.concat(entry, this.#setup, steps) };
  }
}

/** The parts of a node that run in the scope where the node stands, in the order in which they run. */
function partsInSameScope(node: Node): readonly Node[] {
  switch (node.type) {
    case "Assign":
      return [node.value, node.target];
    case "AssignBlock":
      return [node.target];
    case "For":
      return [node.iterable];
    case "With":
      return node.bindings.map(({ value }) => value);
    case "CallBlock":
      return [node.call];
    case "FilterBlock":
      return filterNodes(node.filters);
    case "Comprehension":
      return node.clauses.slice(0, 1).map(({ iterable }) => iterable);
    case "Arrow":
    case "Autoescape":
    case "Block":
      return [];
    default:
      return childrenOf(node);
  }
}
