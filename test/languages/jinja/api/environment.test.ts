import { readFileSync } from "node:fs";
import {
  DictLoader,
  Environment,
  findReferencedTemplates,
  findUndeclaredVariables,
  Markup,
  renderString,
  StrictUndefined,
  selectAutoescape,
  Template,
  TemplateNotFound,
  TemplateSyntaxError,
  TemplatesNotFound,
  UndefinedError,
} from "jingu";
import { SandboxedEnvironment } from "jingu/sandbox";
import { describe, expect, test } from "vitest";
import { VERSION } from "../../../../src/core/engine/version.ts";

const withTemplates = (sources, options) => new Environment({ loader: new DictLoader(sources), ...options });
const thrownBy = (work) => {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
};

test("the version that stamps caches is the package's", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
});

test.each([
  [{ loader: "templates" }, /'loader' must be a loader/],
  [{ undefined: "strict" }, /'undefined' must be a class/],
  [{ cacheSize: -2 }, /cacheSize/],
  [{ backend: "fast" }, /backend/],
  [{ timeZone: "Mars/Olympus" }, /timeZone. must be a time zone/],
  [{ extensions: ["loopcontrol"] }, /Did you mean 'loopcontrols'/],
])("refuses the options %j", (options, message) => {
  expect(() => new Environment(options)).toThrow(message);
});

describe("filters, tests and globals", () => {
  test("a replaced filter is used inside a chain of selections too", () => {
    const env = new Environment();
    const template = env.fromString("{{ [{'a': 1}, {'a': 0}]|selectattr('a')|map(attribute='a')|list }}");
    expect(template.render()).toBe("[1]");
    env.addFilter("selectattr", (items) => items);
    expect(template.render()).toBe("[1, 0]");
  });

  test("a replaced built-in reaches templates that have run already, in each of their forms", async () => {
    const env = new Environment();
    const template = env.fromString("{{ 'a'|upper }} {{ ['b']|map('upper')|first }} {{ 1 is odd }}");
    for (let round = 0; round < 3; round++) expect(template.render()).toBe("A B True");
    expect(await template.renderAsync()).toBe("A B True");
    env.addFilter("upper", (text) => `^${text}`).addTest("odd", () => false);
    expect(template.render()).toBe("^a ^b False");
    expect(await template.renderAsync()).toBe("^a ^b False");
    expect(renderString("{{ 'a'|upper }}")).toBe("A");
  });

  test("the host can ask for them and call them", () => {
    const env = new Environment().addFilter("twice", (n) => n * 2);
    expect([env.hasFilter("twice"), env.hasFilter("odd"), env.hasTest("odd")]).toEqual([true, false, true]);
    expect(env.callFilter("map", [1, 2], ["twice"])).toEqual([2, 4]);
    expect(env.callFilter("sort", [{ n: 1 }, { n: 2 }], [true], { attribute: "n" })).toEqual([{ n: 2 }, { n: 1 }]);
    expect(env.callTest("divisibleby", 6, [3])).toBe(true);
    expect(() => env.callFilter("twise", 1)).toThrow(/Did you mean 'twice'/);
  });

  test("a template's own globals reach its imports and no other template", () => {
    const env = withTemplates({
      lib: "{% macro who() %}{{ site }}{% endmacro %}",
      page: "{% import 'lib' as lib %}{{ site }}/{{ lib.who() }}",
    });
    env.addGlobal("site", "all");
    expect(env.getTemplate("page", { globals: { site: "own" } }).render()).toBe("own/own");
    expect(env.getTemplate("page").render({ site: "given" })).toBe("given/all");
  });

  test("a function can give the environment's kind of undefined", () => {
    const env = new Environment({ undefined: StrictUndefined });
    env.addFilter("last_of", () => new env.undefined({ hint: "the list is empty" }));
    expect(env.fromString("{{ []|last_of|default('none') }}").render()).toBe("none");
    expect(() => env.fromString("{{ []|last_of }}").render()).toThrow("the list is empty");
  });
});

describe("overlay", () => {
  test("has other options, sees its parent's later additions and keeps its own", () => {
    const env = withTemplates({ page: "{% if 1 %}\n{{ 'x'|mark }}{{ site }}{% endif %}" });
    const overlay = env.overlay({ trimBlocks: true, extensions: ["do"] });
    env.addFilter("mark", (text) => `${text}!`).addGlobal("site", "s");
    overlay.addGlobal("site", "o");
    expect(env.getTemplate("page").render()).toBe("\nx!s");
    expect(overlay.getTemplate("page").render()).toBe("x!o");
    expect(overlay.fromString("{% do 1 %}").render()).toBe("");
    expect(() => env.fromString("{% do 1 %}")).toThrow(TemplateSyntaxError);
  });

  test("keeps its parent's replacement of an extension's filter", () => {
    const env = new Environment({ extensions: ["arrows"] }).addFilter("reduce", () => "own");
    expect(env.overlay().fromString("{{ [1]|reduce }} {{ [0, 1]|filter(x => x) }}").render()).toBe("own [1]");
  });

  test("of a sandbox is a sandbox", () => {
    expect([new Environment().sandboxed, new SandboxedEnvironment().overlay().sandboxed]).toEqual([false, true]);
  });

  test("keeps what extend added, which replaces nothing", () => {
    const env = new Environment().extend({ theme: "dark", fromString: 1 });
    expect(env.overlay().theme).toBe("dark");
    expect(env.fromString("x").render()).toBe("x");
  });
});

