/** `jingu/nunjucks` in Node: Nunjucks's API, by name and as the default export. */
import { settings } from "../../nunjucks/settings.ts";
import * as nunjucks from "./api.ts";

settings.createLoader = (paths, { watch, noCache }) => new nunjucks.FileSystemLoader(paths, { watch, noCache });

export * from "./api.ts";
export default nunjucks;
