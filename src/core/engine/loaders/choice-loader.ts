import { TemplateNotFound, type TriedPlace } from "../../errors/errors.ts";
import type { MaybePromise } from "../../values/maybe-promise.ts";
import type { BaseEnvironment } from "../base-environment.ts";
import { BaseLoader, layersOf, type TemplateSource } from "./base.ts";
import { delegate } from "./delegation.ts";

/** Asks several loaders in turn. The first that has the template wins. */
export class ChoiceLoader extends BaseLoader {
  /** In the order in which they are asked. */
  readonly loaders: readonly BaseLoader[];

  constructor(loaders: readonly BaseLoader[]) {
    super();
    this.loaders = loaders;
  }

  getSource(environment: BaseEnvironment, name: string): TemplateSource | PromiseLike<TemplateSource> {
    const askFrom = (index: number, tried: readonly TriedPlace[]): MaybePromise<TemplateSource> => {
      const loader = this.loaders[index];
      if (!loader) throw new TemplateNotFound(name, tried);
      return delegate(loader, environment, name, (more) => askFrom(index + 1, [...tried, ...more]));
    };
    return askFrom(0, []);
  }

  /** @internal */
  override layers(): BaseLoader[] {
    return this.loaders.flatMap(layersOf);
  }

  override listTemplates(): string[] {
    return [...new Set(this.loaders.flatMap((loader) => loader.listTemplates()))].sort();
  }
}
