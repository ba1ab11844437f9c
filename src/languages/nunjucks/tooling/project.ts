import type { Bound } from "../../../core/engine/language.ts";
import type { Document, Project } from "../../../tooling/project.ts";
import type { NunjucksSymbols } from "../bind/bind.ts";
import type { NodeList } from "../syntax/tree.ts";

export type BoundNunjucks = Bound<NodeList, NunjucksSymbols>;
export type NunjucksDocument = Document<BoundNunjucks>;
export type NunjucksProject = Project<BoundNunjucks>;
