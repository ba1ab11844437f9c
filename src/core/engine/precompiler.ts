import type { BaseEnvironment } from "./base-environment.ts";
import type { Lowered } from "./language.ts";
import type { Dependency } from "./symbols.ts";

/** How a language's templates are written as modules. It is apart from `Language`, since only a build needs it. */
export interface Precompiler<
  Environment extends BaseEnvironment = BaseEnvironment,
  Template extends Lowered = Lowered,
> {
  /** The entry point that the modules import as `jingu`. It exports `language`, and each operation by its name. */
  readonly entry: string;
  /** The JavaScript of the template's `builtins` and of any field of the language's own, each as `name:value`. */
  fields(template: Template, environment: Environment): string[];
  /** Plain data that is written once for all templates. Each finds it as the `shared` of its code. */
  shared?(environment: Environment): object | undefined;
  /** The templates that one reaches and that its symbols do not list. */
  furtherDependencies?(template: Template, environment: Environment): Dependency[];
  /** The names that a render tries, in order, for one that `parent` mentions. Otherwise it tries only the joined one. */
  candidateNames?(name: string, parent: string): string[];
}
