import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { ansiblePlaybook, ansibleRole } from "./ansible/index.mjs";
import { coldStart } from "./cold-start.mjs";
import { components } from "./components.mjs";
import { djangoLanguage } from "./django.mjs";
import { languageServer } from "./editor.mjs";
import { escapingByPlace } from "./escaping.mjs";
import { dropIn } from "./nunjucks.mjs";
import { chatTemplates, folderOfTemplates } from "./real/index.mjs";
import { otherShapes, rendering } from "./rendering.mjs";
import { parsing, scaling, streaming } from "./scaling.mjs";
import { typedTemplates } from "./types.mjs";
import { runManyTemplates } from "./warm-up.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { folder: { type: "string" }, records: { type: "string" } },
});
const real = () => (values.folder ? folderOfTemplates(values.folder, values.records) : chatTemplates());

const PARTS = {
  real,
  streaming,
  rendering,
  shapes: otherShapes,
  components,
  escaping: escapingByPlace,
  django: djangoLanguage,
  cold: coldStart,
  scaling,
  parsing,
  editor: languageServer,
  types: typedTemplates,
  nunjucks: dropIn,
  ansible: ansibleRole,
  playbook: ansiblePlaybook,
};
const chosen = positionals.length > 0 ? positionals : Object.keys(PARTS);
if (!chosen.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`usage: npm run bench -- [${Object.keys(PARTS).join("] [")}] [--folder FOLDER [--records FILE.jsonl]]`);
  process.exit(2);
}

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, after ${await runManyTemplates()} other templates`,
);
for (const name of chosen) await PARTS[name]();
