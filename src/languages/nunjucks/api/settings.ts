import type { Backend } from "../../../core/backends/tiers.ts";
import type { BaseOptions } from "../../../core/engine/options.ts";
import type { Tags } from "../syntax/lexer.ts";
import type { WebLoaderOptions } from "./loaders.ts";

/** The options of `configure` and `Environment`. */
export interface ConfigureOptions {
  /** On by default. */
  autoescape?: boolean | undefined;
  throwOnUndefined?: boolean | undefined;
  trimBlocks?: boolean | undefined;
  lstripBlocks?: boolean | undefined;
  tags?: Tags | undefined;
  /** For `configure`: loads a file again when it changes. */
  watch?: boolean | undefined;
  /** For `configure`: loads a file again for each use. */
  noCache?: boolean | undefined;
  /** Has no effect: an error always has its `cause`. */
  dev?: boolean | undefined;
  web?: WebLoaderOptions | undefined;
  /** For `configure`: the Express application to serve. */
  express?: object | undefined;
  /** Jingu's own: `"interpreter"` never generates code. */
  backend?: Backend | undefined;
  /** Jingu's own: escapes each value also for its place in the page. It cannot be changed later. */
  contextualEscaping?: BaseOptions["contextualEscaping"];
}

/** What Nunjucks keeps for the whole process. */
export const settings = { jinjaCompat: false };