describe("finding templates", () => {
  const env = withTemplates({
    "a/page.html": "{% include './row.html' %}{% include '../top.txt' %}",
    "a/row.html": "row",
    "top.txt": "top",
  });

  test("selects the first that exists", () => {
    const ready = env.fromString("ready");
    expect(env.selectTemplate(["no", "top.txt", "a/row.html"]).name).toBe("top.txt");
    expect(env.getOrSelectTemplate(["no", ready])).toBe(ready);
    expect(env.getOrSelectTemplate("top.txt").name).toBe("top.txt");
  });

  test("says what it tried", () => {
    const error = thrownBy(() => env.selectTemplate(["x", "y"]));
    expect(error).toBeInstanceOf(TemplatesNotFound);
    expect(error.templates).toEqual(["x", "y"]);
    expect(error.tried).toEqual(["x", "y"].map((place) => ({ loader: "DictLoader", place })));
    expect(() => new Environment().getTemplate("x")).toThrow(TemplateNotFound);
  });

  test("lists by ending or by a function", () => {
    expect(env.listTemplates({ extensions: ["html"] })).toEqual(["a/page.html", "a/row.html"]);
    expect(env.listTemplates({ filter: (name) => !name.includes("/") })).toEqual(["top.txt"]);
  });

  test("takes relative names, but none above the top", () => {
    expect(env.getTemplate("a/page.html").render()).toBe("rowtop");
    expect(env.getTemplate("./row.html", { parent: "a/page.html" }).name).toBe("a/row.html");
    expect(() => env.getTemplate("../../top.txt", { parent: "a/page.html" })).toThrow(TemplateNotFound);
  });

  test("follows an overridden joinPath", () => {
    class Themed extends Environment {
      joinPath(name, parent) {
        return `${parent.split("/")[0]}/${name}`;
      }
    }
    const loader = new DictLoader({ "dark/page": "{% include 'logo' %}", "dark/logo": "moon" });
    expect(new Themed({ loader }).getTemplate("dark/page").render()).toBe("moon");
  });
});

describe("the cache of templates", () => {
  test("drops the least recently used, and counts", () => {
    const env = withTemplates({ a: "", b: "", c: "" }, { cacheSize: 2 });
    const [a, b] = [env.getTemplate("a"), env.getTemplate("b")];
    env.getTemplate("a");
    env.getTemplate("c");
    expect(env.cacheStats).toEqual({ size: 2, hits: 1, misses: 3, evictions: 1 });
    expect(env.getTemplate("a")).toBe(a);
    expect(env.getTemplate("b")).not.toBe(b);
  });

  test("grows by default to hold all that one render includes", () => {
    const rows = Array.from({ length: 1000 }, (_, n) => [`row${n}`, `${n};`]);
    const env = new Environment({ loader: new DictLoader(new Map(rows)) });
    const page = env.fromString("{% for n in range(1000) %}{% include 'row' ~ n %}{% endfor %}");
    page.render();
    const { misses } = env.cacheStats;
    expect(page.render()).toBe(rows.map(([, text]) => text).join(""));
    expect(env.cacheStats.misses).toBe(misses);
  });

  test.each([
    [undefined, 400],
    [0, 0],
    [-1, 500],
  ])("of size %s holds %i of 500 strings", (cacheSize, size) => {
    const env = new Environment({ cacheSize });
    for (let n = 0; n < 500; n++) env.fromString(`${n}`);
    expect(env.cacheStats.size).toBe(size);
    env.fromString("499");
    expect(env.cacheStats.hits).toBe(Math.min(size, 1));
  });

  test("never takes a string for a name", () => {
    const env = withTemplates({ page: "loaded" });
    expect([env.fromString("page").render(), env.getTemplate("page").render()]).toEqual(["page", "loaded"]);
  });

  test("shows a changed parent, include or import only with autoReload, or once invalidated", () => {
    const sources = {
      page: "{% extends 'base' %}{% block b %}{% include 'part' %}{% import 'lib' as lib %}{{ lib.v }}{% endblock %}",
      base: "({% block b %}{% endblock %})",
      part: "a",
      lib: "{% set v = 1 %}",
    };
    const [live, fixed] = [withTemplates(sources), withTemplates(sources, { autoReload: false })];
    const pages = [live.getTemplate("page"), fixed.getTemplate("page")];
    const render = () => pages.map((page) => page.render());
    expect([...render(), ...render()]).toEqual(Array(4).fill("(a1)"));
    Object.assign(sources, { base: "[{% block b %}{% endblock %}]", part: "b", lib: "{% set v = 2 %}" });
    expect(render()).toEqual(["[b2]", "(a1)"]);
    expect([fixed.invalidate("part"), fixed.invalidate("part")]).toEqual([true, false]);
    expect(render()[1]).toBe("(b1)");
    fixed.clearCache();
    expect(render()[1]).toBe("[b2]");
  });
});

