import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FILTERS, GLOBALS, TESTS } from "../../src/languages/jinja/library/registry.ts";

const page = readFileSync(new URL("../../docs/builtins.md", import.meta.url), "utf8");

/** The names in the first column of the tables under a heading. */
function namesUnder(heading) {
  const section = page.split(/^## /m).find((text) => text.startsWith(heading));
  const cells = section.split("### With a function")[0].match(/^\| `[^|]*/gm);
  return new Set(cells.flatMap((cell) => [...cell.matchAll(/`([^`(]+)[^`]*`/g)].map(([, name]) => name)));
}

test.each(Object.entries({ Filters: FILTERS, Tests: TESTS, Globals: GLOBALS }))(
  "docs/builtins.md lists exactly the %s that exist",
  (heading, registry) => expect(namesUnder(heading)).toEqual(new Set(Object.keys(registry))),
);
