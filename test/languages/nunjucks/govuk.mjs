import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const GOVUK = fileURLToPath(new URL("../../../node_modules/govuk-frontend/dist", import.meta.url));

/** A call of a component's macro for each fixture that a design system publishes, with the data under `key`. */
export function fixturesIn(root, components, key) {
  return readdirSync(join(root, components)).flatMap((component) => {
    const folder = `${components}/${component}`;
    if (!existsSync(join(root, folder, "fixtures.json"))) return [];
    const read = (file) => readFileSync(join(root, folder, file), "utf8");
    const [, macro] = /macro (\w+)/.exec(read("macro.njk"));
    const source = `{% from "${folder}/macro.njk" import ${macro} %}{{ ${macro}(params) }}`;
    return JSON.parse(read("fixtures.json")).fixtures.map((fixture) => ({ source, context: { params: fixture[key] } }));
  });
}

export function govukFixtures() {
  return fixturesIn(GOVUK, "govuk/components", "options");
}
