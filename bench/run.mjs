import { cpus } from "node:os";
import { coldStart } from "./cold-start.mjs";
import { otherShapes, rendering } from "./rendering.mjs";
import { scaling, streaming } from "./scaling.mjs";
import { runManyTemplates } from "./warm-up.mjs";

const PARTS = { streaming, rendering, shapes: otherShapes, cold: coldStart, scaling };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!chosen.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`usage: npm run bench -- [${Object.keys(PARTS).join("] [")}]`);
  process.exit(2);
}

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, after ${await runManyTemplates()} other templates`,
);
for (const name of chosen) await PARTS[name]();
