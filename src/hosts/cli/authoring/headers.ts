import type { Source } from "../../../core/errors/source.ts";
import { syntaxOf } from "../../../features/ansible/templating/header.ts";
import { statsOf } from "../../../features/files/paths.ts";
import type { Environment } from "../../../languages/jinja/environment.ts";
import type { SyntaxChoices } from "../../../languages/jinja/syntax/options.ts";
import { resolveSyntax, type SyntaxOptions } from "../../../languages/jinja/syntax/options.ts";
import { type Document, Project } from "../../../tooling/project.ts";
import { createEnvironment } from "../create-environment.ts";
import type { Settings } from "../settings/schema.ts";
import { DiskWorkspace } from "./disk-workspace.ts";
import { identityOf, type TemplateFile } from "./template-files.ts";

/** In Ansible, a `#jinja2:` line sets the syntax of its template, and of all that the template includes or imports. */

const HEADER_LINE = /^#jinja2:.*/;

/** Makes the project parse what the `entries` mention as their headers say. Gives that syntax for each such file's id. */
export function followHeaders(
  project: Project,
  entries: readonly Document[],
  settings: Settings,
): Map<string, SyntaxOptions> {
  const inherited = new Map<string, SyntaxOptions>();
  for (const entry of settings.asAnsible ? entries : []) {
    if (!entry.recovered || !HEADER_LINE.test(entry.text)) continue;
    const syntax = syntaxOf(entry.recovered.source, resolveSyntax(settings as SyntaxChoices));
    const environment = (project.environment as Environment).overlay(syntax);
    const reached = [entry];
    for (const from of reached) {
      for (const name of from.recovered?.symbols.dependencies.flatMap(({ choices }) => choices.flat()) ?? []) {
        const file = name && project.workspace.resolve(name, from.file);
        if (!file || inherited.has(file.id)) continue;
        inherited.set(file.id, syntax);
        reached.push(project.reopen(file, environment));
      }
    }
  }
  return inherited;
}

/** A template's `#jinja2:` line without its newline, or nothing, and the syntax of the rest. */
export type HeaderReader = (file: TemplateFile, source: Source) => { header: string; syntax?: SyntaxOptions };

/** For the commands that take each file by itself. */
export async function headerReader(files: readonly TemplateFile[], settings: Settings): Promise<HeaderReader> {
  if (!settings.asAnsible) return () => ({ header: "" });
  const usual = resolveSyntax(settings as SyntaxChoices);
  const environment = await createEnvironment(settings);
  const workspace = new DiskWorkspace(environment, settings, files);
  const project = new Project(environment, workspace);
  // A pipe can be read only once.
  const regular = files.filter(({ path }) => statsOf(path)?.isFile());
  const entries = regular.map((file) => project.open(workspace.fileOf(file)));
  const inherited = followHeaders(project, entries, settings);
  return (file, source) => ({
    header: HEADER_LINE.exec(source.text)?.[0] ?? "",
    syntax: syntaxOf(source, inherited.get(identityOf(file.path)) ?? usual),
  });
}
