import type { Symbols } from "../../core/engine/symbols.ts";
import { suggestion } from "../../core/errors/suggest.ts";
import type { Document, Project } from "../project.ts";
import type { Report } from "./problems.ts";

/** Reports the first read of each variable that the files around a template do not set. */
export function checkSupplied(project: Project, document: Document, symbols: Symbols, report: Report): void {
  const supplies = project.workspace.suppliesOf?.(document.file);
  const seen = new Set<string>();
  for (const { span, binding } of supplies ? symbols.references() : []) {
    const { name, kind } = binding;
    if (kind !== "context" || seen.has(name) || project.environment.globals.has(name)) continue;
    seen.add(name);
    if (supplies?.lacks(name))
      report("unset-variable", `nothing in the repository sets '${name}'${suggestion(name, supplies.names)}`, span);
  }
}
