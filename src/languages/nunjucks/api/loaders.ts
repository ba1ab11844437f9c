import { resolveName } from "#nunjucks/names";
import {
  listedName,
  type PrecompiledModules,
  type PrecompiledTemplate,
  templatesByName,
} from "../../../core/engine/module-format.ts";
import { joinNames } from "../../../core/runtime/names.ts";
import { Emitter } from "./emitter.ts";
import type { Callback } from "./errors.ts";

/** What a loader gives: a template's text and path, and whether to load it again for each use. */
export interface LoaderSource {
  src: string;
  path: string;
  noCache: boolean;
}

/** A loader that answers at once. `getSource` gives `null` for a template that it lacks, whatever its type says. */
export interface ILoader {
  async?: false | undefined;
  getSource: (name: string) => LoaderSource;
}

/** A loader that answers through a callback. */
export interface ILoaderAsync {
  async: true;
  getSource: (name: string, callback: Callback<Error, LoaderSource>) => void;
}

/** Any loader that an environment takes. */
export type ILoaderAny = ILoader | ILoaderAsync | WebLoader;

export const FOREIGN_PRECOMPILED =
  "Jingu cannot load templates that Nunjucks itself precompiled. " +
  "Compile the sources again with Jingu's precompile, 'jingu compile --language nunjucks' or the Vite plugin";

/** What a script from `precompile` holds for one template. It imports nothing, so it is handed what a module would import. */
export interface PrecompiledScript {
  forJingu(jingu: object): PrecompiledTemplate;
}

/** A loader emits `update` with a template's name to have it loaded again. */
export class Loader extends Emitter {
  /** The templates that an environment has compiled from it, by name. Deleting one has it loaded again. */
  declare cache: Record<string, unknown>;

  constructor(...args: unknown[]) {
    super();
    this.init(...args);
  }

  /** The constructor of a class that `extend` made. */
  init(..._args: unknown[]): void {}

  /** Whether a name starts with `./` or `../`. */
  isRelative(name: string): boolean {
    return name.startsWith("./") || name.startsWith("../");
  }

  /** The name that `to` means inside the template `from`. */
  resolve(from: string, to: string): string {
    return resolveName(from, to);
  }
}

/** Serves what `precompile`, `jingu compile --language nunjucks` or the Vite plugin wrote. It needs no `eval`. */
export class PrecompiledLoader extends Loader {
  /** The templates by name. Scripts may add to it later. */
  precompiled: Record<string, unknown>;

  constructor(templates?: PrecompiledModules | readonly unknown[] | Record<string, unknown> | null) {
    super();
    const given = (templates ?? {}) as Record<string, { root?: unknown; forJingu?: unknown } | undefined>;
    const entries = Object.values(given);
    if (entries.some((entry) => typeof entry?.root === "function")) throw new TypeError(FOREIGN_PRECOMPILED);
    const areScripts = !Array.isArray(given) && entries.every((entry) => entry?.forJingu);
    this.precompiled = areScripts ? given : Object.fromEntries(templatesByName(templates as PrecompiledModules));
  }

  override resolve(from: string, to: string): string {
    return joinNames(to, from);
  }

  /** Finds a template among them. */
  getSource(name: string): LoaderSource {
    const { precompiled } = this;
    const key = [name, listedName(name)].find((known) => Object.hasOwn(precompiled, known));
    return (key ? { src: { type: "code", obj: precompiled[key] }, path: name, noCache: false } : null) as never;
  }
}

/** The options of `WebLoader`. */
export interface WebLoaderOptions {
  useCache?: boolean | undefined;
  async?: boolean | undefined;
}

/** Fetches templates in a browser. */
export class WebLoader extends Loader {
  /** What each name is appended to. */
  baseURL: string;
  /** Whether a fetched template is kept. */
  useCache: boolean;
  /** Whether requests are asynchronous. */
  async: boolean;

  constructor(baseURL = ".", options: WebLoaderOptions = {}) {
    super();
    this.baseURL = baseURL;
    this.useCache = Boolean(options.useCache);
    this.async = Boolean(options.async);
  }

  /** Fetches a template. */
  getSource(name: string, callback?: Callback<Error, LoaderSource>): LoaderSource {
    const url = `${this.baseURL}/${name}`;
    const sourceOf = (status: number, src: string): LoaderSource | null => {
      if (status === 404) return null;
      if (status !== 200 && status !== 0) throw new Error(`${url} answered with status ${status}`);
      const source = { src, path: name, noCache: !this.useCache };
      this.emit("load", name, source);
      return source;
    };
    if (this.async && callback) {
      fetch(url, { cache: "no-cache" })
        .then(async (response) => sourceOf(response.status, await response.text()))
        .then(
          (source) => callback(null, source),
          (error) => callback(error, null),
        );
      return null as never;
    }
    const request = new XMLHttpRequest();
    request.open("GET", url, false);
    request.setRequestHeader("Cache-Control", "no-cache");
    request.send();
    return sourceOf(request.status, request.responseText) as LoaderSource;
  }
}
