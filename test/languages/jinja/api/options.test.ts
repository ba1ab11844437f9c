import { Environment, FileSystemLoader, renderString, StrictUndefined, selectAutoescape } from "jingu";
import { DjangoEnvironment } from "jingu/django";
import { RuntimeEnvironment } from "jingu/runtime";
import { SandboxedEnvironment } from "jingu/sandbox";
import { expect, test } from "vitest";

const env = new Environment();

test.each([
  [() => new Environment({ autoEscaping: true }), "no option 'autoEscaping'"],
  [() => new DjangoEnvironment({ trimBlocks: true }), "no option 'trimBlocks'"],
  [() => new RuntimeEnvironment([], { autoescape: true }), "no option 'autoescape'"],
  [() => new Environment({ autoescape: "false" }), "must be true or false"],
  [() => new Environment({ policies: { "truncate.leway": 1 } }), "truncate.leeway"],
  [() => new Environment({ autoEscape: true }), "Did you mean 'autoescape'?"],
  [() => new Environment({ trim_blocks: true }), "Did you mean 'trimBlocks'?"],
  [() => new Environment({ lstripBlock: true }), "Did you mean 'lstripBlocks'?"],
  [() => new Environment({ autoescpae: true }), "Did you mean 'autoescape'?"],
  [() => new Environment({ filters: {} }), "no option 'filters'"],
  [() => new Environment({ limits: {} }), "no option 'limits'"],
  [() => new SandboxedEnvironment({ timeoutMs: 5 }), "no option 'timeoutMs'"],
  [() => env.overlay({ keep_trailing_newline: true }), "Did you mean 'keepTrailingNewline'?"],
  [() => renderString("", {}, { auto_escape: true }), "Did you mean 'autoescape'?"],
  [() => env.fromString("", { autoescape: true }), "no option 'autoescape'"],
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

test("an unknown key that holds undefined is absent, and a subclass takes out its own", () => {
  expect(new Environment({ leader: undefined }).fromString("a").render()).toBe("a");
  class Themed extends Environment {
    constructor({ theme, ...options }) {
      super({ ...options, globals: { theme } });
    }
  }
  expect(new Themed({ theme: "dark" }).fromString("{{ theme }}").render()).toBe("dark");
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
