import { TemplateNotFound } from "../../../core/errors/errors.ts";
import { positionAt } from "../../../core/errors/source.ts";
import { locate } from "../../../core/errors/trace.ts";
import { requirePart } from "../../../tooling/language-tooling.ts";
import type { Needs } from "../../../tooling/needs/needs.ts";
import { needsOf } from "../../../tooling/needs/needs.ts";
import type { Document } from "../../../tooling/project.ts";
import { Typer } from "../../../tooling/types/data-type.ts";
import { schemaOf } from "../../../tooling/types/schema.ts";
import { print } from "../print.ts";
import { reportError } from "../report.ts";
import { resolveToolSettings } from "../settings/resolve.ts";
import { findTemplate } from "../templates.ts";
import { loadTools, openProject } from "./tools.ts";

export async function runVars(given: string, flags: { readonly format: "text" | "json" | "schema" }): Promise<void> {
  const settings = await resolveToolSettings(flags);
  const tools = await loadTools(settings);
  const rules = requirePart(tools.tooling.data, "jingu vars", settings.language);
  const { project, documents } = openProject(tools, settings, [{ path: findTemplate(given, settings) }]);
  const document = documents[0] as Document;
  if (!document.template) throw document.error;

  const needs = needsOf(project, rules, document, { globals: settings.globals });
  const { context, globals, gaps, templates } = needs;

  for (const { error } of templates) if (error) reportError(error);
  for (const error of missingTemplates(needs)) reportError(error);
  for (const [span, { template, missing }] of gaps) {
    if (missing) continue;
    const { lineno, column } = positionAt(template.text, span.start);
    warn(`${template.path}:${lineno}:${column}: warning: this template is known only at run time, and may need more`);
  }

  if (flags.format === "schema") {
    print(`${JSON.stringify(schemaOf(new Typer().variablesOf(needs), document.path), null, 2)}\n`);
    return;
  }
  const { variables, paths } = context;
  if (flags.format === "json") {
    const isComplete = gaps.size === 0 && !process.exitCode;
    const result = {
      variables,
      paths,
      globals: globals.variables,
      templates: [...templates].map((each) => each.path),
      complete: isComplete,
    };
    print(`${JSON.stringify(result, null, 2)}\n`);
    return;
  }
  print(
    [...variables, ...paths]
      .sort()
      .map((line) => `${line}\n`)
      .join(""),
  );
  if (globals.variables.length > 0) {
    warn(
      `warning: read by templates that get no context, so only a global can supply them: ${globals.variables.join(", ")}`,
    );
  }
}

/** An error for each tag whose template does not exist. */
export function missingTemplates({ gaps }: Needs): Error[] {
  return [...gaps].flatMap(([span, { template, missing }]) =>
    missing ? locate(new TemplateNotFound(missing), { text: template.text, filename: template.path }, span) : [],
  ) as Error[];
}

function warn(message: string): void {
  process.stderr.write(`${message}\n`);
}
