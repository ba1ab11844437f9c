import {
  StrictUndefined,
  TemplateLimitError,
  TemplateNotFound,
  TemplateRuntimeError,
  TemplateSyntaxError,
  TemplatesNotFound,
  UndefinedError,
} from "jingu";
import { describe, expect, test } from "vitest";
import { ALL_WAYS } from "../../../support/ways.ts";

const chainOf = (error) => error.templateStack.map((frame) => `${frame.templateName}:${frame.lineno}:${frame.column}`);

describe.each(ALL_WAYS)("$title", ({ render, failure }) => {
  test("the message has the place, the cause, an excerpt and the way there", async () => {
    const templates = {
      base: "<body>\n{% block body %}{% endblock %}",
      row: "{% import 'lib' as lib %}\n\n{{ lib.share(0) }}",
      lib: "{% macro share(n) %}\n  {{ 100 // n }}%\n{% endmacro %}",
    };
    const source = "{% extends 'base' %}\n{% block body %}\n  {% include 'row' %}\n{% endblock %}";
    const error = await failure(source, {}, { name: "page", templates });
    expect(error).toBeInstanceOf(TemplateRuntimeError);
    expect(error).toMatchObject({ templateName: "lib", lineno: 2, column: 6 });
    expect(error.message.split("\n")).toEqual([
      "lib:2:6: division by zero",
      "  2 |   {{ 100 // n }}%",
      "    |      ^^^^^^^^",
      "  from row:3:4",
      "  from page:3:6",
      "  from base:2:4",
      "  from page:1:4",
    ]);
  });

  test.each([
    [
      "{% macro m() %}{{ caller() }}{% endmacro %}\n{% call m() %}\n{{ a.b }}{% endcall %}",
      ["page:3:4", "page:1:19", "page:2:9"],
    ],
    ["{% import 'bad' as m %}", ["bad:1:20", "bad:1:4", "page:1:4"]],
    ["{% extends 'bad' %}{% block b %}\n{{ super() }}{% endblock %}", ["bad:1:20", "page:2:4", "bad:1:4", "page:1:4"]],
    ["{% for x in [[1]] recursive %}\n{{ loop(x) }}{% endfor %}", ["page:1:13", "page:2:4", "page:2:4", "page:1:4"]],
  ])("%j lists each step", async (source, chain) => {
    const templates = { bad: "{% block b %}...{{ a.b }}{% endblock %}" };
    expect(chainOf(await failure(source, {}, { name: "page", templates }))).toEqual(chain);
  });

  test("a syntax error in another template keeps its own place, and says who asked for it", async () => {
    const error = await failure("\n{% include 'bad' %}", {}, { name: "page", templates: { bad: "{{ + }}" } });
    expect(error).toBeInstanceOf(TemplateSyntaxError);
    expect(chainOf(error)).toEqual(["bad:1:6", "page:2:4"]);
  });

  test("a missing template is named", async () => {
    const one = await failure("\n{% include 'a' %}");
    expect(one).toBeInstanceOf(TemplateNotFound);
    expect(one).toMatchObject({ templates: ["a"], lineno: 2, reason: "template 'a' not found" });
    const several = await failure("{% include ['a', 'b'] %}");
    expect(several).toBeInstanceOf(TemplatesNotFound);
    expect(several.reason).toBe("template 'a' or 'b' not found");
  });

  test.each([
    ["{{ 1 + (n + s) + 2 }}", "n + s", "'+' does not work on 'int' and 'str'"],
    ["{% if n and n < s %}{% endif %}", "n < s", "'int' and 'str' cannot be put in order"],
    ["{% for x in n %}{% endfor %}", "n", "'int' object is not iterable"],
    ["{% for a, b in [s] %}{% endfor %}", "a, b", "expected 2 values to unpack, got 1"],
    ["{{ n|abs|length|abs }}", "length", "'int' object has no length"],
    ["{{ n() }}", "n()", "'int' object is not callable"],
    ["{{ s[::0] }}", "s[::0]", "the step of a slice cannot be zero"],
    ["{{ '%d' % s }}", "'%d' % s", "expected a number, got str"],
    ["{% set s.a = 1 %}", "s.a", "'set' can assign an attribute only of a namespace()"],
    ["{% if n %}{{ s|uper }}{% endif %}", "uper", "unknown filter 'uper'. Did you mean 'upper'?"],
    ["{{ [s]|map('uper')|list }}", "list", "unknown filter 'uper'. Did you mean 'upper'?"],
    ["{{ s|indent(widht=2) }}", "indent(widht=2)", "'indent' has no parameter 'widht'. Did you mean 'width'?"],
    [
      "{% macro m(size) %}{% endmacro %}{{ m(sise=1) }}",
      "m(sise=1)",
      "the macro 'm' has no parameter 'sise'. Did you mean 'size'?",
    ],
    ["{% macro m(a) %}{% endmacro %}{{ m(1, 2) }}", "m(1, 2)", "the macro 'm' takes at most 1 argument, got 2"],
  ])("%s points at %s", async (source, during, reason) => {
    const error = await failure(source, { n: 1, s: "a" });
    expect(error).toMatchObject({ name: "TemplateRuntimeError", reason, templateDebug: { during } });
  });

  test.each([
    ["{{ usr }}", "usr", "'usr' is undefined"],
    ["{{ usr.name }}", "usr.name", "'usr' is undefined"],
    ["{{ user.nmae }}", "user.nmae", "'dict object' has no attribute 'nmae'"],
    ["{{ user.tags[3] }}", "user.tags[3]", "list object has no element 3"],
    ["{{ user.boss.name }}", "user.boss.name", "'None' has no attribute 'name'"],
    ["{% if usr and user %}{% endif %}", "usr", "'usr' is undefined"],
    ["{% set a = usr %}{{ 1 ~ a }}", "a", "'usr' is undefined"],
    ["{{ range(count) }}", "range(count)", "'count' is undefined"],
    ["{% macro m(p) %}{{ p }}{% endmacro %}{{ m() }}", "p", "parameter 'p' was not provided"],
  ])("%s says what is undefined", async (source, during, reason) => {
    const error = await failure(source, { user: { tags: [], boss: null } }, { undefined: StrictUndefined });
    expect(error).toBeInstanceOf(UndefinedError);
    expect(error).toMatchObject({ reason, templateDebug: { during } });
  });

  test("the application's error comes out itself, with the place of its latest use", async () => {
    const thrown = new RangeError("no such user");
    const find = () => {
      throw thrown;
    };
    expect(await failure("\n{{ find() }}", { find }, { name: "one" })).toBe(thrown);
    expect(thrown).toMatchObject({ message: "no such user", templateName: "one", lineno: 2, column: 4 });
    await failure("{{ user.name }}", { user: Object.defineProperty({}, "name", { get: find }) }, { name: "two" });
    expect(chainOf(thrown)).toEqual(["two:1:4"]);
  });

  test.each([["text"], [null], [Object.freeze(new Error("frozen"))]])("the host may throw %s", async (thrown) => {
    const raise = () => {
      throw thrown;
    };
    expect(await failure("{{ raise() }}", { raise })).toBe(thrown);
  });

  test.each([
    "{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}",
    "{% include 'again' %}",
    "{% import 'imports' as m %}",
    "{% extends 'extends' %}",
    "{% block a %}{{ self.a() }}{% endblock %}",
    "{% for x in [1] recursive %}{{ loop([1]) }}{% endfor %}",
    "{% set a, b = [], [] %}{{ a.append(a) or b.append(b) or a == b }}",
  ])("%s ends in an error about recursion", async (source) => {
    const templates = {
      again: "{% include 'again' %}",
      imports: "{% import 'imports' as m %}",
      extends: "{% extends 'extends' %}",
    };
    const error = await failure(source, {}, { templates });
    expect(error).toBeInstanceOf(TemplateLimitError);
    expect(error).toMatchObject({ reason: expect.stringContaining("recursion is too deep"), lineno: 1 });
    expect(error.message.length).toBeLessThan(1000);
  });

  test("recursion as deep as Python allows works", async () => {
    const source = "{% macro m(n) %}{{ m(n - 1) if n else 'end' }}{% endmacro %}{{ m(300) }}";
    expect(await render(source)).toBe("end");
  });

  test.each(["{{ 'ab' * 10 ** 10 }}", "{{ [0] * 10 ** 10 }}", "{{ 10 ** (10 ** 10) }}"])(
    "%s is too large",
    async (source) => expect(await failure(source)).toBeInstanceOf(TemplateLimitError),
  );
});
