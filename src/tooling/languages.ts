import type { Bound } from "../engine/language.ts";
import type { DjangoSymbols } from "../languages/django/bind/bind.ts";
import type { Root as DjangoRoot } from "../languages/django/syntax/tree.ts";
import type { JinjaSymbols } from "../languages/jinja/bind/bind.ts";
import type { Root } from "../languages/jinja/syntax/tree.ts";
import type { NunjucksSymbols } from "../languages/nunjucks/bind/bind.ts";
import type { NodeList } from "../languages/nunjucks/syntax/tree.ts";
import type { Document, Project } from "./project.ts";

/** The types of a project, for the tools that need more than the symbols that all languages share. */

export type JinjaTemplate = Bound<Root, JinjaSymbols>;
export type JinjaDocument = Document<JinjaTemplate>;
export type JinjaProject = Project<JinjaTemplate>;

export function isJinja(project: Project): project is JinjaProject {
  return project.language === "jinja";
}

export type DjangoTemplate = Bound<DjangoRoot, DjangoSymbols>;
export type DjangoDocument = Document<DjangoTemplate>;
export type DjangoProject = Project<DjangoTemplate>;

export function isDjango(project: Project): project is DjangoProject {
  return project.language === "django";
}

export type NunjucksTemplate = Bound<NodeList, NunjucksSymbols>;
export type NunjucksDocument = Document<NunjucksTemplate>;
export type NunjucksProject = Project<NunjucksTemplate>;

export function isNunjucks(project: Project): project is NunjucksProject {
  return project.language === "nunjucks";
}
