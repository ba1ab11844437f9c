import { DictLoader } from "jingu";
import { describe, expect, test } from "vitest";
import { MODES, WAYS } from "../../support/cases.ts";
import { TinyEnvironment } from "./tiny-language.ts";

describe.each(WAYS)("a language of the test's own, by the %s in %s", (backend, mode) => {
  const loader = new DictLoader({ row: "<[name]>" });
  const compile = (source) => new TinyEnvironment({ loader, backend }).fromString(source);
  const render = (source, variables) => MODES[mode](compile(source), variables);

  test("loops, and adds as JavaScript does", async () => {
    expect(await render("[each a][it],[end]", { a: new Set([10, "x", []]) })).toBe("10,x1,2,");
  });

  test("includes through the loader", async () => {
    expect(await render("[use row][use row]", { name: [1, 2] })).toBe("<1,2><1,2>");
  });

  test("catches an error", async () => {
    expect(await render("[try]a[end][try]b[missing][end]c", {})).toBe("a?c");
  });

  test("keeps state for each tag, anew in each render", async () => {
    const template = compile("[each a][count][count] [end]");
    for (let round = 0; round < 2; round++) expect(await MODES[mode](template, { a: "xyz" })).toBe("11 22 33 ");
  });

  test("reports errors at their line", async () => {
    await expect(render("a\n[missing]", {})).rejects.toMatchObject({ reason: "there is no missing", lineno: 2 });
    expect(() => compile("\n\n[end]")).toThrow(expect.objectContaining({ name: "TemplateSyntaxError", lineno: 3 }));
  });

  test.runIf(mode.endsWith("Async"))("awaits", async () => {
    expect(await render("[each a][it][end]", { a: Promise.resolve([Promise.resolve("p")]) })).toBe("p0");
  });
});
