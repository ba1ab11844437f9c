import type * as symbols from "../../../core/engine/symbols.ts";
import type { Span } from "../../../core/errors/source.ts";

/** A `caller` is the body of a `call` tag. */
export type ScopeKind = "template" | "block" | "macro" | "caller" | "loop";

export class Binding implements symbols.Binding {
  readonly name: string;
  readonly kind: symbols.BindingKind;
  readonly definitions: Span[] = [];
  initial: Binding | undefined = undefined;
  /** Its place in the scope's frame, or -1. */
  slot = -1;
  /**
   * A loop variable, or a parameter without a default. Its own file reads it from a variable, even while it is
   * `undefined`. Its slot is for other templates and blocks, and a `set` may leave the two with different values.
   */
  isFixed = false;
  /** A macro or import of an outermost scope. It goes to the context, and only this scope keeps it to itself as well. */
  isDeclared = false;
  /** It has been assigned on every path to the place that the binder has reached. */
  isCertain = false;

  constructor(name: string, kind: symbols.BindingKind) {
    this.name = name;
    this.kind = kind;
  }
}

/** What has one frame at run time. A name that is `undefined` in it is looked up further out. */
export class Scope implements symbols.Scope {
  readonly kind: ScopeKind;
  readonly span: Span;
  /** Beyond a template or a block are the frames of whoever runs it. Beyond a macro is only the context. */
  readonly outer: Scope | undefined;
  readonly bindings = new Map<string, Binding>();
  readonly children = new Map<unknown, Scope>();
  /** The names in its frame, by slot. */
  readonly slots: string[] = [];
  /** Another template or a block sees its frame, so that has to exist at run time. */
  isShared = false;
  /** A function within it uses its names. */
  isCaptured = false;
  /** How a loop's body uses `loop`: not at all, by reading its fields, or as a value. */
  loopUse: "none" | "fields" | "object" = "none";

  constructor(kind: ScopeKind, span: Span, outer?: Scope) {
    this.kind = kind;
    this.span = span;
    this.outer = outer;
  }

  declare(name: string, kind: symbols.BindingKind, definition?: Span): Binding {
    let binding = this.bindings.get(name);
    if (!binding) {
      binding = new Binding(name, kind);
      this.bindings.set(name, binding);
    }
    if (definition) binding.definitions.push({ start: definition.start, end: definition.end });
    return binding;
  }

  declareInFrame(name: string, kind: symbols.BindingKind, definition?: Span): Binding {
    const binding = this.declare(name, kind, definition);
    if (binding.slot < 0) binding.slot = this.slots.push(name) - 1;
    return binding;
  }

  /** The nearest binding of this name. A `set` makes none that could hide a fixed one. */
  find(name: string): Binding | undefined {
    const own = this.bindings.get(name);
    if (own?.isFixed || own?.kind === "parameter") return own;
    const outer = this.outer?.find(name);
    return outer?.isFixed ? outer : (own ?? outer);
  }

  share(): void {
    this.isShared = true;
    this.needLoopObjects();
    this.outer?.share();
  }

  capture(): void {
    this.isCaptured = true;
    this.outer?.capture();
  }

  needLoopObjects(): void {
    if (this.kind === "loop") {
      this.loopUse = "object";
      this.declareInFrame("loop", "implicit");
    }
    this.outer?.needLoopObjects();
  }
}

export const LOOP_FIELDS = ["index", "index0", "revindex", "revindex0", "first", "last", "length"] as const;

export type LoopField = (typeof LOOP_FIELDS)[number];
