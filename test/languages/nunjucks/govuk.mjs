import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const GOVUK = fileURLToPath(new URL("../../../node_modules/govuk-frontend/dist", import.meta.url));

/** A call of a component's macro for each fixture that govuk-frontend publishes. */
export function govukFixtures() {
  return readdirSync(join(GOVUK, "govuk/components")).flatMap((component) => {
    const folder = `govuk/components/${component}`;
    if (!existsSync(join(GOVUK, folder, "fixtures.json"))) return [];
    const read = (file) => readFileSync(join(GOVUK, folder, file), "utf8");
    const [, macro] = /macro (\w+)/.exec(read("macro.njk"));
    const source = `{% from "${folder}/macro.njk" import ${macro} %}{{ ${macro}(params) }}`;
    return JSON.parse(read("fixtures.json")).fixtures.map(({ options }) => ({ source, context: { params: options } }));
  });
}
