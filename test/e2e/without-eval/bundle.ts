import { cpSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { DictLoader, Environment } from "jingu";
import { project } from "../../features/precompile/project.ts";
import { PAGE, SITE } from "./site.mjs";

const IN_EVERY_MODE = [PAGE, PAGE, PAGE, PAGE];

/** What `report` of ./app.mjs gives where code generation is refused. */
export const REPORT = {
  automatic: IN_EVERY_MODE,
  sandbox: IN_EVERY_MODE,
  runtime: IN_EVERY_MODE,
  moduleLoader: IN_EVERY_MODE,
  chat: '<user>"é"',
  runaway: "TemplateLimitError",
  recursion: "TemplateLimitError",
  compiler: "EvalError",
};

/** This entry with the built package, as an application for a runtime without Node's modules would ship it. */
export async function bundle(entry, conditions) {
  const folder = project();
  for (const name of ["app.mjs", "site.mjs"]) cpSync(new URL(name, import.meta.url), join(folder, name));
  new Environment({ loader: new DictLoader(SITE) }).compileTemplates(join(folder, "templates.mjs"));
  const stdin = { contents: entry, resolveDir: folder };
  const result = await build({ stdin, conditions, bundle: true, minify: true, format: "esm", write: false });
  return result.outputFiles[0].text;
}
