import type { Source } from "../errors/source.ts";
import type { Outline } from "../ir/nodes.ts";
import type { MaybePromise, Task } from "../values/maybe-promise.ts";
import type { RuntimeSettings } from "../values/settings.ts";
import type { SandboxRuntime } from "./sandbox.ts";
import type { TemplateValue } from "./template-value.ts";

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
  readonly template: RunnableTemplate;
  readonly resumable: boolean;
}

export type ProgramFactory = (link: Link) => Program;

/** A template as a back end hands it over. */
export interface TemplateCode {
  readonly source: Source;
  readonly autoescape: boolean;
  readonly outline: Outline;
  /** What precompiled templates have brought along for their language. */
  readonly shared?: object | undefined;
  factory(resumable: boolean): ProgramFactory;
}

/** A template as running code sees it. */
export interface RunnableTemplate extends TemplateValue {
  readonly name: string | undefined;
  readonly environment: object;
  readonly runtime: Runtime;
  readonly code: TemplateCode;
  /** Those of this template alone. */
  readonly globals: ReadonlyMap<string, unknown> | undefined;
  program(resumable: boolean): Program;
  createContext(resumable: boolean, variables: object | undefined): BaseContext;
  findGlobal(name: string): unknown;
  globalNames(): string[];
}

/** What one run of a template is given. Each language adds its own way to hold and find names. */
export interface BaseContext {
  readonly template: RunnableTemplate;
  /** Which variant of each template runs. */
  readonly resumable: boolean;
  /** The template and those that it has extended so far, from child to ancestor. */
  readonly lineage: RunnableTemplate[];
  /** False while the top level runs only for its declarations, ahead of single blocks. */
  rendersPage: boolean;
}

/** An environment as its running templates see it. */
export interface Runtime extends RuntimeSettings {
  /** What the application's functions get when they ask for their environment. */
  readonly environment: object;
  readonly globals: ReadonlyMap<string, unknown>;
  /** Changes whenever a filter or test does, so that templates link again. */
  readonly revision: number;
  readonly sandbox: SandboxRuntime | undefined;
  /** The template of this name. Gives a promise only in a render that can wait. */
  load(name: string): MaybePromise<RunnableTemplate>;
  /** The same for a name that is loaded many times. */
  loaderOf(name: string): () => MaybePromise<RunnableTemplate>;
  /** The name that the template `parent` means by `name`. */
  joinPath(name: string, parent: string): string;
}
