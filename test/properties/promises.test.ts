import { expect, test } from "vitest";
import { check } from "../../scripts/properties/index.mjs";

// A property would also hold if every case were refused, so each names the outcome that must be common.
test.each([
  ["any source gives a template or a TemplateSyntaxError", "sources", 600, "compiled"],
  ["no template reaches a hidden name", "hidden", 500, "undefined"],
  ["no template changes a built-in prototype", "prototypes", 150, "rendered"],
  ["autoescaped data never comes out as markup", "escaping", 600, "escaped"],
  ["the counted work of the text filters is linear", "countedGrowth", 150, "linear"],
])("%s", async (_, name, count, outcome) => {
  const { outcomes, failures } = await check(name, "test", count);
  expect(failures).toEqual([]);
  expect(outcomes[outcome]).toBeGreaterThan(count / 6);
});
