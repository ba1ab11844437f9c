/** `jingu/nunjucks` in Node: Nunjucks's API, by name and as the default export. */
import * as nunjucks from "./members.ts";

export * from "./members.ts";
/** The whole API as one object, as `require("nunjucks")` gives it. */
export default nunjucks;
