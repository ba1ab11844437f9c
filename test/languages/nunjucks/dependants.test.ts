import { inherits } from "node:util";
import { runInNewContext } from "node:vm";
import jingu from "jingu/nunjucks";
import nunjucks from "nunjucks";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratch } from "../../tooling/commands/scratch.ts";
import { BACKENDS, calledBack, environment, withLater } from "./support.ts";

/** What the packages built on Nunjucks use, besides its documented API. */

async function expectAlike(use) {
  const expected = await use(nunjucks);
  expect(expected).toBeTruthy();
  expect(await use(jingu)).toEqual(expected);
}

const namesOf = (object) => Object.keys(object).sort();

describe("the parser", () => {
  test("has Nunjucks's methods", () => {
    const methods = Object.getOwnPropertyNames(nunjucks.parser.Parser.prototype);
    expect(methods.filter((name) => name !== "init" && !(name in jingu.parser.Parser.prototype))).toEqual([]);
  });

  test.each([
    "InlineIf",
    "Or",
    "And",
    "Not",
    "In",
    "Is",
    "Compare",
    "Concat",
    "Add",
    "Sub",
    "Mul",
    "Div",
    "Mod",
    "Pow",
  ])("parse%s stops where Nunjucks's does", (level) =>
    expectAlike(({ parser, lexer }) => {
      const reader = new parser.Parser(lexer.lex("{{ a ** a % a / a * a - a + a ~ a < a is a in a and a or a if a }}"));
      reader.nextToken();
      return [reader[`parse${level}`]().typename, reader.peekToken().colno];
    }),
  );

  test.each(["r/a+/", "r/[/gi", "r/a\\/b/m"])("the token of %s holds its body and flags", (code) =>
    expectAlike(({ lexer }) => {
      const tokens = lexer.lex(`{{${code}}}`);
      tokens.nextToken();
      return tokens.nextToken().value;
    }),
  );

  test("an error quotes a regular expression as it is written", () => {
    expect(() => jingu.parser.parse("{{ a r/b/g }}")).toThrow("got r/b/g");
  });

  test("parseRaw takes the body of any tag", () =>
    expectAlike((library) =>
      environment(library)
        .addExtension("code", { tags: ["code"], parse: (parser) => parser.parseRaw("code") })
        .renderString("{% code %}{{ a }}{% code %}{% endcode %}{% endcode %}{{ 1 }}"),
    ));
});

test.each(['[{}] | groupby("a")', '[{}, {}] | sort(attribute="a")', '{} | dictsort(false, "size")'])(
  "%s fails for Nunjucks's reason",
  (code) =>
    expectAlike(({ Environment }) => {
      try {
        new Environment([], { throwOnUndefined: true }).renderString(`{{ ${code} }}`, {});
      } catch (error) {
        return error.message.match(/(TypeError|dictsort filter): .*/)[0];
      }
    }),
);

test("a key added to Object.prototype is not taken for an option", () =>
  expectAlike(({ Environment }) => {
    Object.prototype.stray = 1;
    try {
      return new Environment([]).renderString("{{ a }}", { a: 2 });
    } finally {
      delete Object.prototype.stray;
    }
  }));

describe("old-style subclasses", () => {
  test.each([true, false])("a loader whose constructor calls Loader: %s", (callsLoader) =>
    expectAlike(({ Environment, Loader }) => {
      function Own() {
        if (callsLoader) Loader.call(this);
        this.count = 0;
      }
      inherits(Own, Loader);
      Own.prototype.getSource = function (path) {
        return { src: `${++this.count}`, path };
      };
      const loader = new Own();
      const env = new Environment(loader);
      return [env.render("a"), env.render("a"), loader.emit("update", "a"), env.render("a")];
    }),
  );

  test("of Environment, FileSystemLoader and Template", () =>
    expectAlike(({ Environment, FileSystemLoader, Template }) => {
      const subclass = (Base) => {
        function Own(...args) {
          Base.apply(this, args);
        }
        inherits(Own, Base);
        return Own;
      };
      const Greeting = Environment.extend({
        init(loader) {
          this.parent(loader, { site: "<s>" });
          this.addFilter("site", function () {
            return this.env.opts.site;
          });
        },
      });
      const env = new (subclass(Greeting))(new (subclass(FileSystemLoader))(scratch({ "a.njk": "{{ 1|site }}" }).cwd));
      return [new (subclass(Template))('{% include "a.njk" %}', env).render(), env instanceof Environment];
    }));
});

