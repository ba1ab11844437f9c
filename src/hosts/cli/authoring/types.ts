import { type Dirent, readFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { describeError, UsageError } from "../../../core/errors/describe.ts";
import { syntaxError } from "../../../core/errors/trace.ts";
import { writeAtomically } from "../../../features/files/output.ts";
import { statsOf } from "../../../features/files/paths.ts";
import { languageNamed, queriesFor } from "../../../languages/index.ts";
import { requirePart } from "../../../tooling/language-tooling.ts";
import type { Document } from "../../../tooling/project.ts";
import { Declarations, HEADER } from "../../../tooling/types/declarations.ts";
import { importEndings } from "../../../tooling/types/imports.ts";
import { declaredIn } from "../../../tooling/typescript/entries.ts";
import { specifier } from "../../typescript/target.ts";
import { diffAgainstFile } from "../diff.ts";
import { print } from "../print.ts";
import { EXIT_ERROR, note, reportError } from "../report.ts";
import { resolveToolSettings } from "../settings/resolve.ts";
import { watch } from "../watch.ts";
import type { PathOptions } from "./template-files.ts";
import { entriesOf, readTemplate, type TemplateFile, templatesIn } from "./template-files.ts";
import { loadTools, openProject } from "./tools.ts";
import { missingTemplates } from "./vars.ts";

interface Flags {
  readonly output?: string;
  readonly ansible?: boolean;
  readonly check?: boolean;
  readonly watch?: boolean;
}

const DECLARATIONS = /\.d\.[cm]?ts$/;

export async function runTypes(folders: readonly string[], flags: Flags): Promise<void> {
  const { output, check } = flags;
  const misfit = folders.find((folder) => !statsOf(folder)?.isDirectory());
  if (misfit !== undefined) throw new UsageError(`${misfit} is not a folder; name the folder that holds the templates`);
  if (output === undefined && (check || flags.watch)) {
    throw new UsageError(`${check ? "--check" : "--watch"} needs --output, the file of the declarations`);
  }
  if (output !== undefined && !DECLARATIONS.test(output)) {
    throw new UsageError(`the output must end in .d.ts, and ${output} does not`);
  }
  if (output !== undefined && !check && isForeign(output)) {
    throw new UsageError(`${output} was not written by 'jingu types'; delete it, or choose another output`);
  }
  const work = async (onPath?: (path: string) => void): Promise<void> => {
    const text = await declare(folders, flags, onPath);
    if (output === undefined) print(text);
    else if (check) compare(output, text);
    else if (writeAtomically(output, text) && flags.watch) process.stderr.write(`wrote ${output}\n`);
  };
  await (flags.watch ? watch(work) : work());
}

/** Such as the declarations that `jingu compile` writes beside its module. */
function isForeign(output: string): boolean {
  const text = statsOf(output)?.isFile() ? readFileSync(output, "utf8") : "";
  return text.trim() !== "" && !text.includes(HEADER);
}

function compare(output: string, text: string): void {
  // Git may have checked the file out with CRLF.
  const diff = diffAgainstFile(output, text.replaceAll("\n", "\r\n")) && diffAgainstFile(output, text);
  if (diff === undefined) return;
  print(diff);
  process.exitCode = EXIT_ERROR;
}

/** A template that cannot be followed is reported, and declared with no type, so that its name still compiles. */
async function declare(folders: readonly string[], flags: Flags, onPath?: (path: string) => void): Promise<string> {
  const given = await resolveToolSettings(flags);
  if (given.configFile) onPath?.(given.configFile);
  // Ansible's globals, such as `query`, would hide an application's variables of the same names.
  const settings = { ...given, ansible: flags.ansible ?? false, searchPath: [...folders, ...given.searchPath] };
  const tools = await loadTools(settings);
  const rules = requirePart(tools.tooling.data, "jingu types", settings.language);
  const files = templateFiles(settings.searchPath, settings, onPath);
  if (files.size === 0) throw new UsageError(`${folders.join(", ")} holds no templates; name their endings with --ext`);
  for (const { path } of files.values()) onPath?.(path);
  const { project, documents: opened } = openProject(tools, settings, [...files.values()]);
  const documents = new Map<string, Document>();
  for (const [index, [name, file]] of [...files].entries()) {
    const document = opened[index] as Document;
    if (document.error || document.text !== "" || readTemplate(file, settings)) documents.set(name, document);
  }
  const declarations = new Declarations(rules, documents, settings.globals);
  const [errors, warnings] = [new Set<unknown>(), new Set<string>()];
  for (const [name, document] of documents) {
    try {
      if (!document.template) throw document.error;
      const declared = declaredIn(project, tools.tooling.typeScript, document);
      const [wrong] = declared?.diagnostics ?? [];
      if (wrong) errors.add(syntaxError(wrong.message, document.template.source, wrong));
      const moduleOf = (path: string): string =>
        path.startsWith(".")
          ? specifier(resolve(dirname(flags.output ?? "-")), resolve(dirname(document.path), path))
          : path;
      const needs = declarations.add(name, project, document, declared && { declared, moduleOf });
      for (const { path, error } of needs.templates) {
        onPath?.(path);
        if (error) errors.add(error);
      }
      for (const missing of missingTemplates(needs)) warnings.add(describeError(missing).split("\n")[0] as string);
    } catch (error) {
      errors.add(error === document.error ? error : new Error(`${document.path}: ${(error as Error).message}`));
      declarations.addUntyped(name);
    }
  }
  const paths = [...documents].map(([name, { path }]) => [name, resolve(path).split(sep)] as const);
  for (const [ending, name] of importEndings(new Map(paths), (file) =>
    queriesFor(file, languageNamed(settings.language)),
  ))
    declarations.addImport(ending, name);
  for (const warning of warnings) note(`${warning}, so what it needs is left out`);
  for (const error of errors) reportError(error);
  return declarations.toString();
}

/** By name, sorted. Of two with one name the first counts, as in a loader. */
function templateFiles(
  folders: readonly string[],
  { ext }: PathOptions,
  onPath?: (path: string) => void,
): Map<string, TemplateFile> {
  // A folder changes when a file is added to it or removed.
  const list = (folder: string): Dirent[] => {
    onPath?.(folder);
    return entriesOf(folder);
  };
  const files = new Map<string, TemplateFile>();
  for (const folder of folders) {
    for (const file of templatesIn(folder, { ext, holdsOnlyTemplates: true }, list)) {
      const name = relative(folder, file.path).replaceAll(sep, "/");
      if (!files.has(name) && !DECLARATIONS.test(name)) files.set(name, file);
    }
  }
  return new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
}
