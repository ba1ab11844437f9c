import { active } from "./render.ts";
import type { MarkupMethods } from "./settings.ts";

/** JavaScript's string methods, less those that `Markup` has in its own form. */
// biome-ignore lint/complexity/noBannedTypes: the methods come from the wrapper's prototype
type StringMethods = Omit<String, "length" | "toString" | "valueOf" | number>;

/**
 * Inherits the methods of strings, which work on anything with a `toString`. A real subclass of `String` would be
 * dearer to make, and every macro call makes one.
 */
const StringLike = /* @__PURE__ */ (() => {
  class Base {}
  Object.setPrototypeOf(Base.prototype, String.prototype);
  return Base as new () => StringMethods;
})();

/** Text that is already safe as HTML, so autoescaping leaves it alone. JavaScript's string methods work on it. */
export class Markup extends StringLike {
  readonly #text: string;
  /** From the environment that made this text, since a bundle of precompiled templates does without them. */
  readonly #methods: MarkupMethods | undefined;

  constructor(text?: unknown);
  /** @internal */
  constructor(text: unknown, methods: MarkupMethods);
  constructor(text: unknown = "", methods = active.runtime.markupMethods) {
    super();
    this.#methods = methods;
    this.#text = typeof text === "string" ? text : String(text);
  }

  /**
   * The same mark as on `Opaque`.
   * @internal
   */
  get $engine(): true {
    return true;
  }

  /** The length of the text. */
  get length(): number {
    return this.#text.length;
  }

  /** Gives the text as a plain string. */
  override toString(): string {
    return this.#text;
  }

  /** Gives the text as a plain string. */
  override valueOf(): string {
    return this.#text;
  }

  /** Gives the text, so that JSON holds a plain string. */
  toJSON(): string {
    return this.#text;
  }

  /** The text with its HTML entities decoded. */
  unescape(): string {
    return this.#call("unescape", []) as string;
  }

  /** The text without tags and comments, its entities decoded and its whitespace collapsed. */
  striptags(): string {
    return this.#call("striptags", []) as string;
  }

  /** Python's `str.format`, escaping what it puts in. A plain object at the end also fills the named fields. */
  format(...values: unknown[]): Markup {
    return this.#call("format", values) as Markup;
  }

  /** Escapes the items, and joins them with this text between. */
  join(items: Iterable<unknown>): Markup {
    return this.#call("join", [items]) as Markup;
  }

  /** The same as the function `escape`. */
  static escape(value: unknown): Markup {
    return new this().#call("escape", [value]) as Markup;
  }

  #call(name: string, args: readonly unknown[]): unknown {
    if (!this.#methods) throw new TypeError(`Markup's '${name}' is not in this bundle; import Markup from "jingu"`);
    return this.#methods(name, this, args);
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
