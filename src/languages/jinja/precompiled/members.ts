import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { Markup } from "../../../core/values/markup.ts";
import type { Members } from "../../../python/methods/members.ts";
import { type FindMember, lazyMemberFinder, MEMBER_NAMES } from "../../../python/methods/names.ts";

/**
 * A bundle holds the members of a type only if its templates seem to use them, but it knows the names of all. So
 * `x.title is defined` keeps its answer, and using a member that was left out is an error, never an undefined value.
 */

export const HTML_MEMBER_NAMES = "unescape striptags";

function standIns(names: string): Members {
  const standIn = (marked: string): [string, Builtin] => {
    const name = marked.replace(".", "");
    const run = (): never => fail(`'${name}' was left out of this bundle; pass 'builtins: allBuiltins()'`);
    return [name, { params: ["*", "**"], property: name !== marked, run }];
  };
  return Object.fromEntries(names.split(" ").map(standIn));
}

export function memberFinder(tables: Readonly<Record<string, () => Members>>): FindMember {
  const find = lazyMemberFinder((type) => tables[type]?.() ?? standIns(MEMBER_NAMES[type]));
  const html = new Map(Object.entries(tables.html?.() ?? standIns(HTML_MEMBER_NAMES)));
  return (owner, name) => find(owner, name) ?? (owner instanceof Markup ? html.get(name) : undefined);
}
