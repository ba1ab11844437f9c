import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project } from "../../features/precompile/project.ts";
import { ROOT, scratch } from "../../tooling/commands/scratch.ts";

const DJANGO = new URL("../../../dist/node/django.js", import.meta.url);

describe("--language django", () => {
  test("has Django's defaults, and extends a template that it hides", () => {
    const { jingu } = scratch({
      "own/t.txt": '{% extends "t.txt" %}{% block a %}{{ block.super }}{{ n|add:"2" }} {{ x }}{{ gone }}{% endblock %}',
      "lib/t.txt": "[{% block a %}{{ f }} {% endblock %}]\n",
      "d.json": '{"n": 1, "f": 1.0, "x": "<\'"}',
    });
    const stdout = "[1.0 3 &lt;&#x27;]\n";
    expect(jingu("render t.txt d.json -I own -I lib --language django")).toMatchObject({ status: 0, stdout });
  });

  test("takes options and libraries from the config file and from plugins", () => {
    const { jingu } = scratch({
      "jingu.config.yaml":
        "{language: django, staticUrl: /s/, stringIfInvalid: '?%s', urls: {u: 'u/<int:id>/'}, libraries: {shop: shop.mjs}, plugins: p.mjs}",
      "shop.mjs": `import { Library } from "${DJANGO}"; export default new Library().simpleTag("price", () => 5);`,
      "p.mjs": "export const twice = async (n) => 2 * n; export const options = { now: () => new Date(0) };",
      "t.html":
        '{% load static shop %}{% static "a" %} {% url "u" 1 %} {{ a }} {% price %} {{ 2|twice }} {% now "Y" %}',
    });
    expect(jingu("render t.html")).toMatchObject({ status: 0, stdout: "/s/a /u/1/ ?a 5 4 1970" });
  });
});

test("--language nunjucks sees data as JavaScript does, and .njk is Jinja without it", () => {
  const { jingu } = scratch({
    "t.njk": "{{ f }} {{ d[1] }} {{ x }} {{ 'yes' if none else 'no' }} {{ true }}\n",
    "d.json": '{"f": 1.0, "d": {"2": 0, "1": "a"}, "x": "<\'"}',
  });
  expect(jingu("render t.njk d.json --language nunjucks").stdout).toBe("1 a &lt;&#39; no true\n");
  expect(jingu("render t.njk d.json --undefined default").stdout).toBe("1.0  <' no True\n");
});

test.each([
  ["render t --language django --sandbox", "--sandbox is for --language jinja, and cannot be used with django"],
  ["render t --language nunjucks --as-ansible", "--as-ansible is for --language jinja"],
  ["render t --language nunjucks --no-keep-trailing-newline", "--no-keep-trailing-newline is for"],
  ["render t --static-url /s/", "--static-url is for --language django"],
])("%s is refused", (command, message) => {
  expect(scratch({ t: "" }).jingu(command)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test.each([
  ["django", "{{ n|add:1 }}{% for x in list %}{{ x }}{% endfor %}", "2a"],
  ["nunjucks", "{% set _ = list.push(n) %}{{ list }}", "a,1"],
])("batch --language %s escapes no path, and gives each record the data afresh", (language, source, text) => {
  const { jingu, texts } = scratch({ t: source, "d.yaml": "list: [a]", "r.yaml": "[{k: a&b, n: 1}, {k: c, n: 1}]" });
  expect(jingu(`batch t d.yaml --each r.yaml -o out/{{k}} -j 2 --language ${language}`).status).toBe(0);
  expect(texts("out")).toEqual({ "a&b": text, c: text });
});

test.each([
  ["django", '{% extends "b.html" %}{% block a %}{{ x|upper|twice }}{% endblock %}', "{ builtins: [library] }"],
  ["nunjucks", '{% extends "b.html" %}{% block a %}{{ x|upper|twice }}{% endblock %}', "{}"],
])("compile --language %s writes modules that run without eval", (language, source, options) => {
  const cwd = project({
    "t/a.html": source,
    "t/b.html": "[{% block a %}{% endblock %}]\n",
    "run.mjs": `import { RuntimeEnvironment } from "jingu/runtime";
      import { Library } from "jingu/django/runtime";
      import templates from "./t.mjs";
      const twice = (text) => text + text;
      const library = new Library().filter("twice", twice);
      const environment = new RuntimeEnvironment(templates, ${options}).addFilter("twice", twice);
      process.stdout.write(environment.getTemplate("a.html").render({ x: "<a" }));`,
  });
  const node = (...args) => execFileSync(process.execPath, args, { cwd, encoding: "utf8", stdio: "pipe" });
  node(join(ROOT, "dist/cli/main.js"), "compile", "t", "-o", "t.mjs", "--filters", "twice", "--language", language);
  expect(node("--disallow-code-generation-from-strings", "run.mjs")).toBe("[&lt;A&lt;A]\n");
});

test("extract --language django needs none of the project's libraries", () => {
  const { jingu } = scratch({
    "a.html": `{% load i18n shop %}{# Translators: a verb #}{% translate "Save" context "menu" %}
{% box title=_("Sale")|loud %}{% blocktranslate count n=x|size %}One{% plural %}{{ n }}{% endblocktranslate %}{% endbox %}`,
  });
  expect(jingu("extract a.html --language django").stdout.trimEnd().split("\n\n").slice(1)).toEqual([
    '#: a.html:1\n#. Translators: a verb\nmsgctxt "menu"\nmsgid "Save"\nmsgstr ""',
    '#: a.html:2\nmsgid "Sale"\nmsgstr ""',
    '#: a.html:2\n#, python-format\nmsgid "One"\nmsgid_plural "%(n)s"\nmsgstr[0] ""\nmsgstr[1] ""',
  ]);
});

test.each(["check", "format --check", "vars", "extract"])("%s reads a tag with a capital as text", (command) => {
  const { jingu } = scratch({ "site.conf.j2": "<VirtualHost *:80>\n<Directory {{ root }}>\n" });
  expect(jingu(`${command} site.conf.j2`)).toMatchObject({ status: 0 });
});
