// The manual's tables of built-ins and options are written from the source. `npm run docs` brings them up to date.
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { allSettings, flagOf } from "../src/hosts/cli/settings/schema.ts";
import { LANGUAGES, languageNamed } from "../src/languages/index.ts";
import { helpOf } from "../src/tooling/editor/help.ts";

const root = fileURLToPath(new URL("../", import.meta.url));
const code = (text) => `\`${text}\``;
const defaultOf = (row) =>
  row.default === undefined || row.default?.length === 0 ? "" : code(JSON.stringify(row.default));

/** A table follows a comment such as `<!-- options of django -->`. */
const TABLES = {
  async builtins(...modules) {
    const exported = await Promise.all(modules.map((module) => import(`${root}src/${module}.ts`)));
    const records = exported.flatMap(Object.entries).filter(([name, { library }]) => RECORD.test(name) && !library);
    const rows = records.flatMap(([name, record]) =>
      helpOf(name.replace(RECORD, ""), record).map(({ signature, summary }) => [code(signature), summary]),
    );
    return [["name", "gives"], ...rows];
  },
  options(language) {
    const rows = Object.entries(languageNamed(language).options);
    return [["option", "default", "meaning"], ...rows.map(([name, row]) => [code(name), defaultOf(row), row.help])];
  },
  settings() {
    const rows = [...allSettings()].map(([key, byLanguage]) => {
      const [row] = byLanguage.values();
      const flag = flagOf(key, row)?.replace(/ <.*/, "");
      const only = byLanguage.size < LANGUAGES.length ? [...byLanguage.keys()].map(({ name }) => name).join(", ") : "";
      const choices = row.choices
        ? `: ${row.choices.map((choice) => code(JSON.stringify(choice).slice(1, -1))).join(", ")}`
        : "";
      return [code(key), flag ? code(flag) : "", only, defaultOf(row), row.help + choices];
    });
    return [["key", "flag", "only in", "default", "meaning"], ...rows];
  },
};

const RECORD = /^(filter|test|global)_/;
const TABLE = /^<!-- (builtins|options|settings)(?: of (.*))? -->\n\n(?:\|.*\n)*/gm;

/** The columns are aligned, as the formatter wants them. */
function markdownOf(table) {
  const [header, ...rows] = table.map((cells) => cells.map((cell) => cell.replaceAll("|", "\\|")));
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((cells) => cells[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |\n`;
  return [header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("");
}

const pages = readdirSync(`${root}docs`, { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => [name, readFileSync(`${root}docs/${name}`, "utf8")])
  .filter(([, text]) => text.match(TABLE));

test.each(pages)("the tables of docs/%s say what the source does", async (name, text) => {
  let fresh = text;
  for (const [old, kind, subject = ""] of text.matchAll(TABLE)) {
    const table = markdownOf(await TABLES[kind](...subject.split(" ")));
    fresh = fresh.replace(old, () => `${old.split("\n")[0]}\n\n${table}`);
  }
  await expect(fresh).toMatchFileSnapshot(`${root}docs/${name}`);
});
