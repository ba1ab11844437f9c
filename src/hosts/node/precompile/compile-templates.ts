import { join } from "node:path";
import type { BaseEnvironment, WriteModules } from "../../../core/engine/base-environment.ts";
import type { CompileOptions } from "../../../core/engine/options.ts";
import type { Precompiler } from "../../../core/engine/precompiler.ts";
import { TemplateError } from "../../../core/errors/errors.ts";
import { checkOptionNames } from "../../../core/errors/option-names.ts";
import { isThenable } from "../../../core/values/maybe-promise.ts";
import { writeAtomically } from "../../../features/files/output.ts";
import { statsOf, toPath } from "../../../features/files/paths.ts";
import { ModuleWriter } from "../../../features/precompile/module-text.ts";

import { requireEscapingChoice } from "./escaping.ts";
import { isSingleModule, modulePath, SHARED_MODULE } from "./paths.ts";

const DECLARATION = `import type { PrecompiledTemplate } from "jingu/runtime";
declare const templates: readonly PrecompiledTemplate[];
export default templates;
`;

/** The expression for one of the loader's templates. */
export function precompile(writer: ModuleWriter, name: string): string {
  const { environment } = writer;
  const found = environment.loader?.getSource(environment, name);
  if (!found || isThenable(found)) throw new TypeError("precompiling needs a loader that is not async");
  return writer.templateText(writer.lower({ text: found.source, name, filename: found.filename }));
}

/** Writes each file that the target gets. `templates` holds the result of `precompile` for each name. */
export function writeModules(writer: ModuleWriter, target: string, templates: ReadonlyMap<string, string>): void {
  if (isSingleModule(target)) {
    writeAtomically(target, writer.moduleText([...templates.values()]));
    writeAtomically(target.replace(/(m?)js$/, "d.$1ts"), DECLARATION);
    return;
  }
  const shared = writer.sharedModuleText();
  if (shared) writeAtomically(join(target, SHARED_MODULE), shared);
  const lookalikes = new Map<string, string>();
  const fileOf = (name: string): number | undefined => statsOf(join(target, modulePath(name)))?.ino;
  for (const [name, text] of templates) {
    const folded = name.normalize().toLowerCase();
    const earlier = lookalikes.get(folded);
    if (earlier !== undefined && fileOf(earlier) === fileOf(name)) {
      throw new Error(`this file system cannot tell '${earlier}' from '${name}'; compile to one .mjs file`);
    }
    lookalikes.set(folded, name);
    const top = "../".repeat(name.split("/").length - 1) || "./";
    writeAtomically(join(target, modulePath(name)), writer.moduleText(text, top + SHARED_MODULE));
  }
}

function compileTemplates(writer: ModuleWriter, target: string | URL, options: CompileOptions): string[] {
  checkOptionNames(options, { owner: "compileTemplates", known: ["extensions", "filter", "ignoreErrors"] });
  if (!target) throw new TypeError("compileTemplates needs a folder, or the path of a .mjs file");
  const { ignoreErrors, ...listing } = options;
  const templates = new Map<string, string>();
  for (const name of writer.environment.listTemplates(listing)) {
    requireEscapingChoice(writer.environment, name, "set the option 'autoescape' of the environment");
    try {
      templates.set(name, precompile(writer, name));
    } catch (error) {
      if (!(ignoreErrors && error instanceof TemplateError)) throw error;
    }
  }
  writeModules(writer, toPath(target), templates);
  return [...templates.keys()];
}

/** What Node's entry exports in place of a portable class: the same class, whose instances are handed a way to write files. `prepare` reads the files that their options name. */
export function withCompileTemplates<Class extends new (options?: never) => BaseEnvironment>(
  Portable: Class,
  precompiler: Precompiler<InstanceType<Class>>,
  prepare = (options: object | undefined): object | undefined => options,
): Class {
  const write: WriteModules = (environment, target, options) =>
    compileTemplates(new ModuleWriter(environment as InstanceType<Class>, precompiler), target, options);
  return new Proxy(Portable, {
    construct: (target, [options], kind) =>
      Object.assign(Reflect.construct(target, [prepare(options)], kind), { writeModules: write }),
  });
}
