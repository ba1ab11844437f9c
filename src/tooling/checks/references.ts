import { TemplateNotFound } from "../../errors/errors.ts";
import { suggestion } from "../../errors/suggest.ts";
import { walk } from "../../languages/jinja/syntax/children.ts";
import type { Root } from "../../languages/jinja/syntax/tree.ts";
import type { Report } from "../problems.ts";
import type { Parsed, Project } from "../project.ts";

/** Reports the templates that are mentioned and do not exist, and gives those that do. */
export function checkReferences(project: Project, template: Parsed, tree: Root, report: Report): Parsed[] {
  const mentioned: Parsed[] = [];
  walk(tree.body, (node): undefined => {
    if (!("template" in node)) return;
    for (const target of project.targetsOf(node.template, template)) if (target) mentioned.push(target);
    if (node.type === "Include" && node.ignoreMissing) return;
    for (const names of project.missingFor(node.template, template)) {
      const [first = ""] = names;
      const hint = suggestion(first, project.namesLike(first, template));
      report("missing-template", new TemplateNotFound(names).reason + hint, node.template);
    }
  });
  return mentioned;
}
