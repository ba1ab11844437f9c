import { Dict } from "./dict.ts";
import { EngineObject } from "./engine-object.ts";
import { isStr } from "./markup.ts";

/** What `namespace()` makes: the one kind of object whose attributes `set` can assign. */
export class Namespace extends EngineObject {
  readonly attributes: Map<unknown, unknown>;

  constructor(attributes: Map<unknown, unknown>) {
    super();
    // A dict's rules for equal keys cost time at each assignment, and names need none of them.
    this.attributes = new Map([...attributes].map(([name, value]) => [isStr(name) ? name.toString() : name, value]));
  }

  get typeName(): string {
    return "Namespace";
  }

  override getAttribute(name: string): unknown {
    return this.attributes.get(name);
  }

  override repr(show: (part: unknown) => string): string {
    return `<Namespace ${show(new Dict(this.attributes))}>`;
  }
}
