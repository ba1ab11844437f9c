import { fail } from "../errors/errors.ts";
import { suggestion } from "../errors/suggest.ts";
import type { Params } from "./builtin.ts";
import { spend } from "./render.ts";

export type Keywords = ReadonlyMap<string, unknown>;

/** The names of the last arguments of a call; those before them are positional. */
export type KeywordNames = readonly string[];

export const POSITIONAL: KeywordNames = [];
const NO_KEYWORDS: Keywords = new Map();

export interface Signature {
  readonly names: readonly string[];
  readonly required: number;
  readonly takesRest: boolean;
  readonly takesKeywords: boolean;
}

const signatures = new WeakMap<Params, Signature>();

export function signatureOf(params: Params): Signature {
  let signature = signatures.get(params);
  if (!signature) {
    const named = params.filter((param) => !param.startsWith("*"));
    signature = {
      names: named.map((param) => param.replace("?", "")),
      required: named.filter((param) => !param.endsWith("?")).length,
      takesRest: params.includes("*"),
      takesKeywords: params.includes("**"),
    };
    signatures.set(params, signature);
  }
  return signature;
}

/** Puts a call's arguments in the order of the parameters, with `undefined` for each one left out. */
export function bindArguments(
  callee: string,
  signature: Signature,
  args: readonly unknown[],
  keywords: KeywordNames,
): unknown[] {
  const { names, required, takesRest, takesKeywords } = signature;
  const positional = args.length - keywords.length;
  if (positional > names.length && !takesRest) {
    fail(`'${callee}' takes at most ${names.length} argument${names.length === 1 ? "" : "s"}, got ${positional}`);
  }
  if (names.length > 8) spend(names.length * (keywords.length + 1));
  const bound: unknown[] = [];
  for (let slot = 0; slot < names.length; slot++) bound.push(slot < positional ? args[slot] : undefined);

  let extra: Map<string, unknown> | undefined;
  for (let index = 0; index < keywords.length; index++) {
    const keyword = keywords[index] as string;
    const slot = names.indexOf(keyword);
    if (slot >= positional) bound[slot] = args[positional + index];
    else if (takesKeywords) extra = (extra ?? new Map()).set(keyword, args[positional + index]);
    else if (slot >= 0) fail(`'${callee}' got the argument '${keyword}' twice`);
    else fail(`'${callee}' has no parameter '${keyword}'${suggestion(keyword, names)}`);
  }
  for (let slot = positional; slot < required; slot++) {
    if (!keywords.includes(names[slot] as string)) fail(`'${callee}' needs the argument '${names[slot]}'`);
  }
  if (takesRest) bound.push(args.slice(Math.min(names.length, positional), positional));
  if (takesKeywords) bound.push(extra ?? NO_KEYWORDS);
  return bound;
}
