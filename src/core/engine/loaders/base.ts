import { TemplateNotFound } from "../../errors/errors.ts";
import type { Runtime, TemplateCode } from "../../runtime/program.ts";

/** What a loader knows of one template. */
export interface TemplateSource {
  readonly source: string;
  /** The file or address that errors show. */
  readonly filename?: string | undefined;
  /** Whether `source` is still current. Without it, the template is never loaded again. */
  isUpToDate?(): boolean | PromiseLike<boolean>;
  /** The class of the loader that had the template, where that one lies inside another. */
  readonly loaderName?: string | undefined;
  /**
   * Gives the code of a precompiled template, for this application and under this name.
   * @internal
   */
  readonly compiled?: ((runtime: Runtime, name: string) => TemplateCode) | undefined;
}

/** Finds templates by name. The environment compiles and caches them. */
export abstract class BaseLoader {
  /** Throws, or rejects with, `TemplateNotFound` where there is no such template. */
  abstract getSource(environment: object, name: string): TemplateSource | PromiseLike<TemplateSource>;

  /** The names of all templates, sorted. Not every loader can tell. */
  listTemplates(): string[] {
    throw new TypeError(`${this.constructor.name} cannot list its templates`);
  }

  /**
   * The loaders that this one asks in turn, so that a template which an earlier one hides can still be reached.
   * @internal
   */
  layers?(): BaseLoader[];
}

export function notFound(loader: BaseLoader, name: string, places = [name], reason?: string): TemplateNotFound {
  const tried = places.map((place) => ({ loader: loader.constructor.name, place }));
  return new TemplateNotFound(name, tried, reason);
}

export function layersOf(loader: BaseLoader): BaseLoader[] {
  return loader.layers?.() ?? [loader];
}
