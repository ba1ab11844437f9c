import type { Symbols } from "../../core/engine/symbols.ts";
import { TemplateNotFound } from "../../core/errors/errors.ts";
import { suggestion } from "../../core/errors/suggest.ts";
import type { Document, Project } from "../project.ts";
import type { Report } from "./problems.ts";

/** Reports the templates that are mentioned and do not exist, and gives those that do. */
export function checkReferences(project: Project, document: Document, symbols: Symbols, report: Report): Document[] {
  // The language reports a component by its own name.
  for (const dependency of symbols.dependencies.filter(({ kind, isOptional }) => !isOptional && kind !== "component")) {
    for (const names of project.missingFor(dependency, document)) {
      const [first = ""] = names;
      const hint = suggestion(first, project.workspace.namesNear(first, document.file));
      report("missing-template", new TemplateNotFound(names).reason + hint, dependency.span);
    }
  }
  return symbols.dependencies.flatMap((dependency) =>
    project.targetsOf(dependency, document).flatMap((target) => target ?? []),
  );
}
