// biome-ignore lint/style/noRestrictedImports: only the type, of what the runtime hands back to the application unopened
import type { Environment } from "../languages/jinja/environment.ts";
import type { Builtin, Site } from "../values/callable.ts";
import type { MaybePromise } from "../values/maybe-promise.ts";
import type { Meter } from "../values/render.ts";
import type { RuntimeSettings } from "../values/settings.ts";
import type { CompiledTemplate } from "./template.ts";

export type { Environment };

/** All that running templates know of their environment. */
export interface Runtime extends RuntimeSettings {
  readonly environment: Environment;
  readonly globals: ReadonlyMap<string, unknown>;
  /** Changes whenever a filter or test does, so that templates link again. */
  readonly revision: number;
  readonly finalize: Builtin | undefined;
  readonly sandbox: Sandbox | undefined;
  /** The template of this name, as `parent` means it. Gives a promise only in a render that can wait. */
  load(name: string, parent: string | undefined): MaybePromise<CompiledTemplate>;
  /** The extension with this identifier. */
  extension(identifier: string): object | undefined;
}

/** An operator as generated code calls it. `right` is absent for a unary one. */
export type Operator = (site: Site, left: unknown, right?: unknown) => unknown;

/** What a sandbox adds to running templates, besides its `Guard`. */
export interface Sandbox {
  /** A fresh budget for one render. */
  createMeter(): Meter;
  /** Stands in for an arithmetic operator or `==`. The unary `~` gets each result of joining texts, and gives it back. */
  operator(symbol: string, arity: 1 | 2): Operator;
}
