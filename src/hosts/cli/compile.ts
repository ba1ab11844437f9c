import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import { UsageError } from "../../core/errors/describe.ts";
import { counted } from "../../core/errors/numbers.ts";
import { statsOf } from "../../features/files/paths.ts";
import { MODULE_HEADER, ModuleWriter } from "../../features/precompile/module-text.ts";
import { languageNamed } from "../../languages/index.ts";
import { precompile, writeModules } from "../node/precompile/compile-templates.ts";
import { requireEscapingChoice } from "../node/precompile/escaping.ts";
import { readTemplate } from "./authoring/template-files.ts";
import { createEnvironment } from "./create-environment.ts";
import { reportError } from "./report.ts";
import { resolveSettings } from "./settings/resolve.ts";
import type { Settings } from "./settings/schema.ts";

type CompileFlags = {
  readonly output: string;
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
  const given = await resolveSettings(flags, () => ({ keepTrailingNewline: false }));
  const settings = { ...given, searchPath: [...folders, ...given.searchPath] };
  const environment = await compilingEnvironment(settings, flags);
  const writer = new ModuleWriter(environment, await languageNamed(settings.language).loadPrecompiler());
  const templates = new Map<string, string>();
  let errors = 0;
  for (const name of environment.listTemplates({
    extensions: settings.ext,
    filter: (name) => !NO_TEMPLATE.test(name),
  })) {
    const folder = settings.searchPath.find((folder) => statsOf(join(folder, name))?.isFile()) ?? "";
    const path = join(folder, name);
    if (isEarlierOutput(path)) continue;
    try {
      if (!readTemplate({ path, folder }, settings)) continue;
      requireEscapingChoice(environment, name, "give --autoescape or --no-autoescape");
      templates.set(name, precompile(writer, name));
    } catch (error) {
      errors++;
      reportError(error);
    }
  }
  if (errors > 0) throw new Error(`${counted(errors, "template")} did not compile, so nothing was written`);
  if (templates.size === 0) throw new UsageError(`there are no templates in ${folders.join(", ")}`);
  writeModules(writer, flags.output, templates);
  process.stderr.write(`compiled ${counted(templates.size, "template")} to ${flags.output}\n`);
}

function isEarlierOutput(path: string): boolean {
  return /\.m?js$/.test(path) && readFileSync(path, "utf8").startsWith(MODULE_HEADER);
}

function compilingEnvironment(settings: Settings, { finalize }: CompileFlags): Promise<BaseEnvironment> {
  const { filters = [], tests } = settings;
  const tableOf = (names: readonly string[]): object => Object.fromEntries(names.map((name) => [name, promised]));
  const declared = {
    file: "--tests",
    main: undefined,
    exports: { filters: tableOf(filters), tests: tests && tableOf(tests) },
  };
  return createEnvironment(settings, finalize ? { finalize: promised } : {}, declared);
}
