import type * as symbols from "../../../core/engine/symbols.ts";
import type { Span } from "../../../core/errors/source.ts";
import type { Cursor, Variable } from "../../../core/ir/nodes.ts";
import { isSpread } from "../syntax/children.ts";
import type { Body, Call, Expression, Name } from "../syntax/tree.ts";

/** What a name stands for in one scope. It is also the variable that holds its value. */
export class Binding implements symbols.Binding, Variable {
  readonly id: number;
  readonly name: string;
  readonly kind: symbols.BindingKind;
  readonly scope: Scope;
  readonly initial: Binding | undefined;
  readonly definitions: Span[] = [];
  /** Where a getter of the context is said to have failed, since all names are looked up as their function starts. */
  firstRead: Span | undefined = undefined;
  /** For a name of the context: some read may get its value. Often an assignment always comes between. */
  isNeeded = false;
  /** The context's values may be promises. */
  readonly mayBePromise: boolean;
  /** On its scope's clock: from when it surely has a value, and when it is last assigned. */
  setAt = 0;
  lastSetAt = 0;
  /** Its own scope may read it before it has a value. */
  isReadUnset = false;
  isCaptured = false;
  changesWhileCaptured = false;
  /** For `loop`. */
  cursor: { -readonly [Key in keyof Cursor]: Cursor[Key] } | undefined = undefined;

  constructor(name: string, kind: symbols.BindingKind, scope: Scope, initial?: Binding) {
    this.id = scope.template.variables++;
    this.name = name;
    this.kind = kind;
    this.scope = scope;
    this.initial = initial;
    this.mayBePromise = kind === "context" || (initial?.mayBePromise ?? false);
  }
}

export type ScopeKind = "root" | "block" | "function" | "loop" | "plain";

/** `"dynamic"` is under an `autoescape` tag whose setting is known only at run time, and `undefined` under none. */
export type Escaping = boolean | "dynamic" | undefined;

/** Whether an `extends` has run before some place. */
export type Extended = "no" | "maybe" | "yes";

/** What all the scopes of a template share. */
export interface TemplateNames {
  readonly contextNames: Set<string>;
  /** How many variables there are so far. */
  variables: number;
}

/** The variables that another template, or a scoped block, gets to see from some scope. */
export interface Locals {
  /** The scope whose shared context holds the rest. Without one, the template's context does. */
  readonly base: Scope | undefined;
  readonly bindings: readonly Binding[];
}

/** One body of an `if`, and those around it in the same scope. */
export interface Arm {
  readonly outer: Arm | undefined;
  /** On the scope's clock, when its own statements first assign each binding. */
  assignedAt: Map<Binding, number> | undefined;
}

/** To list more names than this at each `include` would make the code grow with their product. */
const MAX_LISTED_NAMES = 32;

/**
 * One of Jinja's scopes: the top level, a block, a macro, or the body of a loop, `with` and so on, but not of an `if`.
 * The first mention of a name decides what it stands for, and a scope's names are settled before those of any inside it.
 */
export class Scope implements symbols.Scope {
  readonly template: TemplateNames;
  readonly kind: ScopeKind;
  readonly span: Span;
  readonly outer: Scope | undefined;
  /** The outermost scope of the function that this one is in. */
  readonly owner: Scope;
  readonly bindings = new Map<string, Binding>();
  /** By the node that opens each. */
  readonly children = new Map<object, Scope>();
  readonly reads: Name[] = [];
  /** What a function asks its context, once for each call. */
  readonly lookups: Map<string, Binding>;
  /** The statements, and the names that Jinja provides if those mention them, such as `caller`. */
  provides: { readonly body: Body; readonly names: Set<string> } | undefined = undefined;
  /** In a loop's body: its `loop`, and whether other templates see that. */
  loop: { readonly binding: Binding; readonly isRecursive: boolean; isShown(): boolean } | undefined = undefined;
  /** In a loop or block: what `set` assigns, in order, and how many of those come before each call. */
  assigned: { readonly bindings: Set<Binding>; readonly before: Map<Call, number> } | undefined = undefined;
  /** Holds a context to which each of its assignments is published. Only a scope of many names has one. */
  sharedContext: Variable | undefined = undefined;
  escaping: Escaping;
  extended: Extended;
  /** Text and `{{ }}` here would go to the page, which a template with a parent does not write itself. */
  writesPage: boolean;
  /** Counts its assignments, so that they can be put in order with its inner scopes. */
  clock = 0;
  /** Where the binder stands in this scope. */
  arm: Arm | undefined = undefined;
  /** The outer scope's clock and arm where this one opens. */
  readonly #openedAt: number;
  readonly #openedIn: Arm | undefined;
  #locals: Locals | undefined = undefined;

