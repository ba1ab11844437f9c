import type { Span } from "../../errors/source.ts";
import type { Code } from "./activation.ts";

/** The closures that call a function. Each small arity has its own, which needs no array for the arguments. */

export type Callee = (...args: unknown[]) => unknown;

export function buildCall(run: Callee, args: readonly Code[], span: Span | undefined): Code {
  if (args.length === 1) return buildUnary(run, args[0] as Code, span);
  if (args.length === 2) return buildBinary(run, args[0] as Code, args[1] as Code, span);
  if (args.length === 3) return buildTernary(run, args[0] as Code, args[1] as Code, args[2] as Code, span);
  return buildIndirectCall(() => run, args, span);
}

function buildUnary(run: Callee, first: Code, span: Span | undefined): Code {
  return (activation) => {
    const a = first(activation);
    if (span) activation.location = span;
    return run(a);
  };
}

function buildBinary(run: Callee, first: Code, second: Code, span: Span | undefined): Code {
  return (activation) => {
    const a = first(activation);
    const b = second(activation);
    if (span) activation.location = span;
    return run(a, b);
  };
}

function buildTernary(run: Callee, first: Code, second: Code, third: Code, span: Span | undefined): Code {
  return (activation) => {
    const a = first(activation);
    const b = second(activation);
    const c = third(activation);
    if (span) activation.location = span;
    return run(a, b, c);
  };
}

/** A call of two arguments whose second is constant, as a read of an attribute is. */
export function buildWithConstant(run: Callee, first: Code, constant: unknown, span: Span | undefined): Code {
  return (activation) => {
    const a = first(activation);
    if (span) activation.location = span;
    return run(a, constant);
  };
}

export function buildIndirectCall(callee: Code, args: readonly Code[], span: Span | undefined): Code {
  const values = buildList(args);
  return (activation) => {
    const run = callee(activation) as Callee;
    const all = values(activation);
    if (span) activation.location = span;
    return run(...all);
  };
}

export function buildList(items: readonly Code[]): Code<unknown[]> {
  return (activation) => {
    const values: unknown[] = [];
    for (let index = 0; index < items.length; index++) values.push((items[index] as Code)(activation));
    return values;
  };
}
