import type { Span } from "../errors/source.ts";
import type { RunnableTemplate } from "../runtime/program.ts";
import type { BaseTemplate } from "../runtime/template.ts";
import type { MaybePromise } from "../values/maybe-promise.ts";
import type { Dependency, Symbols } from "./symbols.ts";

/** Finds a member of a request, or gives `undefined`. */
export type Members = (name: string) => unknown;

export type Flash = readonly [category: string, message: unknown];

/** What a template may read and run, as far as its source tells. */
export interface Survey extends Pick<Symbols, "blocks"> {
  /** A read that has no place in the text has an empty span. */
  readonly reads: readonly { readonly name: string; readonly span: Span }[];
  readonly dependencies: readonly Dependency[];
  /** The parts that may run with a block which is rendered alone. */
  readonly declarations: readonly Span[];
}

/**
 * Where a language's web framework differs from Flask, whose conventions `Views` follows. They come with the
 * environment, so that only an application which uses the language bundles them.
 */
export interface ViewRules {
  /** Splits a view's name into those of a template and of its part, which is empty for the whole. */
  splitName(name: string): [template: string, part: string];
  selectPart(template: BaseTemplate, part: string): BaseTemplate;
  /** The members that win over the request's own, made of those that Flask's has. */
  requestMembers(flask: Members, session: object): Members;
  /** The value of the variable `messages`. Each call of `read` counts as a read of what only one visitor may see. */
  messages(read: () => MaybePromise<readonly Flash[]>): unknown;
  survey(template: RunnableTemplate, symbols: Symbols): Survey;
}

export function viewRulesOf(environment: object): ViewRules | undefined {
  return (environment as { readonly viewRules?: ViewRules }).viewRules;
}
