import { readdirSync, readFileSync } from "node:fs";
import { DictLoader, Environment } from "../dist/node/index.js";
import { jinguTemplate } from "./jingu.mjs";
import { shapes } from "./workloads/index.mjs";

/**
 * An application runs many templates on many kinds of values, after which the engine's shared functions are no longer
 * specialised for any one of them. This brings the process into that state, and gives the number of templates run.
 */
export async function runManyTemplates() {
  const folder = new URL("../test/fixtures/oracle/", import.meta.url);
  const lines = readdirSync(folder).flatMap((file) => readFileSync(new URL(file, folder), "utf8").split("\n"));
  const cases = lines
    .filter(Boolean)
    .map((line) => JSON.parse(line))
    .filter(({ error, options }) => !error && !options?.sandbox);
  let count = 0;
  for (const { template, templates = {}, context, options } of cases) {
    try {
      const env = new Environment({ ...options, undefined: undefined, loader: new DictLoader(templates) });
      const compiled = env.fromString(template);
      for (let round = 0; round < 5; round++) compiled.render(context);
      await compiled.renderAsync(context);
      count++;
    } catch {
      // A case whose context has tagged values may fail here, which does no harm.
    }
  }
  for (const shape of Object.values(shapes)) {
    // The comment keeps V8 from sharing this code with the same template when that is measured.
    const compiled = jinguTemplate({ ...shape, jinja: { ...shape.jinja, main: `{# warm #}${shape.jinja.main}` } });
    const data = shape.data();
    for (let round = 0; round < 200; round++) compiled.render(data);
    for (let round = 0; round < 50; round++) await compiled.renderAsync(data);
    count++;
  }
  return count;
}
