import { chat } from "./chat.mjs";
import { config } from "./config.mjs";
import { line } from "./line.mjs";
import { page } from "./page.mjs";
import { table } from "./table.mjs";

export { shapes } from "./shapes.mjs";

/**
 * A workload has `data(scale)`, a `hand`-written function, and for each engine that can express it the sources by
 * name, of which `main` is rendered. Jinja's refer to one another as `name.html`.
 */
export const workloads = { page, table, config, chat, line };
