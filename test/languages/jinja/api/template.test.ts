import { DictLoader, Environment, Markup, TemplateRuntimeError } from "jingu";
import { describe, expect, test } from "vitest";
import { watchGeneration } from "../../../support/generation.ts";

test("a template knows where it came from", () => {
  const sources = { page: "{% block a %}{{ x }}{% endblock %}{% block b %}{% endblock %}" };
  const env = new Environment({ loader: new DictLoader(sources) });
  const page = env.getTemplate("page");
  expect(page.environment).toBe(env);
  expect(page.origin).toEqual({ name: "page", templateName: "page", loaderName: "DictLoader" });
  expect(env.fromString("").origin).toEqual({ name: "<template>", templateName: undefined, loaderName: undefined });
  expect(Object.keys(page.blocks)).toEqual(["a", "b"]);
  expect(page.blocks.a({ x: 1 })).toBe("1");
  expect(page.isUpToDate).toBe(true);
  sources.page = "";
  expect(page.isUpToDate).toBe(false);
});

test("the variables are an object, an instance or a Map", () => {
  class Page {
    get a() {
      return 1;
    }
  }
  const template = new Environment().fromString("{{ a }}");
  expect([{ a: 1 }, new Page(), new Map([["a", 1]]), null].map((data) => template.render(data))).toEqual([
    "1",
    "1",
    "1",
    "",
  ]);
  expect(() => template.render("a")).toThrow(/must be an object or a Map/);
});

describe("module", () => {
  const env = new Environment({ autoescape: true });
  const template = env.fromString(
    "{% set size = 4 / 2 %}{% set _own = 1 %}{% macro tag(text, end='!') %}<b>{{ text }}{{ end }}{{ who }}</b>{% endmacro %}body",
  );

  test("has the public macros and variables, and the text", () => {
    const { module } = template;
    expect(Object.keys(module).sort()).toEqual(["size", "tag"]);
    expect(module.size).toBe(2);
    expect(module.tag("<")).toBeInstanceOf(Markup);
    expect(`${module.tag("<")} ${module}`).toBe("<b>&lt;!</b> body");
  });

  test("can be made with variables, and its macros take keywords again in a template", async () => {
    const { tag } = template.makeModule({ who: "me" });
    expect(env.fromString("{{ tag(1, end='?') }}").render({ tag })).toBe("<b>1?me</b>");
    const waiting = await template.makeModuleAsync({ who: Promise.resolve("you") });
    expect(String(await waiting.tag(Promise.resolve(2)))).toBe("<b>2!you</b>");
  });
});

describe("the back end", () => {
  const sources = {
    page: "{% extends 'base' %}{% block b %}{% for x in xs %}{% include 'row' %}{% endfor %}{% endblock %}",
    base: "[{% block b %}{% endblock %}]",
    row: "{% import 'count' as count %}{% set _ = count.seen.append(x) %}{{ count.seen|length }}",
    count: "{% set seen = [] %}",
  };

  /** Renders the page with each list, and says how many functions had been generated after each. */
  function generated(backend, ...lists) {
    const count = watchGeneration();
    const page = new Environment({ loader: new DictLoader(sources), backend }).getTemplate("page");
    return lists.map((xs) => {
      expect(page.render({ xs })).toBe(`[${xs.map((_, index) => index + 1).join("")}]`);
      return count();
    });
  }

  const short = [1, 2, 3];
  test("interprets the first renders", () => expect(generated("auto", short, short, short)).toEqual([0, 0, 0]));
  test("compiles the include and the loop around it, within one long render", () => {
    expect(generated("auto", Array(10_000).fill(0))).toEqual([2]);
  });
  test("compiles at once if told to", () => expect(generated("compiler", short, short)).toEqual([4, 4]));
  test("never compiles if told not to", () => expect(generated("interpreter", short, short)).toEqual([0, 0]));
});

test("an error has what a debug page needs", () => {
  const template = new Environment().fromString("a\n{{ 1 + (1 // n) }} b\nc", { name: "sum.txt" });
  expect.assertions(2);
  try {
    template.render({ n: 0 });
  } catch (error) {
    expect(error).toBeInstanceOf(TemplateRuntimeError);
    expect(error.templateDebug).toEqual({
      name: "sum.txt",
      message: error.reason,
      sourceLines: [
        [1, "a"],
        [2, "{{ 1 + (1 // n) }} b"],
        [3, "c"],
      ],
      line: 2,
      before: "{{ 1 + (",
      during: "1 // n",
      after: ") }} b",
      total: 3,
      top: 1,
      bottom: 3,
    });
  }
});
