import { Dict } from "./dict.ts";
import { EngineObject } from "./engine-object.ts";
import { isStr } from "./markup.ts";

/** Inherits nothing, so that no name is special, and unlike an object without a prototype keeps quick properties. */
const NO_FIELDS: object = /* @__PURE__ */ Object.create(null);

/** What `namespace()` makes: the one kind of object whose attributes `set` can assign. */
export class Namespace extends EngineObject {
  /** Generated code reads and writes these directly. */
  readonly fields: Record<string, unknown> = Object.create(NO_FIELDS);
  /** What it was made from, for the order of its keys and for those that are no names. */
  readonly #initial: ReadonlyMap<unknown, unknown>;

  constructor(initial: ReadonlyMap<unknown, unknown>) {
    super();
    this.#initial = initial;
    for (const [name, value] of initial) if (isStr(name)) this.fields[name.toString()] = value;
  }

  get typeName(): string {
    return "Namespace";
  }

  override getAttribute(name: string): unknown {
    return this.fields[name];
  }

  toDict(): Dict {
    return new Dict([...this.#initial, ...Object.entries(this.fields)]);
  }

  override repr(show: (part: unknown) => string): string {
    return `<Namespace ${show(this.toDict())}>`;
  }
}

export function isNamespace(value: unknown): value is Namespace {
  return value instanceof Namespace;
}
