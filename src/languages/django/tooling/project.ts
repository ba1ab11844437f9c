import type { Bound } from "../../../core/engine/language.ts";
import type { Document, Project } from "../../../tooling/project.ts";
import type { DjangoSymbols } from "../bind/bind.ts";
import type { Root } from "../syntax/tree.ts";

export type BoundDjango = Bound<Root, DjangoSymbols>;
export type DjangoDocument = Document<BoundDjango>;
export type DjangoProject = Project<BoundDjango>;
