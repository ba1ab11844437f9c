import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { DictLoader, Environment, ModuleLoader } from "jingu";
import { DjangoEnvironment } from "jingu/django";
import { contextualEscaping, Views } from "jingu/web";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../tooling/commands/scratch.ts";
import { LANGUAGES } from "./support.ts";

const [SOURCE, DATA] = ['<a href="{{ u }}">', { u: "javascript:go()" }];
const [ESCAPED, UNCHANGED] = ['<a href="about:invalid">', '<a href="javascript:go()">'];
const loader = new DictLoader({ "a.html": SOURCE });

test.each([
  ["by default", {}, ESCAPED],
  ["for a ready environment", { environment: new Environment() }, ESCAPED],
  ["for Django's", { environment: new DjangoEnvironment() }, ESCAPED],
  ["for a further one", { backends: [new DjangoEnvironment(), "jingu"] }, ESCAPED],
  ["unless it is turned off", { contextualEscaping: false }, UNCHANGED],
  [
    "unless the environment has turned it off",
    { environment: new Environment({ contextualEscaping: false }) },
    UNCHANGED,
  ],
])("Views escapes by place %s", async (_, options, expected) => {
  expect(await new Views({ loader, ...options }).render("a.html", DATA)).toBe(expected);
});

test("an environment does so only when asked, and does not share cached code with one that does not", () => {
  const entries = new Map();
  const bytecodeCache = { get: (key) => entries.get(key), set: (key, code) => void entries.set(key, code) };
  const render = (options) => new Environment({ loader, bytecodeCache, ...options }).getTemplate("a.html").render(DATA);
  expect([{}, { contextualEscaping: true }, { contextualEscaping }].map(render)).toEqual([UNCHANGED, ESCAPED, ESCAPED]);
});

function compiled(flags: string): string {
  const { cwd, jingu } = scratch({ "t/a.html": SOURCE });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/jingu"), "junction");
  expect(jingu(`compile t -o out.mjs ${flags}`).status).toBe(0);
  return join(cwd, "out.mjs");
}

test.each(LANGUAGES)("a module in %s keeps the setting", async (language) => {
  const { RuntimeEnvironment } = await import("jingu/runtime");
  const modules = await import(compiled(`--language ${language} --contextual-escaping`));
  expect(new RuntimeEnvironment(modules).getTemplate("a.html").render(DATA)).toBe(ESCAPED);
});

test("Views refuses a module without it", async () => {
  const [without, withIt] = ["", "--contextual-escaping"].map((flags) => new ModuleLoader(compiled(flags)));
  await expect(new Views({ loader: without }).render("a.html", DATA)).rejects.toThrow("without 'contextualEscaping'");
  expect(await new Views({ loader: without, contextualEscaping: false }).render("a.html", DATA)).toBe(UNCHANGED);
  expect(await new Views({ loader: withIt }).render("a.html", DATA)).toBe(ESCAPED);
  expect(new Environment({ loader: withIt }).getTemplate("a.html").render(DATA)).toBe(ESCAPED);
});
