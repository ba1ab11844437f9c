import type { Span } from "../../errors/source.ts";
import type { Code } from "./activation.ts";
import { load, type Operand } from "./operands.ts";

/** The closures that call a function. Each small arity has its own, which needs no array for the arguments. */

export type Callee = (...args: unknown[]) => unknown;

export function buildCall(run: Callee, args: readonly Operand[], span: Span | undefined): Code {
  if (args.length === 1) return buildUnary(run, args[0] as Operand, span);
  if (args.length === 2) return buildBinary(run, args[0] as Operand, args[1] as Operand, span);
  if (args.length === 3) return buildTernary(run, args[0] as Operand, args[1] as Operand, args[2] as Operand, span);
  return buildIndirectCall(() => run, args, span);
}

function buildUnary(run: Callee, first: Operand, span: Span | undefined): Code {
  return (activation) => {
    const a = load(first, activation);
    if (span !== undefined) activation.location = span;
    return run(a);
  };
}

function buildBinary(run: Callee, first: Operand, second: Operand, span: Span | undefined): Code {
  return (activation) => {
    const a = load(first, activation);
    const b = load(second, activation);
    if (span !== undefined) activation.location = span;
    return run(a, b);
  };
}

function buildTernary(run: Callee, first: Operand, second: Operand, third: Operand, span: Span | undefined): Code {
  return (activation) => {
    const a = load(first, activation);
    const b = load(second, activation);
    const c = load(third, activation);
    if (span !== undefined) activation.location = span;
    return run(a, b, c);
  };
}

/** One link of a chain such as `a.b.c`: a call that gets the value so far and a constant. */
export interface ChainLink {
  readonly constant: unknown;
  readonly span: Span | undefined;
}

export function buildChain(run: Callee, first: Operand, links: readonly ChainLink[]): Code {
  return (activation) => {
    let value = load(first, activation);
    for (let index = 0; index < links.length; index++) {
      const { constant, span } = links[index] as ChainLink;
      if (span !== undefined) activation.location = span;
      value = run(value, constant);
    }
    return value;
  };
}

export function buildIndirectCall(callee: Code, args: readonly Operand[], span: Span | undefined): Code {
  const values = buildList(args);
  return (activation) => {
    const run = callee(activation) as Callee;
    const all = values(activation);
    if (span !== undefined) activation.location = span;
    return run(...all);
  };
}

export function buildList(items: readonly Operand[]): Code<unknown[]> {
  return (activation) => {
    const values: unknown[] = [];
    for (let index = 0; index < items.length; index++) values.push(load(items[index] as Operand, activation));
    return values;
  };
}
