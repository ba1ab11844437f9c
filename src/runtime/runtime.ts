import type { Site } from "../values/builtin.ts";
import type { MaybePromise } from "../values/maybe-promise.ts";
import type { Meter } from "../values/render.ts";
import type { RuntimeSettings } from "../values/settings.ts";
import type { BaseTemplate } from "./template.ts";

/** An environment as its running templates see it. */
export interface Runtime extends RuntimeSettings {
  /** What the application's functions get when they ask for their environment. */
  readonly environment: object;
  readonly globals: ReadonlyMap<string, unknown>;
  /** Changes whenever a filter or test does, so that templates link again. */
  readonly revision: number;
  readonly sandbox: SandboxRuntime | undefined;
  /** The template of this name. Gives a promise only in a render that can wait. */
  load(name: string): MaybePromise<BaseTemplate>;
  /** The same for a name that is loaded many times. */
  loaderOf(name: string): () => MaybePromise<BaseTemplate>;
  /** The name that the template `parent` means by `name`. */
  joinPath(name: string, parent: string): string;
}

/** An operator as generated code calls it. `right` is absent for a unary one. */
export type Operator = (site: Site, left: unknown, right?: unknown) => unknown;

/** What a sandbox adds to running templates, besides its `Guard`. */
export interface SandboxRuntime {
  /** A fresh budget for one render. */
  createMeter(): Meter;
  /** Stands in for an arithmetic operator or `==`. The unary `~` gets each result of joining texts, and gives it back. */
  operator(symbol: string, arity: 1 | 2): Operator;
}
