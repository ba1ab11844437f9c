import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Environment, FileSystemLoader, ModuleLoader } from "jingu";
import { expect, test } from "vitest";
import { ROOT, SAVED_AS, scratch } from "../../tooling/commands/scratch.ts";

function compile(files, line) {
  const { cwd, jingu } = scratch(files);
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/jingu"), "junction");
  const load = (target) => new Environment({ loader: new ModuleLoader(join(cwd, target)) });
  return { ...jingu(`compile ${line}`), cwd, jingu, load };
}

test("compiles folders with the settings given, and the first folder counts", () => {
  const files = { "a/page.html": "{% if x %}\n{{ x|money }}{% endif %}", "b/page.html": "hidden", "b/other.txt": "b" };
  const { status, stderr, load } = compile(files, "a b -o out --trim-blocks --filters money");
  expect([status, stderr]).toEqual([0, "compiled 2 templates to out\n"]);
  const env = load("out").addFilter("money", (x) => `<${x}`);
  expect(env.getTemplate("page.html").render({ x: 1 })).toBe("&lt;1");
});

test.each(["t/out", "t/all.mjs"])("passes over images, hidden files and its own output in %s", (target) => {
  const files = { "t/a.txt": "a", "t/.git/x": "{%", "t/a.txt~": "{%", "t/logo.png": Buffer.from([137, 80, 0, 0, 255]) };
  const { jingu, load } = compile(files, `t -o ${target}`);
  expect(jingu(`compile t -o ${target}`).status).toBe(0);
  expect(load(target).listTemplates()).toEqual(["a.txt"]);
});

test.each(["card.jinja", "card", "feed.rss.j2"])("%s is refused until the escaping is chosen", (name) => {
  const { status, stderr, cwd, jingu, load } = compile({ [`t/${name}`]: "{{ '<' }}" }, "t -o out");
  expect([status, stderr]).toEqual([1, expect.stringMatching(`${name} does not say.*--no-autoescape`)]);
  expect(existsSync(join(cwd, "out"))).toBe(false);
  jingu("compile t -o on --autoescape");
  jingu("compile t -o off --no-autoescape");
  expect(["on", "off"].map((target) => load(target).getTemplate(name).render())).toEqual(["&lt;", "<"]);
  const environment = new Environment({ loader: new FileSystemLoader(join(cwd, "t")) });
  expect(() => environment.compileTemplates(join(cwd, "out"), { ignoreErrors: true })).toThrow("'autoescape'");
});

test("reports every fault with its place, and writes nothing", () => {
  const { status, stderr, cwd } = compile(
    { "t/a": "{% if %}", "t/b": "\n{{ 1|nope }}", "t/c": "c" },
    "t -o out --autoescape",
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/t\/a:1:\d+.*t\/b:2:6.*'nope'.*2 templates did not compile/s);
  expect(existsSync(join(cwd, "out"))).toBe(false);
});

test.each([
  ["t/a -o out", "t/a is not a folder"],
  ["t -o out --ext html", "there are no templates in t"],
  ["t", "--output"],
])("compile %s is a mistake of use", (line, message) => {
  const { status, stderr } = compile({ "t/a": "a" }, line);
  expect(status).toBe(2);
  expect(stderr).toContain(message);
});

test.each(Object.entries(SAVED_AS))("reads a template saved as %s", (_, save) => {
  const { load } = compile({ "t/a.txt": save("é {{ 1 }}\nb\n") }, "t -o all.mjs");
  expect(load("all.mjs").getTemplate("a.txt").render()).toBe("é 1\nb");
});