  constructor(template: TemplateNames, kind: ScopeKind, span: Span, parent?: Scope) {
    const isFunction = kind !== "loop" && kind !== "plain";
    this.template = template;
    this.kind = kind;
    this.span = span;
    this.outer = kind === "block" ? undefined : parent;
    this.owner = isFunction || !parent ? this : parent.owner;
    this.lookups = isFunction || !parent ? new Map() : parent.lookups;
    this.escaping = parent?.escaping;
    this.extended = parent?.extended ?? "no";
    this.writesPage = !parent || (!isFunction && parent.writesPage);
    this.#openedAt = parent?.clock ?? 0;
    this.#openedIn = parent?.arm;
  }

  child(node: object): Scope {
    return this.children.get(node) as Scope;
  }

  find(name: string): Binding | undefined {
    for (let scope: Scope | undefined = this; scope; scope = scope.outer) {
      const binding = scope.bindings.get(name);
      if (binding) return binding;
    }
    return undefined;
  }

  /** Binds a name that gets its value on entry: a parameter, a loop's target. */
  bind(name: string, kind: symbols.BindingKind, span?: Span): Binding {
    const binding = this.bindings.get(name) ?? new Binding(name, kind, this);
    this.bindings.set(name, binding);
    if (span) binding.definitions.push(span);
    return binding;
  }

  /** The binding for a read. A name that no scope holds comes from the context. */
  resolve(name: string): Binding {
    let binding = this.find(name);
    if (!binding) {
      binding = this.#lookUp(name);
      this.bindings.set(name, binding);
    }
    return binding;
  }

  /** Notes that code in this scope reads the binding's variable. */
  use(binding: Binding): void {
    if (binding.cursor) binding.cursor.needsObject = true;
    if (binding.kind === "context") binding.isNeeded = true;
    else if (binding.initial?.kind === "context") binding.initial.isNeeded ||= !this.#followsAssignment(binding);
    if (binding.scope === this) binding.isReadUnset ||= binding.setAt > this.clock;
    else if (binding.scope.owner !== this.owner) {
      binding.isCaptured = true;
      binding.changesWhileCaptured ||= binding.lastSetAt > this.#timeIn(binding.scope);
    }
  }

  /** An assignment makes the name this scope's own. If it was read first, or the assignment may not run, it inherits. */
  assign(name: string, kind: symbols.BindingKind, span: Span, isConditional: boolean): Binding {
    let binding = this.bindings.get(name);
    // A macro or an import named `loop` must leave the loop itself alone.
    if (!binding || binding.kind === "context" || binding.cursor) {
      const visible = this.find(name);
      if (visible) this.use(visible);
      const initial = visible ?? (isConditional ? this.#lookUp(name) : undefined);
      binding = new Binding(name, kind, this, initial);
      binding.isReadUnset = initial !== undefined && !this.isSet(initial);
      if (!initial || binding.isReadUnset) binding.setAt = Infinity;
      this.bindings.set(name, binding);
    }
    binding.lastSetAt = ++this.clock;
    if (!isConditional) binding.setAt = Math.min(binding.setAt, this.clock);
    if (this.arm && !this.arm.assignedAt?.has(binding)) {
      this.arm.assignedAt = (this.arm.assignedAt ?? new Map()).set(binding, this.clock);
    }
    binding.definitions.push(span);
    return binding;
  }

  /** Whether an arm around the binder's place has assigned the binding before it. */
  #followsAssignment(binding: Binding): boolean {
    const inner = binding.scope === this ? undefined : this.#childOf(binding.scope);
    const time = inner ? inner.#openedAt : this.clock;
    for (let arm = inner ? inner.#openedIn : this.arm; arm; arm = arm.outer) {
      if ((arm.assignedAt?.get(binding) ?? Infinity) <= time) return true;
    }
    return false;
  }

