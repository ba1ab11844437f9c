import { type TemplateRuntimeError, UndefinedError } from "../errors/errors.ts";
import { Opaque } from "./engine-object.ts";
import { typeName } from "./kinds.ts";
import { active } from "./render.ts";

/** Why a value is undefined. */
export interface UndefinedDetails {
  /** The variable, attribute or key that was missing. */
  readonly name?: unknown;
  /** The value that lacked the attribute or key. */
  readonly obj?: unknown;
  /** A whole message, in place of the one made from `name` and `obj`. */
  readonly hint?: string | undefined;
  /** The class of error to raise; `UndefinedError` by default. */
  readonly error?: (new (reason: string) => TemplateRuntimeError) | undefined;
}

/** `Undefined` or a subclass, as the option `undefined` takes it. */
export type UndefinedClass = new (details?: UndefinedDetails) => Undefined;

/**
 * A missing value. It prints as nothing, is false and is empty; any other use is an error.
 * Subclass it and pass the class as the `undefined` option to change that.
 */
export class Undefined extends Opaque {
  /** The variable, key or attribute that was missing. */
  readonly name: unknown;
  /** The value that lacked it, if any. */
  readonly obj: unknown;
  /** A message to raise in place of the usual one. */
  readonly hint: string | undefined;
  /** @internal */
  readonly errorClass: UndefinedDetails["error"];

  constructor(details: UndefinedDetails = {}) {
    super();
    this.name = details.name;
    this.obj = details.obj;
    this.hint = details.hint;
    this.errorClass = details.error;
  }

  /** Says what is missing. */
  get message(): string {
    if (this.hint !== undefined) return this.hint;
    if (this.obj === undefined) return this.name === undefined ? "the value is undefined" : `${key(this)} is undefined`;
    if (typeof this.name === "string") return `'${owner(this)}' has no attribute ${key(this)}`;
    return `${owner(this)} has no element ${key(this)}`;
  }

  /** Called for each use that is not allowed. */
  fail(): never {
    const { obj, name, hint } = this;
    const advice = hint === undefined && typeof name === "string" && active.runtime.memberHint?.(obj, name);
    throw new (this.errorClass ?? UndefinedError)(advice ? `${this.message}. ${advice}` : this.message);
  }

  /** What `{{ missing }}` prints. */
  override toString(): string {
    return "";
  }

  /** What `{% if missing %}` sees. */
  isTruthy(): boolean {
    return false;
  }

  /** What `missing == other` gives. */
  equals(other: unknown): boolean {
    return other === undefined || (other instanceof Undefined && other.constructor === this.constructor);
  }

  /** What `missing.name` and `missing[name]` give. */
  getAttribute(_name: unknown): unknown {
    return this.fail();
  }

  /** What `{% for item in missing %}` walks. */
  [Symbol.iterator](): Iterator<unknown> {
    return [].values();
  }

  /** What `missing|length` gives. */
  get length(): number {
    return 0;
  }
}

/** Also allows attributes and subscripts, so `a.b.c|default("x")` works where `a` is missing. */
export class ChainableUndefined extends Undefined {
  override getAttribute(_name: unknown): unknown {
    return this;
  }
}

/** Allows nothing but the `defined` and `undefined` tests and the `default` filter. */
export class StrictUndefined extends Undefined {
  override toString(): string {
    return this.fail();
  }

  override isTruthy(): boolean {
    return this.fail();
  }

  override equals(_other: unknown): boolean {
    return this.fail();
  }

  override [Symbol.iterator](): Iterator<unknown> {
    return this.fail();
  }

  override get length(): number {
    return this.fail();
  }

  /** Throws, as any other use does. */
  toJSON(): never {
    return this.fail();
  }
}

/** Strict, except that attributes and subscripts stay undefined, as in Ansible: `a.b.c|default(1)` works. */
export class StrictChainableUndefined extends StrictUndefined {
  override getAttribute(_name: unknown): unknown {
    return this;
  }
}

function owner({ obj }: Undefined): string {
  return obj === null ? "None" : `${typeName(obj)} object`;
}

function key({ name }: Undefined): string {
  if (typeof name === "string") return name.includes("'") ? `"${name}"` : `'${name}'`;
  if (typeof name === "boolean") return name ? "True" : "False";
  if (name instanceof Undefined || name === undefined) return "Undefined";
  if (name === null) return "None";
  return typeof name === "object" && !(name instanceof Opaque) ? `<${typeName(name)}>` : String(name);
}

/** Whether a value is JavaScript's `undefined` or one of the `Undefined` kinds. */
export function isUndefined(value: unknown): value is Undefined | undefined {
  return value === undefined || value instanceof Undefined;
}

/** A missing value of the environment's kind. */
export function makeUndefined(details?: UndefinedDetails): Undefined {
  return new ((active.runtime.undefined as UndefinedClass | undefined) ?? Undefined)(details);
}

/** JavaScript's own `undefined` behaves as the environment's kind does. */
export function asUndefined(value: Undefined | undefined): Undefined {
  return value ?? makeUndefined();
}

/** Raises the error of the first operand that is undefined, which is more telling than one about types. */
export function requireDefined(...operands: unknown[]): void {
  for (const operand of operands) if (isUndefined(operand)) asUndefined(operand).fail();
}
