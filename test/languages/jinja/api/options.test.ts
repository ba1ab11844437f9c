import { Environment, FileSystemLoader, renderString, StrictUndefined, selectAutoescape } from "jingu";
import { RuntimeEnvironment } from "jingu/runtime";
import { SandboxedEnvironment } from "jingu/sandbox";
import { expect, test } from "vitest";

const env = new Environment();

test.each([
  [() => new Environment({ autoEscape: true }), "Did you mean 'autoescape'?"],
  [() => new Environment({ trim_blocks: true }), "Did you mean 'trimBlocks'?"],
  [() => new Environment({ lstripBlock: true }), "Did you mean 'lstripBlocks'?"],
  [() => new Environment({ autoescpae: true }), "Did you mean 'autoescape'?"],
  [() => new Environment({ filters: {} }), "call addFilter"],
  [() => new Environment({ limits: {} }), "use a SandboxedEnvironment"],
  [() => new SandboxedEnvironment({ timeoutMs: 5 }), "use { limits: { timeoutMs } }"],
  [() => env.overlay({ keep_trailing_newline: true }), "Did you mean 'keepTrailingNewline'?"],
  [() => renderString("", {}, { auto_escape: true }), "Did you mean 'autoescape'?"],
  [() => env.fromString("", { autoescape: true }), "give it to the Environment"],
  [() => env.getTemplate("a", { global: {} }), "Did you mean 'globals'?"],
  [() => env.fromString("").render({}, { blocks: "a" }), "call renderBlock"],
  [() => env.fromString("").stream({}, { block: "a" })[Symbol.iterator]().next(), "Did you mean 'blocks'?"],
  [() => env.addFilter("f", String, { param: ["a"] }), "Did you mean 'params'?"],
  [() => env.compileExpression("1", { undefined_to_none: false }), "Did you mean 'undefinedToNone'?"],
  [() => selectAutoescape({ enabled_extensions: ["j2"] }), "Did you mean 'enabledExtensions'?"],
  [() => new FileSystemLoader(".", { followlinks: true }), "Did you mean 'followLinks'?"],
  [() => new RuntimeEnvironment([], { timezone: "UTC" }), "Did you mean 'timeZone'?"],
])("an option that would be ignored is refused: %s", (make, advice) => {
  expect(make).toThrow(advice);
});

test("other keys pass, and a subclass may take any that is not a near miss", () => {
  expect(new Environment({ optimized: true, theme: "dark", leader: undefined }).options.theme).toBe("dark");
  class Themed extends Environment {}
  expect(new Themed({ filters: [] }).options.filters).toEqual([]);
  expect(() => new Themed({ autoEscape: true })).toThrow("autoescape");
});

test("assigning to the tables works as in Jinja2", () => {
  const env = new Environment();
  env.globals.site = "s";
  env.globals.update({ year: 2000 });
  env.filters.twice = (text) => text + text;
  env.tests.short = (text) => text.length < 2;
  expect(env.fromString("{{ site|twice }} {{ year }} {{ site is short }}").render()).toBe("ss 2000 True");
  expect([env.globals.site, env.globals.get("site")]).toEqual(["s", "s"]);
  expect(() => delete env.globals.site).toThrow("cannot be removed");
});

test.each([
  ["autoescape", true, "new Environment({ autoescape })"],
  ["trim_blocks", true, "new Environment({ trimBlocks })"],
  ["undefined", StrictUndefined, "new Environment({ undefined })"],
  ["filters", {}, "addFilter"],
  ["globals", {}, "addGlobal"],
])("assigning %s throws with the call to use, in sloppy code too", (name, value, advice) => {
  expect(() => Reflect.set(new SandboxedEnvironment(), name, value)).toThrow(advice);
});
