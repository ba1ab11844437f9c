import type { Binding, Scope } from "../../../core/engine/symbols.ts";
import type { Span } from "../../../core/errors/source.ts";

export interface OpenBinding extends Binding {
  readonly definitions: Span[];
}

/** One level of Django's stack of names, or the top of a procedure, which runs in the level of its caller. */
export class Level implements Scope {
  readonly span: Span;
  readonly outer: Level | undefined;
  readonly bindings = new Map<string, OpenBinding>();
  readonly children = new Map<unknown, Level>();
  /** The level around it in the same procedure. */
  readonly enclosing: Level | undefined;
  /** The names that it holds from its start. */
  readonly params: string[] = [];
  /** The place of each among the `params`. */
  readonly slots = new Map<string, number>();
  /** The names that its own tags may add later. */
  readonly assigned = new Set<string>();
  /** The names that are read in it or in the levels that it encloses. */
  readonly reads = new Set<string>();
  /** Something that it runs may add any name. */
  isOpen = false;
  /** Other code can see or change its names, so it must exist at run time. Otherwise they are plain variables. */
  isShared = false;
  /** Its `forloop` is used as an object. */
  needsLoop = false;

  constructor(span: Span, outer: Level | undefined, isProcedure: boolean) {
    this.span = { start: span.start, end: span.end };
    this.outer = outer;
    this.enclosing = isProcedure ? undefined : outer;
  }

  /** The level of this procedure that is sure to give a name its value. */
  holderOf(name: string): Level | undefined {
    if (this.slots.has(name)) return this;
    return this.isOpen || this.assigned.has(name) ? undefined : this.enclosing?.holderOf(name);
  }

  /** `key` is the node that opens the level, or where a node opens several, the body or the list of targets. */
  child(key: unknown): Level {
    return this.children.get(key) as Level;
  }

  share(): void {
    this.isShared = true;
    this.enclosing?.share();
  }
}
