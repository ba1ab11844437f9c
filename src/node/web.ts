import { isAbsolute, posix, resolve } from "node:path";
import type { BaseEnvironment } from "../engine/environment.ts";
import { BaseLoader, type TemplateSource } from "../engine/loaders/base.ts";
import { ChoiceLoader } from "../engine/loaders/choice-loader.ts";
import { TemplateNotFound } from "../errors/errors.ts";
import { toPath } from "../files/paths.ts";
import type { Task } from "../values/maybe-promise.ts";
import type { Found } from "../web/backends.ts";
import { type ViewsOptions as PortableOptions, Views as PortableViews } from "../web/index.ts";
import { checkViewsOptions } from "../web/views.ts";
import { FileSystemLoader } from "./file-system-loader.ts";
import { nameUnder } from "./names.ts";

export * from "../web/index.ts";

type Folders = string | URL | readonly (string | URL)[];

/** `Req` and `Res` are the framework's request and response. */
export interface ViewsOptions<Req extends object = object, Res = unknown> extends PortableOptions<Req, Res> {
  /** The project's template folders. They are searched first, and any `loader` last. */
  readonly dirs?: Folders | undefined;
  /** The template folders of the project's parts and packages, which `dirs` can override. */
  readonly appDirs?: Folders | undefined;
}

/** The templates of a web application. `Req` and `Res` are the framework's request and response. */
export class Views<Req extends object = object, Res = unknown> extends PortableViews<Req, Res> {
  readonly #folders: FolderLoader | undefined;

  constructor(given: ViewsOptions<Req, Res> = {}) {
    checkViewsOptions(given);
    const { dirs = [], appDirs = [], ...options } = given;
    const paths = [dirs, appDirs].flat().map((folder) => resolve(toPath(folder)));
    const folders = paths.length > 0 ? new FolderLoader(paths) : undefined;
    const other = options.loader ?? options.environment?.loader;
    super({ ...options, loader: folders && other ? new ChoiceLoader([folders, other]) : (folders ?? other) });
    this.#folders = folders;
  }

  override clearCache(): void {
    super.clearCache();
    this.#folders?.misses.clear();
  }

  /** @internal */
  protected override *find(given: readonly string[], using: string | undefined): Task<Found> {
    const names = given.flatMap((name) => [name, ...(this.#folders?.namesOf(name) ?? [])]);
    try {
      return yield* super.find(names, using);
    } catch (error) {
      // Only a miss on the way to a template is worth keeping. A view that failed may be there the next time.
      for (const name of names) this.#folders?.misses.delete(name);
      throw error;
    }
  }

  /** @internal */
  protected override findEdition(): string | undefined {
    return this.debug ? this.#folders?.edition() : undefined;
  }
}

/** Names may come from requests. */
const MAX_MISSES = 1000;
const MAX_NAME_LENGTH = 255;

/** Without reloading, it remembers what is not there, so that the names before the one that exists cost no system call. */
class FolderLoader extends BaseLoader {
  readonly misses = new Map<string, Pick<TemplateNotFound, "tried" | "reason">>();
  readonly #files: FileSystemLoader;
  /** With reloading, the files that have been read, by name. */
  readonly #read = new Map<string, TemplateSource>();
  #edition = "";

  constructor(paths: readonly string[]) {
    super();
    this.#files = new FileSystemLoader(paths);
  }

  getSource(environment: BaseEnvironment, name: string): TemplateSource {
    const miss = this.misses.get(name);
    if (miss) throw new TemplateNotFound(name, miss.tried, miss.reason);
    try {
      const found = { ...this.#files.getSource(environment, name), loaderName: FileSystemLoader.name };
      if (environment.options.autoReload) this.#note(name, found);
      return found;
    } catch (error) {
      if (error instanceof TemplateNotFound && !environment.options.autoReload && name.length <= MAX_NAME_LENGTH) {
        if (this.misses.size === MAX_MISSES) this.misses.clear();
        this.misses.set(name, { tried: error.tried, reason: error.reason });
      }
      throw error;
    }
  }

  override listTemplates(): string[] {
    return this.#files.listTemplates();
  }

  /** The names that an absolute path has in the folders that hold it. */
  namesOf(path: string): string[] {
    if (typeof path !== "string" || !isAbsolute(path)) return [];
    return this.#files.searchPath.flatMap((folder) => nameUnder(folder, path) ?? []);
  }

  /** It is new in each process, and after each change to a file that has been read. */
  edition(): string {
    for (const [name, { isUpToDate }] of this.#read) {
      if (isUpToDate?.()) continue;
      this.#read.delete(name);
      this.#edition = "";
    }
    this.#edition ||= crypto.randomUUID();
    return this.#edition;
  }

  #note(name: string, found: TemplateSource): void {
    // The environment may see an edit first. Where there is no earlier version, `edition` has already seen it.
    const key = posix.normalize(name);
    const before = this.#read.get(key) ?? found;
    if (before.source !== found.source) this.#edition = "";
    this.#read.set(key, found);
  }
}