describe.each(BACKENDS)("%s", (backend) => {
  const TEMPLATES = {
    page: '{% extends "base" %}{% block a %}{% include "./part" %}{% include "none" ignore missing %}{% endblock %}',
    base: '{% from "macros" import m %}{{ m() }}{% block a %}{% endblock %}',
    macros: "{% macro m() %}{{ 'm'|upper }}{% endmacro %}",
    part: "part",
    themed: "{{ 'themed'|upper }} {{ [1, 2]|select('odd') }}",
  };

  test("overrides of the getters serve every tag, even after a first render", () =>
    expectAlike(async (library) => {
      const env = environment(library, TEMPLATES, { backend });
      const before = env.render("page");
      const { getTemplate, getFilter, getTest } = env;
      const asked = [];
      env.getTemplate = function (name, ...rest) {
        asked.push([name, rest[1], rest[2]]);
        return getTemplate.call(this, name === "./part" ? "themed" : name, ...rest);
      };
      env.getFilter = (name) => getFilter.call(env, name === "upper" ? "title" : name);
      env.getTest = (name) => getTest.call(env, name === "odd" ? "even" : name);
      return [before, env.render("page"), await calledBack((done) => env.render("page", done)), asked];
    }));

  test("an override of getTemplate may wait", () =>
    expectAlike((library) => {
      class Slow extends library.Environment {
        getTemplate(...args) {
          setTimeout(() => super.getTemplate(...args));
        }
      }
      return calledBack((done) => environment({ Environment: Slow }, TEMPLATES, { backend }).render("page", done));
    }));

  test.each([
    ["lib", "escape", (original) => (text) => `(${original(text)})`],
    ["runtime", "suppressValue", (original) => (value, escapes) => original(value ?? "-", escapes)],
    ["runtime", "memberLookup", (original) => (owner, key) => original(owner, key === "a" ? "b" : key)],
  ])("a patch to %s.%s is honoured", (owner, name, patch) =>
    expectAlike((library) => {
      const source = "{{ x.a }} {{ x.a|e }} {{ x.c }} {{ y.a() }}";
      const template = new library.Template(source, environment(library, {}, { backend }));
      const render = () => template.render({ x: { a: "<", b: ">" }, y: { a: () => 1, b: () => 2 } });
      const [original, before] = [library[owner][name], render()];
      library[owner][name] = patch(original);
      const patched = render();
      library[owner][name] = original;
      expect(patched).not.toBe(before);
      return [before, patched, render()];
    }),
  );

  test.each([
    ["s.constructor == [].constructor", false],
    ["s.constructor !== [].constructor", true],
    ["list.constructor == [].constructor", true],
    ["foreign.constructor === ([].constructor)", true],
    ["missing.constructor == [].constructor", false],
    ["s.constructor == ''.constructor", true],
    ["s.constructor is sameas([].constructor)", false],
    ["list.constructor == kept", true],
    ["{constructor: 1}.constructor == 1", true],
    ["kept.constructor.constructor or kept.name or kept.prototype or kept ~ ''", ""],
  ])("%s is %j", (expression, expected) => {
    const data = { s: "a", list: [1], foreign: runInNewContext("[1]") };
    const source = `{% set kept = [].constructor %}{{ ${expression} }}`;
    expect(environment(jingu, {}, { backend }).renderString(source, data)).toBe(`${expected}`);
  });

  test("a SafeString of another copy is safe, and data that looks like one is not", () => {
    const env = environment(jingu, {}, { backend });
    const source = "{{ a }} {{ a|e }} {{ a|trim }} {{ a|length }} {{ a is escaped }}";
    const a = new nunjucks.runtime.SafeString("<b>");
    expect(env.renderString(source, { a })).toBe(nunjucks.renderString(source, { a }));
    expect(env.renderString("{{ a }}", { a: { val: "<", length: 1, toString: () => "<" } })).toBe("&lt;");
    expect(env.renderString("{{ a }}", { a: Object("<") })).toBe("&lt;");
  });

  test("awaitPromises waits for filters and functions", async () => {
    const env = environment(jingu, {}, { backend, awaitPromises: true }).addFilter("next", async (n) => n + 1);
    const data = { f: async () => 1 };
    expect(await calledBack((done) => env.renderString("{{ f()|next + 1 }}", data, done))).toBe("3");
  });
});

