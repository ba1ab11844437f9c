/** `jingu/nunjucks` in Node: Nunjucks's API, by name and as the default export. */
import { dirname, resolve } from "node:path";
import { naming } from "../../nunjucks/loaders.ts";
import { settings } from "../../nunjucks/settings.ts";
import * as nunjucks from "./api.ts";

naming.resolve = (from, to) => resolve(dirname(from), to);
settings.createLoader = (paths, { watch, noCache }) => new nunjucks.FileSystemLoader(paths, { watch, noCache });

export * from "./api.ts";
/** The whole API as one object, as `require("nunjucks")` gives it. */
export default nunjucks;
