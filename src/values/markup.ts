/** JavaScript's string methods, less those that `Markup` has in its own form. */
// biome-ignore lint/complexity/noBannedTypes: the methods come from the wrapper's prototype
type StringMethods = Omit<String, "length" | "toString" | "valueOf" | number>;

/**
 * Inherits the methods of strings, which work on anything with a `toString`. A real subclass of `String` would be
 * dearer to make, and every macro call makes one.
 */
const StringLike = class {} as new () => StringMethods;
Object.setPrototypeOf(StringLike.prototype, String.prototype);

/** Text that is already safe as HTML, so autoescaping leaves it alone. JavaScript's string methods work on it. */
export class Markup extends StringLike {
  readonly #text: string;

  constructor(text: unknown = "") {
    super();
    this.#text = typeof text === "string" ? text : String(text);
  }

  /**
   * The same mark as on `Opaque`.
   * @internal
   */
  get $engine(): true {
    return true;
  }

  get length(): number {
    return this.#text.length;
  }

  override toString(): string {
    return this.#text;
  }

  override valueOf(): string {
    return this.#text;
  }

  toJSON(): string {
    return this.#text;
  }
}

export type Str = string | Markup;

export function isStr(value: unknown): value is Str {
  return typeof value === "string" || value instanceof Markup;
}

/** `text`, safe if `model` is: most operations on safe text give safe text. */
export function likeStr(model: unknown, text: string): Str {
  return model instanceof Markup ? new Markup(text) : text;
}
