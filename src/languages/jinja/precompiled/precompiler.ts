import type { Lowered } from "../../../core/engine/language.ts";
import type { Precompiler } from "../../../core/engine/precompiler.ts";
import { quote } from "../../../core/ir/operations.ts";
import { candidateNames } from "../../../core/runtime/names.ts";
import type { JinjaSymbols } from "../bind/bind.ts";
import type { Environment } from "../environment.ts";
import type { Root } from "../syntax/tree.ts";
import { standardBuiltins, type UsedBuiltins, usedBuiltins } from "./needs.ts";
import { isNewstyle, translatingGlobals } from "./translation.ts";

export const jinjaPrecompiler: Precompiler<Environment, Lowered<Root, JinjaSymbols>> = {
  entry: "jingu/runtime",
  candidateNames,
  fields(template, environment) {
    const newstyle = isNewstyle(environment);
    const gettextNames = Object.keys(translatingGlobals([], {}));
    const translates = newstyle !== undefined && gettextNames.some((name) => template.symbols.contextNames.has(name));
    return [
      `sandboxed:${environment.sandboxed},finalizes:${Boolean(environment.options.finalize)}`,
      `builtins:${builtinsText(usedBuiltins(template, environment))}`,
      ...(translates ? [`i18n:{newstyle:${newstyle},globals:jingu.translatingGlobals}`] : []),
    ];
  },
};

function builtinsText({ filters, tests, globals, members, findsMembers }: UsedBuiltins): string {
  const table = (key: string, names: readonly string[], exportOf: (name: string) => string): string[] =>
    names.length > 0 ? [`${key}:{${names.map((name) => `${quote(name)}:jingu.${exportOf(name)}`)}}`] : [];
  return `{${[
    ...table("filters", filters, (name) => `filter_${name}`),
    ...table("tests", tests, (name) => `test_${spelledOut(name)}`),
    ...table("globals", globals, (name) => `global_${name}`),
    ...table("members", members, (type) => `members_${type}`),
    ...(findsMembers ? ["memberFinder:jingu.memberFinder"] : []),
  ]}}`;
}

/** A test such as `==` is exported under its name in letters. */
function spelledOut(name: string): string {
  const { tests } = standardBuiltins();
  return [name, ...Object.keys(tests)].find((alias) => /^\w+$/.test(alias) && tests[alias] === tests[name]) as string;
}
