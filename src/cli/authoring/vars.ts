import { TemplateNotFound } from "../../errors/errors.ts";
import { positionAt } from "../../errors/source.ts";
import { locate } from "../../errors/trace.ts";
import { DataNeeds } from "../../tooling/data-needs.ts";
import { Project } from "../../tooling/project.ts";
import { reportError } from "../report.ts";
import { resolveSettings } from "../settings.ts";
import { findTemplate } from "../templates.ts";
import { authoringEnvironment, DiskWorkspace } from "./disk-workspace.ts";

export async function runVars(given: string, flags: { readonly format: "text" | "json" }): Promise<void> {
  const settings = await resolveSettings(flags);
  const path = findTemplate(given, settings);
  const environment = await authoringEnvironment(settings);
  const workspace = new DiskWorkspace(environment, settings, [{ path }]);
  const project = new Project(environment, workspace);
  const document = project.open(workspace.fileOf({ path }));
  if (!document.template) throw document.error;
  const { context, globals, gaps, templates } = new DataNeeds(project, document);

  for (const { error } of templates) if (error) reportError(error);
  for (const [span, { template, missing }] of gaps) {
    const { text, path: filename } = template;
    if (missing) reportError(locate(new TemplateNotFound(missing), { text, filename }, span));
    else {
      const { lineno, column } = positionAt(text, span.start);
      warn(`${filename}:${lineno}:${column}: warning: this template is known only at run time, and may need more`);
    }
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
    process.stdout.write(`${JSON.stringify(result, null, 2)}\n`);
    return;
  }
  process.stdout.write(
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

function warn(message: string): void {
  process.stderr.write(`${message}\n`);
}
