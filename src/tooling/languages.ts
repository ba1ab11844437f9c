import type { Bound } from "../engine/language.ts";
import type { JinjaSymbols } from "../languages/jinja/bind/bind.ts";
import type { Root } from "../languages/jinja/syntax/tree.ts";
import type { Document, Project } from "./project.ts";

/** The types of a project, for the tools that need more than the symbols that all languages share. */

export type JinjaTemplate = Bound<Root, JinjaSymbols>;
export type JinjaDocument = Document<JinjaTemplate>;
export type JinjaProject = Project<JinjaTemplate>;

export function isJinja(project: Project): project is JinjaProject {
  return project.language === "jinja";
}
