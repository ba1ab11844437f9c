import { TemplateError } from "../../../../core/errors/errors.ts";
import type { Params } from "../../../../core/values/builtin.ts";
import { bindArguments, type KeywordNames, signatureOf } from "../../../../core/values/signature.ts";
import type { Arguments } from "../../syntax/tree.ts";

/** The engine's own way of matching arguments to parameters, which throws where they do not fit. */
export type Binder = (args: readonly unknown[], keywords: KeywordNames) => unknown;

/** What the binder has against these arguments. */
export function misfit(args: Arguments, binder: Binder, extraKeywords: KeywordNames = []): string | undefined {
  const keywords = [...args.keywords.map(({ name }) => name), ...extraKeywords];
  try {
    binder([...args.positional, ...keywords], keywords);
    return undefined;
  } catch (error) {
    if (error instanceof TemplateError) return error.reason;
    throw error;
  }
}

export function builtinMisfit(name: string, params: Params, args: Arguments): string | undefined {
  // What `*` or `**` brings may be just what is lacking, but cannot undo what is too much.
  const signature = { ...signatureOf(params), ...((args.spread || args.spreadKeywords) && { required: 0 }) };
  return misfit(args, (values, keywords) => bindArguments(name, signature, values, keywords));
}
