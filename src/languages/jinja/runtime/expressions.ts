import { fail } from "../../../core/errors/errors.ts";
import type { Runtime } from "../../../core/runtime/program.ts";
import { visit } from "../../../core/runtime/visiting.ts";
import { type ApplicationFunction, ApplicationMethod, call, conventionOf } from "../../../core/values/application.ts";
import type { CallSite } from "../../../core/values/builtin.ts";
import { Arrow, applyBuiltin, type BuiltinKind, findBuiltin } from "../../../core/values/callable.ts";
import { walked } from "../../../core/values/collections.ts";
import { Dict, dictEntries, noteMutation } from "../../../core/values/dict.ts";
import { itemsOf, prefetchDeeply } from "../../../core/values/iteration.ts";
import { failType, isMapping } from "../../../core/values/kinds.ts";
import { isStr, Markup } from "../../../core/values/markup.ts";
import { after, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { Namespace } from "../../../core/values/namespace.ts";
import { active } from "../../../core/values/render.ts";
import type { KeywordNames } from "../../../core/values/signature.ts";
import { makeUndefined, requireDefined, Undefined } from "../../../core/values/undefined.ts";
import { toHtml } from "../../../python/escape.ts";
import { toText } from "../../../python/text.ts";
import type { Context } from "./context.ts";

/** The small parts of expressions and assignments that are no rule about values. */

/** Takes keys and values in turn. */
export function makeDict(parts: readonly unknown[]): Dict {
  const dict = new Dict();
  for (let index = 0; index < parts.length; index += 2) dict.set(parts[index], parts[index + 1]);
  return dict;
}

export function makeArrow(params: readonly string[], body: (...args: unknown[]) => unknown): Arrow {
  const runtime = active.environment as Runtime;
  return new Arrow(params, (...args) =>
    runtime === active.environment ? body(...args) : visit(runtime, () => body(...args)),
  );
}

/** As in Jinja, this is the lenient kind whatever the environment has chosen. */
export function missingElse(): Undefined {
  return new Undefined({ hint: "the condition of an inline 'if' is false, and it has no 'else'" });
}

export function markup(value: unknown): Markup {
  return value instanceof Markup ? value : new Markup(toText(value));
}

export function markupIfEscaping(site: CallSite, value: unknown): unknown {
  return site.autoescape ? markup(value) : value;
}

/** For output under an `autoescape` tag whose setting is known only at run time. */
export function toOutput(site: CallSite, value: unknown): string {
  return site.autoescape ? toHtml(value) : toText(value);
}

/** The result of a `call` or `filter` block, which is written as it is. */
export function blockText(value: unknown): string {
  return isStr(value) ? value.toString() : failType("text from the block", value);
}

export function assignAttribute(target: unknown, name: string, value: unknown): void {
  if (!(target instanceof Namespace)) fail("'set' can assign an attribute only of a namespace()");
  noteMutation(value);
  target.fields[name] = value;
}

export function wantsContext(callee: unknown): boolean {
  const fn = callee instanceof ApplicationMethod ? callee.fn : callee;
  return typeof fn === "function" && conventionOf(fn as ApplicationFunction)?.passed === "context";
}

export function contextView(context: Context): unknown {
  return context.view("context");
}

export function extensionMember({ template }: Context, identifier: string, name: string): unknown {
  const extension =
    (template.environment as { extensions?: ReadonlyMap<string, object> }).extensions?.get(identifier) ??
    fail(`the template needs the extension '${identifier}'`);
  const member = Reflect.get(extension, name);
  if (typeof member === "function") return new ApplicationMethod(extension, member as ApplicationFunction);
  return member === undefined ? makeUndefined({ obj: extension, name }) : member;
}

/** The arguments of a call, of which the last are named by `keywords`. */
interface Arguments {
  readonly args: readonly unknown[];
  readonly keywords: KeywordNames;
}

/** Merges in what follows `*` and `**`. */
export function spread(
  args: readonly unknown[],
  names: KeywordNames,
  items: unknown,
  named: unknown,
): MaybePromise<Arguments> {
  requireDefined(named);
  if (!isMapping(named)) failType("a dict after '**'", named);
  const keywords = new Set(names);
  const values = walked(dictEntries(named), 4).map(([key, value]) => {
    if (!isStr(key)) failType("strings as the keys after '**'", key);
    if (keywords.has(key.toString())) fail(`the call has the argument '${key}' twice`);
    keywords.add(key.toString());
    return value;
  });
  const positional = args.length - names.length;
  return after(prefetchDeeply(items), (fetched) => ({
    args: [...args.slice(0, positional), ...itemsOf(fetched), ...args.slice(positional), ...values],
    keywords: [...keywords],
  }));
}

export function callSpread(site: CallSite, callee: unknown, { args, keywords }: Arguments): unknown {
  return call(site, callee, args, keywords);
}

export function applySpread(
  site: CallSite,
  kind: BuiltinKind,
  name: string,
  value: unknown,
  given: Arguments,
): unknown {
  const builtin = findBuiltin(kind, name);
  return after(builtin.lazy ? value : prefetchDeeply(value), (fetched) =>
    applyBuiltin(site, name, builtin, fetched, given.args, given.keywords),
  );
}
