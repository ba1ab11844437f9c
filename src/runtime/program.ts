import type { Source } from "../errors/source.ts";
import type { Context } from "../languages/jinja/runtime/context.ts";
import type { Task } from "../values/maybe-promise.ts";
import type { Runtime } from "./runtime.ts";
import type { CompiledTemplate } from "./template.ts";

/**
 * What a back end makes of a template. Each template has two variants. The direct one serves `render`, and is plain
 * functions. The resumable one serves the other three modes, and is generators that pause to hand on their output or
 * to wait for a promise.
 */

/** Collects the output of a resumable body, which pauses once there are `limit` characters to hand on. */
export interface Sink {
  text: string;
  readonly limit: number;
}

/** Longer than any string can be, and still a small integer. */
const NEVER_FULL = 2 ** 30 - 1;

export function newSink(limit = NEVER_FULL): Sink {
  return { text: "", limit };
}

export type DirectBody = (context: Context) => string;
/** Yields each promise that it needs, and `undefined` where the sink is full. */
export type ResumableBody = (context: Context, sink: Sink) => Task<void>;
/** The code of a whole template or of one block. */
export type Body = DirectBody | ResumableBody;

export interface Program {
  readonly root: Body;
  readonly blocks: ReadonlyMap<string, Body>;
}

/** What a program is linked against. */
export interface Link {
  readonly runtime: Runtime;
  readonly template: CompiledTemplate;
  readonly resumable: boolean;
}

export type ProgramFactory = (link: Link) => Program;

/** What is known of a template without running it. */
export interface Outline {
  readonly blocks: readonly string[];
  /** The top-level names that importing it gives. */
  readonly exports: readonly string[];
  /** Its top level only defines macros and constants, so one import of it can serve every render. */
  readonly isStateless: boolean;
}

/** A direct variant that is quicker to make than the lasting one, and slower to run. */
export interface Draft {
  /** Makes the `Drafts` of a render. Reached through here, they stay out of bundles of precompiled templates. */
  begin(variables: object): object;
  readonly factory: ProgramFactory;
  /** The names that the template looks up in its context. */
  readonly contextNames: ReadonlySet<string>;
  isSpent: boolean;
}

/** A template as a back end hands it over. */
export interface TemplateCode {
  readonly source: Source;
  readonly autoescape: boolean;
  readonly outline: Outline;
  readonly draft?: Draft | undefined;
  factory(resumable: boolean): ProgramFactory;
}