test("env.opts is the application's object, and a change to its own option keeps the cache", () =>
  expectAlike((library) => {
    const options = { site: 1 };
    const env = new library.Environment({ getSource: (path) => ({ src: "", path }) }, options);
    const template = env.getTemplate("a");
    options.early = 2;
    env.opts.late = 3;
    return [{ ...env.opts }, options, env.getTemplate("a") === template];
  }));

test("any other patch is refused by name, also in sloppy mode", () => {
  const patch = (code) => () => runInNewContext(code, { jingu });
  expect(patch("jingu.runtime.contextOrFrameLookup = () => 1")).toThrow("nunjucks.runtime.contextOrFrameLookup");
  expect(patch("jingu.lib.isArray = () => 1")).toThrow("nunjucks.lib.isArray");
  expect(patch("jingu.compiler.Compiler.prototype.compileIf = () => 1")).toThrow("nunjucks.compiler.Compiler");
});

test("lib and runtime have Nunjucks's members", () =>
  expectAlike(({ lib, runtime }) => {
    const visited = [];
    lib.each("ab", (item, index) => visited.push(item, index));
    lib.asyncFor(
      { a: 1, b: 2 },
      (...args) => args.pop()(visited.push(args)),
      () => visited.push("end"),
    );
    const macro = runtime.makeMacro(["a", "b"], ["c"], (...args) => args.slice(0, 2).concat(args[2]?.c));
    const keywords = runtime.makeKeywordArgs({ b: 2, c: 3 });
    return [
      [namesOf(lib), namesOf(runtime), visited],
      [lib.groupBy([{ a: { b: 1 } }, { a: { b: 2 } }], "a.b"), lib.without([1, 2, 3], 2), lib.repeat("-", 2.5)],
      [lib.map([1], (item, index) => [item, index]), lib.extend(null, { a: 1 }), lib.toArray("ab")],
      [macro(1, keywords), macro(1, 2, 3), runtime.numArgs([1, keywords])],
    ];
  }));

describe("precompile", () => {
  const FILES = {
    "page.njk": '{% extends "base.njk" %}{% block a %}\n{% include "parts/a.njk" %}{% endblock %}',
    "base.njk": "<p>{% block a %}{% endblock %}</p>",
    "parts/a.njk": "{{ a }} {{ a|later }}",
    "drafts/broken.njk": "{% if %}",
    "notes.txt": "{% if %}",
  };

  function templatesOf(script) {
    const window = {};
    new Function("window", script)(window);
    return window.nunjucksPrecompiled;
  }

  test.each([true, false])("writes what PrecompiledLoader reads, with autoescape %s", (autoescape) =>
    expectAlike((library) => {
      const env = withLater(environment(library, {}, { trimBlocks: true }));
      const script = library.precompile(scratch(FILES).cwd, { env, include: [/\.njk$/], exclude: ["drafts"] });
      const loader = new library.PrecompiledLoader(templatesOf(script));
      const running = withLater(new library.Environment(loader, { autoescape }));
      return calledBack((done) => running.render("page.njk", { a: "<" }, done));
    }),
  );

  test("a new environment finds window.nunjucksPrecompiled, and what is added to it", () =>
    expectAlike((library) => {
      const script = (name) => library.precompileString(`${name}{{ 1 + 1 }}`, { name });
      globalThis.window = {};
      new Function(script("a"))();
      onTestFinished(() => delete globalThis.window);
      const env = new library.Environment([]);
      new Function(script("'b"))();
      return [env.render("a"), env.render("'b")];
    }));

  test("a wrapper gets names and code", () =>
    expectAlike((library) => {
      const wrapper = ([{ name, template }]) => ({ [name]: new Function(template)() });
      const templates = library.precompile("{{ 2 }}", { name: "a\\b", isString: true, wrapper });
      return new library.Environment(new library.PrecompiledLoader(templates)).render("a/b");
    }));

  test("an error names its file and line", () => {
    const { cwd } = scratch(FILES);
    expect(() => jingu.precompile(cwd, { include: ["njk"] })).toThrow("(drafts/broken.njk) [Line 1, Column 7]");
  });
});
