import type { Source } from "../errors/source.ts";
import type { Outline } from "../ir/nodes.ts";
import type { MaybePromise, Task } from "../values/maybe-promise.ts";
import type { BaseContext } from "./context.ts";
import type { Runtime } from "./runtime.ts";
import type { BaseTemplate } from "./template.ts";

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

export type DirectBody = (context: BaseContext) => string;
/** Yields each promise that it needs, and `undefined` where the sink is full. */
export type ResumableBody = (context: BaseContext, sink: Sink) => Task<void>;
/** The code of a whole template or of one block. */
export type Body = DirectBody | ResumableBody;

/** A body is replaced when it moves up a tier, so look it up for each run. */
export interface Program {
  readonly root: Body;
  readonly blocks: ReadonlyMap<string, Body>;
}

/** Walks the source of a loop. What needs reading ahead is a promise where the source is async. */
export interface LoopCursor {
  /** Moves to the next item, if there is one. */
  advance(): MaybePromise<boolean>;
  readonly item: unknown;
  readonly index0: number;
  readonly length: MaybePromise<number>;
  readonly last: MaybePromise<boolean>;
}

/** What a program is linked against. */
export interface Link {
  readonly runtime: Runtime;
  readonly template: BaseTemplate;
  readonly resumable: boolean;
}

export type ProgramFactory = (link: Link) => Program;

/** A template as a back end hands it over. */
export interface TemplateCode {
  readonly source: Source;
  readonly autoescape: boolean;
  readonly outline: Outline;
  factory(resumable: boolean): ProgramFactory;
}
