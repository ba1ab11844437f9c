import type { Bound } from "../../../core/engine/language.ts";
import type { Document, Project } from "../../../tooling/project.ts";
import type { JinjaSymbols } from "../bind/bind.ts";
import type { Root } from "../syntax/tree.ts";

export type BoundJinja = Bound<Root, JinjaSymbols>;
export type JinjaDocument = Document<BoundJinja>;
export type JinjaProject = Project<BoundJinja>;
