import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { BaseEnvironment } from "../engine/environment.ts";
import { UsageError } from "../errors/describe.ts";
import { counted } from "../errors/numbers.ts";
import { statsOf } from "../files/paths.ts";
import type { DjangoOptions } from "../languages/django/options.ts";
import type { EnvironmentOptions } from "../languages/jinja/options.ts";
import { precompile, writeModules } from "../node/precompile/compile-templates.ts";
import { requireEscapingChoice } from "../node/precompile/escaping.ts";
import { moduleWriterFor } from "../node/precompile/precompilers.ts";
import { MODULE_HEADER } from "../precompile/module-text.ts";
import { readTemplate } from "./authoring/template-files.ts";
import { createEnvironment } from "./environment.ts";
import type { Extensible } from "./plugins.ts";
import { reportError } from "./report.ts";
import { requireLanguage, type Settings } from "./setting-list.ts";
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
  const settings = { ...given, searchPath: [...folders, ...given.searchPath] };
  const environment = await compilingEnvironment(settings, flags);
  const writer = await moduleWriterFor(environment);
  const templates = new Map<string, string>();
  let errors = 0;
  for (const name of environment.listTemplates({ extensions: flags.ext, filter: (name) => !NO_TEMPLATE.test(name) })) {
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

async function compilingEnvironment(
  settings: Settings,
  { filters = [], tests, finalize }: CompileFlags,
): Promise<BaseEnvironment> {
  if (finalize) requireLanguage(settings, "--finalize", "jinja");
  if (tests) requireLanguage(settings, "--tests", "jinja", "nunjucks");
  if (settings.language === "django") {
    const library = new (await import("../languages/django/library.ts")).Library();
    for (const name of filters) library.filter(name, promised);
    const overrides: DjangoOptions = { builtins: [library] };
    return createEnvironment(settings, overrides);
  }
  const overrides: EnvironmentOptions = finalize ? { finalize: promised } : {};
  const environment = (await createEnvironment(settings, overrides)) as BaseEnvironment & Extensible;
  for (const name of filters) environment.addFilter(name, promised);
  for (const name of tests ?? []) environment.addTest(name, promised);
  return environment;
}