  /** Whether the binding has a value wherever this scope reads it. */
  isSet(binding: Binding): boolean {
    if (binding.setAt === 0) return true;
    return binding.scope === this ? !binding.isReadUnset : binding.setAt <= this.#timeIn(binding.scope);
  }

  /** The cursor that this expression names, if a back end can reach its counter from here. */
  cursorOf(node: Expression | undefined): Binding["cursor"] {
    const binding = node?.type === "Name" && node.name === "loop" ? this.find("loop") : undefined;
    return binding?.scope.owner === this.owner ? binding.cursor : undefined;
  }

  /** The `loop` of a plain `loop(items)` in a recursive loop, which is then a call of the loop's own function. */
  recursionIn({ callee, args }: Call): Expression | undefined {
    const isPlain = args.positional.length === 1 && args.keywords.length === 0 && !isSpread(args);
    return isPlain && this.cursorOf(callee) && this.find("loop")?.scope.loop?.isRecursive ? callee : undefined;
  }

  /** To be asked once the whole template's names are settled. */
  locals(): Locals {
    this.#locals ??= this.#collectLocals(undefined);
    return this.#locals;
  }

  /** What its shared context starts with. A name without a value of its own yet is found further out. */
  initialLocals(): Locals {
    const { base, bindings } = this.#collectLocals(this);
    const isNew = ({ scope, kind, setAt, initial }: Binding): boolean =>
      scope === this &&
      kind !== "parameter" &&
      (initial ? initial.kind === "context" && initial.scope === this.owner : setAt > 0);
    return { base, bindings: bindings.filter((binding) => !isNew(binding)) };
  }

  #collectLocals(listed: Scope | undefined): Locals {
    const visible = new Map<string, Binding>();
    let scope: Scope | undefined = this;
    for (; scope; scope = scope.outer) {
      // While the top level itself runs, the context has its variables already.
      if (scope === this.owner && scope.kind === "root") return { base: undefined, bindings: [...visible.values()] };
      if (scope !== listed && scope.#canShareWith(this)) break;
      for (const [name, binding] of scope.bindings) {
        const isShown = binding.kind !== "context" && (!binding.cursor || scope.loop?.isShown());
        if (isShown && !visible.has(name)) visible.set(name, binding);
      }
    }
    return { base: scope, bindings: [...visible.values()] };
  }

  /** A shared context keeps the escaping that it was made under. */
  #canShareWith({ owner, escaping }: Scope): boolean {
    return (
      this.bindings.size > MAX_LISTED_NAMES &&
      owner === this.owner &&
      escaping === this.escaping &&
      escaping !== "dynamic"
    );
  }

  #lookUp(name: string): Binding {
    let binding = this.lookups.get(name);
    if (!binding) {
      binding = new Binding(name, "context", this.owner);
      this.lookups.set(name, binding);
      this.template.contextNames.add(name);
    }
    return binding;
  }

  /** The clock of an enclosing scope at the place where this one lies in it. */
  #timeIn(enclosing: Scope): number {
    return this.#childOf(enclosing).#openedAt;
  }

  /** The scope directly inside an enclosing one that is this one, or holds it. */
  #childOf(enclosing: Scope): Scope {
    let scope: Scope = this;
    while (scope.outer !== enclosing) scope = scope.outer as Scope;
    return scope;
  }
}
