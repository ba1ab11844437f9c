import { emit } from "../backends/compiler/compile.ts";
import { quote } from "../backends/compiler/writer.ts";
import type { Environment } from "../languages/jinja/environment.ts";
import type { Analysed } from "../languages/jinja/front-end.ts";
import { type Needs, needsOf, STANDARD } from "../languages/jinja/precompiled/needs.ts";
import { translatingGlobals } from "../languages/jinja/precompiled/translation.ts";
import { FORMAT } from "./format.ts";
import { isNewstyle } from "./module-loader.ts";

/**
 * Writes templates in the format of precompiled/format.ts. The runtime is imported as a whole, which bundlers prune
 * all the same: importing a name that an older runtime lacks would fail before the version could be checked.
 */

const HEADER = '// Precompiled by Jingu. Edit the template, not this file.\nimport * as jingu from "jingu/runtime";\n';

const GETTEXT_NAMES = Object.keys(translatingGlobals([], {}));

/** A module whose default export is this template, or this list of them. */
export function moduleText(templates: string | readonly string[]): string {
  return `${HEADER}export default ${typeof templates === "string" ? templates : `[${templates.join(",\n")}]`};\n`;
}

/** The expression for one `PrecompiledTemplate`. */
export function templateText(analysed: Analysed, environment: Environment): string {
  const { source, autoescape, unit } = analysed;
  const [direct, resumable] = [emit(unit, false), emit(unit, true)];
  const names = [...new Set([...direct.operations, ...resumable.operations])].sort();
  const operations = names.map((name) => `${name}=jingu.${name}`);
  const newstyle = isNewstyle(environment);
  const translates = newstyle !== undefined && GETTEXT_NAMES.some((name) => unit.contextNames.has(name));
  const fields = [
    `format:${FORMAT}`,
    `name:${quote(source.name ?? "")}`,
    `text:${quote(source.text)}`,
    `autoescape:${autoescape},sandboxed:${unit.isGuarded},finalizes:${environment.options.finalize !== undefined}`,
    `outline:${JSON.stringify(unit.outline)}`,
    `builtins:${builtinsText(needsOf(analysed, environment))}`,
    ...(translates ? [`i18n:{newstyle:${newstyle},globals:jingu.translatingGlobals}`] : []),
    `program({${operations}},link){if(link.resumable){\n${resumable.body}\n}else{\n${direct.body}\n}}`,
  ];
  return `{\n${fields.join(",\n")}\n}`;
}

function builtinsText({ filters, tests, globals, members, findsMembers }: Needs): string {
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
  const { tests } = STANDARD;
  return [name, ...Object.keys(tests)].find((alias) => /^\w+$/.test(alias) && tests[alias] === tests[name]) as string;
}
