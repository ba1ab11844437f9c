import { isAbsolute, posix, resolve } from "node:path";
import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import type { TemplateSource } from "../../core/engine/loaders/base.ts";
import { ChoiceLoader } from "../../core/engine/loaders/choice-loader.ts";
import { TemplateNotFound } from "../../core/errors/errors.ts";
import type { Task } from "../../core/values/maybe-promise.ts";
import { toPath } from "../../features/files/paths.ts";
import {
  type BackendEntry,
  type Found,
  isEnvironmentBackend,
  type EnvironmentBackend as PortableBackend,
} from "../../features/web/backends.ts";
import { Edition } from "../../features/web/edition.ts";
import { type ViewsOptions as PortableOptions, Views as PortableViews } from "../../features/web/index.ts";
import type { AnyEnvironment } from "../../features/web/view-environment.ts";
import { checkViewsOptions } from "../../features/web/views.ts";
import type { Environment } from "../../languages/jinja/environment.ts";
import { FileSystemLoader } from "./file-system-loader.ts";
import { nameUnder } from "./names.ts";

export * from "../../features/web/index.ts";

type Folders = string | URL | readonly (string | URL)[];

interface FolderOptions {
  /** The project's template folders. They are searched first, and any `loader` last. */
  readonly dirs?: Folders | undefined;
  /** The template folders of the project's parts and packages, which `dirs` can override. */
  readonly appDirs?: Folders | undefined;
}

/** A further environment of Jingu, such as a `DjangoEnvironment` beside Jinja's views. */
export interface EnvironmentBackend extends PortableBackend, FolderOptions {}

/** The options of `Views`. `Req` and `Res` are the framework's request and response. */
export interface ViewsOptions<Req extends object = object, Res = unknown, Env extends AnyEnvironment = Environment>
  extends PortableOptions<Req, Res, Env>,
    FolderOptions {
  readonly backends?: readonly (BackendEntry | EnvironmentBackend)[] | undefined;
}

/**
 * The templates of a web application. `Req` and `Res` are the framework's request and response.
 *
 * @example
 * const views = new Views({ dirs: ["templates"] });
 * const html = await views.render("index.html", { name: "Ada" });
 */
export class Views<
  Req extends object = object,
  Res = unknown,
  Env extends AnyEnvironment = Environment,
> extends PortableViews<Req, Res, Env> {
  readonly #folders: readonly FolderLoader[];

  constructor(given: ViewsOptions<Req, Res, Env> = {}) {
    checkViewsOptions(given);
    const made: FolderLoader[] = [];
    const backends = given.backends?.map((entry) => (isEnvironmentBackend(entry) ? withFolders(entry, made) : entry));
    super({ ...withFolders(given, made), backends });
    this.#folders = made;
  }

  override clearCache(): void {
    super.clearCache();
    for (const { misses } of this.#folders) misses.clear();
  }

  /** @internal */
  protected override *find(given: readonly string[], using: string | undefined): Task<Found> {
    const names = given.flatMap((name) => [name, ...this.#folders.flatMap((folders) => folders.namesOf(name))]);
    try {
      return yield* super.find(names, using);
    } catch (error) {
      // Only a miss on the way to a template is worth keeping. A view that failed may be there the next time.
      const paths = names.flatMap((name) => [name, String(name).split("#")[0] as string]);
      for (const { misses } of this.#folders) for (const path of paths) misses.delete(path);
      throw error;
    }
  }

  /** @internal */
  protected override findEdition(): string | undefined {
    return (this.debug && this.#folders.map((folders) => folders.edition.current()).join()) || undefined;
  }
}

/** The options with a `loader` in place of their folders, whose own loader is added to `made`. */
function withFolders<Options extends FolderOptions & Pick<PortableOptions, "loader" | "environment">>(
  { dirs = [], appDirs = [], ...options }: Options,
  made: FolderLoader[],
): Omit<Options, keyof FolderOptions> {
  const paths = [dirs, appDirs].flat().map((folder) => resolve(toPath(folder)));
  if (paths.length === 0) return options;
  const folders = new FolderLoader(new FileSystemLoader(paths));
  made.push(folders);
  const other = options.loader ?? (options.environment as BaseEnvironment | undefined)?.loader;
  return { ...options, loader: other ? new ChoiceLoader([folders, other]) : folders };
}

/** Names may come from requests. */
const MAX_MISSES = 1000;
const MAX_NAME_LENGTH = 255;

/**
 * Without reloading, it remembers what is not there, so that the names before the one that exists cost no system call.
 * As a `ChoiceLoader`, it shows its folders to a template that extends one which it hides.
 */
class FolderLoader extends ChoiceLoader {
  readonly misses = new Map<string, Pick<TemplateNotFound, "tried" | "reason">>();
  /** With reloading, that of the files that have been read. */
  readonly edition = new Edition();
  readonly #files: FileSystemLoader;

  constructor(files: FileSystemLoader) {
    super([files]);
    this.#files = files;
  }

  override getSource(environment: BaseEnvironment, name: string): TemplateSource {
    const miss = this.misses.get(name);
    if (miss) throw new TemplateNotFound(name, miss.tried, miss.reason);
    try {
      const found = { ...this.#files.getSource(environment, name), loaderName: FileSystemLoader.name };
      if (environment.options.autoReload) this.edition.note(posix.normalize(name), found);
      return found;
    } catch (error) {
      if (error instanceof TemplateNotFound && !environment.options.autoReload && name.length <= MAX_NAME_LENGTH) {
        if (this.misses.size === MAX_MISSES) this.misses.clear();
        this.misses.set(name, { tried: error.tried, reason: error.reason });
      }
      throw error;
    }
  }

  /** The names that an absolute path has in the folders that hold it. */
  namesOf(path: string): string[] {
    if (typeof path !== "string" || !isAbsolute(path)) return [];
    return this.#files.searchPath.flatMap((folder) => nameUnder(folder, path) ?? []);
  }
}
