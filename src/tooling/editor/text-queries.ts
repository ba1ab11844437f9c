import type { Span } from "../../core/errors/source.ts";
import type { Analysis } from "./analysis.ts";
import type { Completions } from "./completion.ts";
import type { Help } from "./help.ts";
import type { Location } from "./navigation.ts";
import type { ProjectIndex } from "./project-index.ts";

export type Query<Answer> = (index: ProjectIndex, analysis: Analysis, offset: number) => Answer | undefined;

/** For syntax that stands in the text between a language's tags. */
export interface TextQueries {
  readonly completions: Query<Completions>;
  readonly definitions: Query<Location[]>;
  readonly hover: Query<Span & { readonly help: Help }>;
}
