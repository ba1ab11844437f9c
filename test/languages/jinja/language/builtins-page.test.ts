import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { HELP } from "../../../../src/languages/jinja/tooling/help.ts";

const page = readFileSync(new URL("../../../../docs/templates/builtins.md", import.meta.url), "utf8");

/** The rows of the tables under a heading. */
function rowsUnder(heading) {
  const section = page.split(/^## /m).find((text) => text.startsWith(heading));
  const rows = section.split("### With a function")[0].matchAll(/^\| `(.*?)` +\| (.*?) +\|$/gm);
  return Object.fromEntries(Array.from(rows, ([, signature, summary]) => [signature, summary]));
}

test.each(["Filters", "Tests", "Globals"])(
  "docs/templates/builtins.md has the help that editors show for the %s",
  (heading) => {
    expect(rowsUnder(heading)).toEqual(HELP[heading.toLowerCase()]);
  },
);
