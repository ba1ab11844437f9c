import { DictLoader, Environment } from "jingu";
import jingu from "jingu/nunjucks";
import * as nunjucksRuntime from "jingu/nunjucks/runtime";
import * as jinjaRuntime from "jingu/runtime";
import nunjucks from "nunjucks";
import { describe, expect, test } from "vitest";
import { ModuleWriter } from "../../../src/features/precompile/module-text.ts";
import { jinjaPrecompiler } from "../../../src/languages/jinja/precompiled/precompiler.ts";
import { NunjucksEnvironment } from "../../../src/languages/nunjucks/nunjucks-environment.ts";
import { nunjucksPrecompiler } from "../../../src/languages/nunjucks/precompiled/precompiler.ts";
import { calledBack, environment, withLater } from "./support.ts";

const SITE = {
  "a/page": `{% extends "../base" %}{% from "./macros" import m %}{% set t = "<" %}
    {% block b %}{{ super() }}{% for x in range(2) %}{{ m(x)|upper }}{{ t|twice }}{{ [x] }}{% endfor %}{% endblock %}`,
  "a/macros": "{% macro m(x) %}<i>{{ x }}</i>{% endmacro %}",
  base: "[{% block b %}base{% endblock %}]",
};
const twice = (text) => text + text;
const EXPECTED = environment(nunjucks, SITE).addFilter("twice", twice).render("a/page");

test("the environment takes Jingu's loaders, and renders in every mode", async () => {
  const env = new NunjucksEnvironment({ loader: new DictLoader(SITE) }).addFilter("twice", twice);
  const page = env.getTemplate("a/page");
  expect([page.render(), [...page.generate()].join(""), await page.renderAsync()]).toEqual([
    EXPECTED,
    EXPECTED,
    EXPECTED,
  ]);
  expect(page.renderBlock("b")).toBe(EXPECTED.slice(1, -1));
});

describe("precompiled", () => {
  function precompiled(writer, runtime, templates) {
    const texts = Object.entries(templates).map(([name, text]) => writer.templateText(writer.lower({ name, text })));
    return new Function("jingu", `return [${texts}]`)(runtime);
  }
  const modules = precompiled(new ModuleWriter(new NunjucksEnvironment(), nunjucksPrecompiler), nunjucksRuntime, SITE);

  test("templates run under RuntimeEnvironment, even beside Jinja's", async () => {
    const jinja = precompiled(new ModuleWriter(new Environment(), jinjaPrecompiler), jinjaRuntime, {
      j: "{{ range(2)|upper }}",
    });
    const env = new jinjaRuntime.RuntimeEnvironment([modules, jinja]).addFilter("twice", twice);
    expect(env.getTemplate("a/page").render()).toBe(EXPECTED);
    expect(await env.getTemplate("a/page").renderAsync()).toBe(EXPECTED);
    expect(env.getTemplate("j").render()).toBe("RANGE(0, 2)");
  });

  test("templates run under the drop-in", async () => {
    const env = withLater(new jingu.Environment(new jingu.PrecompiledLoader(modules)).addFilter("twice", twice));
    expect(env.render("a/page")).toBe(EXPECTED);
    expect(await calledBack((done) => env.render("a/page", done))).toBe(EXPECTED);
  });
});

describe("for tools", () => {
  const inspect = (text) => new NunjucksEnvironment().frontEnd.inspect({ text });
  const at = (text) => (span) => text.slice(span.start, span.end);

  test("a half-typed template has a tree, and every diagnostic", () => {
    const text = "{% for user in users %}{{ user. }}{% nope %}{{ a|\n{% if b %}{{ user.";
    const { diagnostics, symbols } = inspect(text);
    expect(diagnostics.map(({ code }) => code)).toEqual([
      "unexpected-token",
      "unknown-tag",
      "unexpected-token",
      "unexpected-end",
      "unclosed-tag",
      "unclosed-tag",
    ]);
    expect(symbols.references().map(({ span, binding }) => [at(text)(span), binding.kind])).toEqual([
      ["users", "context"],
      ["user", "variable"],
      ["a", "context"],
      ["b", "context"],
      ["user", "variable"],
    ]);
  });

  test("every prefix of a template parses, with spans inside the text", () => {
    const whole = `${SITE["a/page"]}{# c #}{% call(a) f({k: r/x/}, b='c') %}{% switch a %}{% case 1 %}{% endswitch %}{% endcall %}`;
    for (let length = 0; length <= whole.length; length++) {
      const { diagnostics, symbols } = inspect(whole.slice(0, length));
      for (const { start, end } of [...diagnostics, ...symbols.references().map(({ span }) => span)]) {
        expect(start >= 0 && start <= end && end <= length, whole.slice(0, length)).toBe(true);
      }
    }
  });

  test("the symbols tell what a template needs and gives", () => {
    const text = `{% extends "base" %}{% import "x" if p else q as lib %}{% set a = 1 %}{% set _b = a %}
      {% if p %}{% set c = 1 %}{% set d = 1 %}{% else %}{% set d = 2 %}{% endif %}{{ c }}{{ d }}
      {% macro m(e) %}{{ e|trim(1) is odd }}{{ a }}{% endmacro %}{% block n %}{% include "y" ignore missing %}{% endblock %}`;
    const { symbols } = inspect(text);
    expect([...symbols.contextNames]).toEqual(["p", "q", "c", "a"]);
    expect(symbols.exports).toEqual(["a", "c", "d", "m"]);
    expect(symbols.dependencies).toMatchObject([
      { kind: "extends", choices: [["base"]] },
      { kind: "import", choices: [["x"], [undefined]] },
      { kind: "include", isOptional: true },
    ]);
    expect(symbols.builtins.map(({ span }) => at(text)(span))).toEqual(["trim(1)", "odd"]);
    expect(at(text)(symbols.blocks.get("n").nameSpan)).toBe("n");
    expect(symbols.root.bindings.get("d").definitions.map(at(text))).toEqual(["d", "d"]);
    expect(symbols.references().at(-1).binding).toBe(symbols.root.bindings.get("a"));
  });
});
