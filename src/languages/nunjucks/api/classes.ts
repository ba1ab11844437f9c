/** The classes as applications get them: old-style subclasses can call them. */
import * as dropIn from "./drop-in.ts";
import * as loaders from "./loaders.ts";
import { callable } from "./subclassing.ts";

/** Holds the options, loaders, filters and extensions of Nunjucks templates. */
export const Environment: typeof dropIn.Environment = /* @__PURE__ */ callable(dropIn.Environment);
/** An instance of `Environment`. */
export type Environment = dropIn.Environment;

/** One Nunjucks template. */
export const Template: typeof dropIn.Template = /* @__PURE__ */ callable(dropIn.Template);
/** An instance of `Template`. */
export type Template = dropIn.Template;

/** A loader emits `update` with a template's name to have it loaded again. */
export const Loader: typeof loaders.Loader = /* @__PURE__ */ callable(loaders.Loader);
/** An instance of `Loader`. */
export type Loader = loaders.Loader;

/** Serves what `precompile`, `jingu compile --language nunjucks` or the Vite plugin wrote. It needs no `eval`. */
export const PrecompiledLoader: typeof loaders.PrecompiledLoader = /* @__PURE__ */ callable(loaders.PrecompiledLoader);
/** An instance of `PrecompiledLoader`. */
export type PrecompiledLoader = loaders.PrecompiledLoader;

/** Fetches templates in a browser. */
export const WebLoader: typeof loaders.WebLoader = /* @__PURE__ */ callable(loaders.WebLoader);
/** An instance of `WebLoader`. */
export type WebLoader = loaders.WebLoader;
