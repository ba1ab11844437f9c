import type { MaybePromise } from "../../values/maybe-promise.ts";
import { andThen } from "../and-then.ts";
import type { BaseEnvironment } from "../base-environment.ts";
import { BaseLoader, notFound, type TemplateSource } from "./base.ts";

/** A template's text, alone or with more about it, or nothing where there is no such template. */
export type LoadResult = string | TemplateSource | null | undefined;

/** Loads templates through a function, which may be async. */
export class FunctionLoader extends BaseLoader {
  readonly #load: (name: string) => MaybePromise<LoadResult>;

  constructor(load: (name: string) => LoadResult | PromiseLike<LoadResult>) {
    super();
    this.#load = load;
  }

  getSource(_environment: BaseEnvironment, name: string): TemplateSource | PromiseLike<TemplateSource> {
    const complete = (result: LoadResult): TemplateSource => {
      if (result === undefined || result === null) throw notFound(this, name);
      if (typeof result === "string") return { source: result };
      if (typeof result.source === "string") return result;
      throw new TypeError(`the loader must give a string, { source } or null for '${name}'`);
    };
    return andThen(this.#load(name), complete);
  }
}
