/** `jingu/nunjucks` outside Node: Nunjucks's API, by name and as the default export. */
import * as nunjucks from "./api.ts";

export * from "./api.ts";
export default nunjucks;
