import { tagOf } from "../../../core/errors/realms.ts";
import { Markup } from "../../../core/values/markup.ts";

/** Text that autoescaping leaves alone. It is an object with the methods of a string. */
export class SafeString {
  /** The text. */
  declare val: string;
  /** The length of the text. */
  declare length: number;

  constructor(text: string) {
    // biome-ignore lint/correctness/noConstructorReturn: as in Nunjucks, an object passes through, and so a SafeString
    if (typeof text !== "string") return text;
    this.val = text;
    this.length = text.length;
  }

  /** Gives the text. */
  valueOf(): string {
    return this.val;
  }

  /** Gives the text. */
  toString(): string {
    return this.val;
  }

  static {
    Object.setPrototypeOf(SafeString.prototype, String.prototype);
    Object.defineProperty(SafeString.prototype, "length", { value: 0, writable: true });
  }
}

/** Jingu's own `Markup` counts too, for data and filters that are shared with Jinja templates. */
export function isSafe(value: unknown): value is SafeString | Markup {
  if (typeof value !== "object") return false;
  return value instanceof SafeString || value instanceof Markup || isForeignSafeString(value);
}

/** One from another copy of Nunjucks or Jingu: its class extends `String`, yet it has its text in `val`. No JSON is like that. */
function isForeignSafeString(value: unknown): boolean {
  if (value instanceof Object && !(value instanceof String)) return false;
  const prototype = value && Object.getPrototypeOf(value);
  if (!prototype || tagOf(Object.getPrototypeOf(prototype)) !== "[object String]") return false;
  return typeof (value as SafeString).val === "string";
}

/** `text`, safe if `model` is. */
export function copySafeness(model: unknown, text: { toString(): string }): string | SafeString {
  return isSafe(model) ? new SafeString(text as string) : text.toString();
}

/** Marks a string, or each string that a function gives. Anything else passes. */
export function markSafe(value: unknown): unknown {
  if (typeof value === "string") return new SafeString(value);
  if (typeof value !== "function") return value;
  return function (this: unknown, ...args: unknown[]): unknown {
    const result = value.apply(this, args);
    return typeof result === "string" ? new SafeString(result) : result;
  };
}

export function safeText(text: string): SafeString {
  return new SafeString(text);
}
