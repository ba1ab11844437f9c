import { readFileSync } from "node:fs";
import * as jingu from "jingu";
import * as runtime from "jingu/runtime";
import { describe, expect, test } from "vitest";
import { FORMAT } from "../../../src/core/engine/module-format.ts";
import { allBuiltins } from "../../../src/languages/jinja/precompiled/all-builtins.ts";
import { HTML_MEMBER_NAMES } from "../../../src/languages/jinja/precompiled/members.ts";
import { MEMBER_NAMES } from "../../../src/python/methods/names.ts";
import { MODES } from "../../support/cases.ts";
import { environmentOf, frozenCases, MAIN } from "./frozen.mjs";

function namesImportedBy(format) {
  const code = frozenCases(format).map(({ module }) => readFileSync(module, "utf8"));
  return new Set(code.join().match(/(?<=\bjingu\.)\w+/g));
}

describe.each([FORMAT])("modules in format %i", (format) => {
  describe.each(frozenCases(format))("$id", (frozen) => {
    const { context, options = {}, output, error } = frozen;

    async function expectAnswer(environmentFrom) {
      const module = await import(frozen.module.href);
      expect(module.default[0].format).toBe(format);
      for (const render of Object.values(MODES)) {
        const result = render(environmentFrom(module).getTemplate(MAIN), context);
        if (error) await expect(result).rejects.toMatchObject({ name: error, lineno: 2, templateName: MAIN });
        else expect(await result).toBe(output);
      }
    }

    test("renders through a ModuleLoader", () =>
      expectAnswer((module) => environmentOf(frozen, new jingu.ModuleLoader(module))));

    if (!options.sandbox && !options.extensions?.includes("cache")) {
      const { finalize } = environmentOf(frozen).options;
      test("renders in a RuntimeEnvironment", () =>
        expectAnswer((module) => new runtime.RuntimeEnvironment(module, { finalize })));
    }
  });

  test("find all that they import", () => {
    expect([...namesImportedBy(format)].filter((name) => !(name in runtime))).toEqual([]);
  });
});

test.each(["operations", "filters"])(
  "a module of a later release that needs unknown %s is refused by name",
  async (part) => {
    const [template] = (await import(frozenCases(FORMAT).find(({ id }) => id === "filters").module.href)).default;
    const later =
      part === "operations"
        ? { ...template, operations: { ...template.operations, novelty: undefined } }
        : { ...template, builtins: { filters: { ...template.builtins.filters, novelty: undefined } } };
    expect(() => new runtime.RuntimeEnvironment(later).getTemplate(template.name)).toThrow(
      /later release .* lacks 'novelty'/,
    );
  },
);

test("a module of another format is refused by name", () => {
  const old = { format: 1, name: "page.html" };
  const message = "'page.html' was precompiled in format 1, and this release of Jingu reads format 2; compile it again";
  expect(() => new runtime.RuntimeEnvironment([old])).toThrow(message);
  expect(() => new jingu.ModuleLoader([old])).toThrow(message);
});

test("each standard built-in is exported for generated code", () => {
  const { filters, tests, globals, members } = allBuiltins();
  for (const [prefix, table] of Object.entries({ filter: filters, test: tests, global: globals })) {
    for (const [name, builtin] of Object.entries(table)) {
      if (/^\w+$/.test(name)) expect(Reflect.get(runtime, `${prefix}_${name}`), name).toBe(builtin);
    }
  }
  for (const [type, make] of Object.entries(members)) {
    expect(Object.keys(Reflect.get(runtime, `members_${type}`)()), type).toEqual(Object.keys(make()));
  }
});

test("the runtime knows the name of each member that it may lack", () => {
  for (const [type, make] of Object.entries(allBuiltins().members)) {
    const names = Object.entries(make()).map(([name, { property }]) => (property ? `.${name}` : name));
    expect({ ...MEMBER_NAMES, html: HTML_MEMBER_NAMES }[type].split(" ").sort(), type).toEqual(names.sort());
  }
});