describe("autoescaping", () => {
  const escapes = (name, autoescape) =>
    new Environment({ autoescape }).fromString("{{ '<' }}", { name }).render() === "&lt;";

  test("goes by the name by default", () => {
    expect(["a.html", "a.HTM", "a.xml.j2", "a.svg.jinja2", "a.xhtml"].filter((name) => !escapes(name))).toEqual([]);
    expect(["a.txt", "a.j2", "html", undefined].filter((name) => escapes(name))).toEqual([]);
  });

  test("selectAutoescape", () => {
    const rule = selectAutoescape({ enabledExtensions: ["mjml"], disabledExtensions: [".txt"], default: true });
    expect(["a.MJML", "a.txt", "a.md", undefined].map((name) => escapes(name, rule))).toEqual([
      true,
      false,
      true,
      true,
    ]);
    expect(["a.html", "a.md"].map((name) => escapes(name, selectAutoescape()))).toEqual([true, false]);
  });
});

test("finalize sees printed values and not the template's text", () => {
  const env = new Environment({ autoescape: true, finalize: (value) => value ?? "<none>" });
  expect(env.fromString("<p>{{ nothing }}{{ 1 }}{{ safe }}").render({ nothing: null, safe: new Markup("<b>") })).toBe(
    "<p>&lt;none&gt;1<b>",
  );
});

test("policies steer the built-ins, from the options or later", () => {
  const env = new Environment({ policies: { "truncate.leeway": 0, "json.dumps_kwargs": { sort_keys: false } } });
  env.policies["urlize.target"] = "_blank";
  const render = (source) => env.fromString(source).render();
  expect(render("{{ 'hello wide world'|truncate(14) }}")).toBe("hello wide...");
  expect(render("{{ {'b': 1, 'a': 2}|tojson }}")).toBe('{"b": 1, "a": 2}');
  expect(render("{{ 'http://a.org'|urlize }}")).toBe(
    '<a href="http://a.org" rel="noopener" target="_blank">http://a.org</a>',
  );
  env.policies["json.dumps_function"] = (value) => `<${JSON.stringify(value)}>`;
  expect(render("{{ [1, 2]|tojson }}")).toBe("\\u003c[1,2]\\u003e");
});

describe("compileExpression", () => {
  const env = new Environment();

  test("gives plain values", () => {
    expect(env.compileExpression("n > 1 and {'half': n / 2, 'all': range(n)}")({ n: 2 })).toEqual({
      half: 1,
      all: [0, 1],
    });
    expect(env.compileExpression("missing")()).toBe(null);
    expect(env.compileExpression("missing", { undefinedToNone: false })()).toBe(undefined);
    expect(() => env.compileExpression("missing.a")()).toThrow(UndefinedError);
  });

  test.each(["1 }}{{ 2", "1 2", ""])("refuses %j", (source) => {
    expect(() => env.compileExpression(source)).toThrow(TemplateSyntaxError);
  });
});

describe("introspection", () => {
  const env = new Environment();

  test("lex numbers the lines", () => {
    expect(env.lex("a\r\n{{ b\n}}").map(({ lineno, type }) => [lineno, type])).toEqual([
      [1, "data"],
      [2, "variable_begin"],
      [2, "name"],
      [3, "variable_end"],
    ]);
  });

  test.each([
    ["{% set a = 1 %}{{ a + b }}{{ range(c) }}", ["b", "c"]],
    ["{% for x in xs %}{{ x }}{{ loop.index }}{{ y }}{% endfor %}{{ x }}", ["x", "xs", "y"]],
    ["{% macro m(p) %}{{ p }}{{ q }}{{ caller() }}{% endmacro %}{{ m(1) }}", ["q"]],
    ["{% if c %}{% set a = 1 %}{% endif %}{{ a }}", ["a", "c"]],
    ["{% block b %}{{ v }}{{ super() }}{% endblock %}", ["v"]],
  ])("findUndeclaredVariables of %s", (source, names) => {
    expect([...findUndeclaredVariables(env.parse(source))].sort()).toEqual(names);
  });

  test("findReferencedTemplates gives null for a dynamic name", () => {
    const tree = env.parse("{% extends 'a' %}{% include ['b', c] %}{% import d as e %}{% from 'f' import g %}");
    expect([...findReferencedTemplates(tree)]).toEqual(["a", "b", null, null, "f"]);
  });
});

test("new Template needs no environment, and an environment's templates are Templates", () => {
  const template = new Template("<% if 1 %>{{ a }}<% endif %>", { blockStartString: "<%", blockEndString: "%>" });
  expect(template.render({ a: 1 })).toBe("1");
  expect(new Environment().fromString("")).toBeInstanceOf(Template);
});
