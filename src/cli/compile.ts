import { join } from "node:path";
import { UsageError } from "../errors/describe.ts";
import { counted } from "../errors/numbers.ts";
import { writeAtomically } from "../files/output.ts";
import { nameWithin, statsOf } from "../files/paths.ts";
import { jinjaPrecompiler } from "../languages/jinja/precompiled/precompiler.ts";
import { precompile, writeModules } from "../node/precompile/compile-templates.ts";
import { ModuleWriter } from "../precompile/module-text.ts";
import { readTemplate } from "./authoring/template-files.ts";
import { createJinjaEnvironment } from "./environment.ts";
import { reportError } from "./report.ts";
import { requireLanguage } from "./setting-list.ts";
import { resolveSettings } from "./settings.ts";

type CompileFlags = {
  readonly output: string;
  readonly ext?: readonly string[];
  readonly filters?: readonly string[];
  readonly tests?: readonly string[];
  readonly finalize?: boolean;
};

/** Hidden files, installed packages, editors' backups, and the types of an earlier output. */
const NO_TEMPLATE = /(^|\/)(\.|node_modules\/)|~$|\.d\.m?ts$/;

/** Stands for a function of the application: compiling needs only to know that it will be there. */
const promised = (value: unknown): unknown => value;

/** Reports every template that does not compile, and writes only if there is none. */
export async function runCompile(folders: readonly string[], flags: CompileFlags): Promise<void> {
  const misfit = folders.find((folder) => !statsOf(folder)?.isDirectory());
  if (misfit !== undefined) throw new UsageError(`${misfit} is not a folder; name the folder that holds the templates`);
  // An application renders these, so they follow an `Environment` where the other commands differ from it.
  const given = await resolveSettings(flags, { keepTrailingNewline: false });
  requireLanguage(given, "jingu compile", "jinja");
  const settings = { ...given, searchPath: [...folders, ...given.searchPath] };
  const environment = await createJinjaEnvironment(settings, { finalize: flags.finalize ? promised : undefined });
  for (const name of flags.filters ?? []) environment.addFilter(name, promised);
  for (const name of flags.tests ?? []) environment.addTest(name, promised);

  const writer = new ModuleWriter(environment, jinjaPrecompiler);
  const templates = new Map<string, string>();
  let errors = 0;
  for (const name of environment.listTemplates({ extensions: flags.ext, filter: (name) => !NO_TEMPLATE.test(name) })) {
    const folder = settings.searchPath.find((folder) => statsOf(join(folder, name))?.isFile()) ?? "";
    const path = join(folder, name);
    if (path.endsWith("js") && nameWithin(flags.output, path) !== undefined) continue;
    try {
      if (readTemplate({ path, folder }, settings)) templates.set(name, precompile(writer, name));
    } catch (error) {
      errors++;
      reportError(error);
    }
  }
  if (errors > 0) throw new Error(`${counted(errors, "template")} did not compile, so nothing was written`);
  if (templates.size === 0) throw new UsageError(`there are no templates in ${folders.join(", ")}`);
  writeModules(writer, flags.output, templates, writeAtomically);
  process.stderr.write(`compiled ${counted(templates.size, "template")} to ${flags.output}\n`);
}
