import { BaseLoader, layersOf, type TemplateSource } from "../../core/engine/loaders/base.ts";
import { isThenable } from "../../core/values/maybe-promise.ts";
import type { Edition } from "./edition.ts";

/** Tells an edition of all that a loader is asked for. A template that is missing or unreadable may be mended too. */
export class WatchedLoader extends BaseLoader {
  static #count = 0;
  readonly #id = WatchedLoader.#count++;
  readonly #loader: BaseLoader;
  readonly #edition: Edition;
  #layers: BaseLoader[] | undefined;

  constructor(loader: BaseLoader, edition: Edition) {
    super();
    this.#loader = loader;
    this.#edition = edition;
  }

  getSource(environment: object, name: string): TemplateSource | PromiseLike<TemplateSource> {
    const key = `${this.#id} ${name}`;
    const loaded = (found: TemplateSource): TemplateSource => {
      this.#edition.note(key, found);
      const loaderName = found.loaderName ?? this.#loader.constructor.name;
      return { ...found, loaderName, isUpToDate: found.isUpToDate?.bind(found) as () => boolean };
    };
    const failed = (error: unknown): never => {
      const again = async (): Promise<unknown> => this.#loader.getSource(environment, name);
      const isUpToDate = (): Promise<boolean> =>
        again().then(
          () => false,
          () => true,
        );
      this.#edition.note(key, { source: "\0", isUpToDate });
      throw error;
    };
    try {
      const found = this.#loader.getSource(environment, name);
      return isThenable(found) ? found.then(loaded, failed) : loaded(found);
    } catch (error) {
      return failed(error);
    }
  }

  override listTemplates(): string[] {
    return this.#loader.listTemplates();
  }

  /** @internal */
  override layers(): BaseLoader[] {
    this.#layers ??= layersOf(this.#loader).map((layer) => new WatchedLoader(layer, this.#edition));
    return this.#layers;
  }
}
