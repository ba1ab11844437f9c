/** Conditions, written so that the compiler narrows types by them, and objects to none that a template may have. */
import { type Code, echo, joined, quote, ts } from "./code.ts";

export interface Operand {
  readonly code: Code;
  /** A variable or its fields, which a condition can narrow. */
  readonly isPath: boolean;
  /** Its value, if it is written out. */
  readonly literal?: { readonly value: unknown } | undefined;
  /** A variable that was given a literal. */
  readonly isSwitch?: boolean | undefined;
}

/** Checks some code, and then has the value of `narrowing`. The compiler does not follow an `||` or `&&` there. */
export function narrowed(checked: readonly Code[], narrowing: Code): Code {
  return ts`($.read(${joined(checked)}), ${echo(narrowing)})`;
}

/** Any two values may be compared. Only a text that a path can never hold is an error, as it is likely a typo. */
export function equality(left: Operand, right: Operand, isNegated: boolean, operator = "==="): Code {
  const [path, other] = left.isPath && right.literal ? [left, right] : [right, left];
  if (!path.isPath || !other.literal) return ts`$.read(${left.code}, ${right.code})`;
  const test = ts`(${path.code} ${isNegated ? `!${operator.slice(1)}` : operator} ${other.code})`;
  return typeof other.literal.value === "string" && !path.isSwitch ? test : narrowed([path.code], test);
}

/** `item in container`, after its check. `choices` are the container's items, if all are written out. */
export function membership(check: Code, item: Operand, container: Operand, choices: readonly Code[] = []): Code {
  const [first, ...others] = item.isPath ? choices.map((choice) => ts`${item.code} === ${choice}`) : [];
  if (first) return ts`(${joined([narrowed([check], first), ...others.map(echo)], " || ")})`;
  const asksForKey = typeof item.literal?.value === "string" && container.isPath;
  return asksForKey ? narrowed([check], ts`(${item.code} in ${container.code})`) : check;
}

/** `owner.name is defined`, after its check. It also tells the members of a union apart. `field` is the path to it. */
export function hasField(check: Code, owner: Code, name: string, field: Code): Code {
  const always = narrowed([check], ts`$.has(${owner}, ${quote(name)})`);
  // Where a member always has the field, the test must not seem able to fail.
  const rest = ts`(($.assume(${field}), $.unknown) || true) || $.mayHave(${owner}, ${quote(name)}) && ${field} !== undefined`;
  return ts`(${always} && ${echo(rest)})`;
}

/** A condition that holds only where the path has a value, such as `rows|length`. */
export function implying(condition: Code, path: Code): Code {
  return ts`(${condition} && ${echo(path)})`;
}

/** The compiler would find it on a text, a number or an array, where Python's languages do not. */
export function isJavaScriptMember(name: string): boolean {
  return [String, Number, Array].some(({ prototype }) => name in prototype);
}
