import { DictLoader, Environment, TemplateRuntimeError } from "jingu";
import { describe, expect, test, vi } from "vitest";

const joined = async (chunks) => {
  let text = "";
  for await (const chunk of chunks) text += chunk;
  return text;
};

const MODES = {
  renderBlock: async (template, names, context) => template.renderBlock(names, context),
  renderBlockAsync: (template, names, context) => template.renderBlockAsync(names, context),
  generateBlock: (template, names, context) => joined(template.generateBlock(names, context)),
  generateBlockAsync: (template, names, context) => joined(template.generateBlockAsync(names, context)),
  stream: (template, blocks, context) => joined(template.stream(context, { blocks })),
};

const TEMPLATES = {
  "forms.html": "{% macro field(name) %}<input name={{ name }}>{% endmacro %}",
  "base.html": `{% set site = "CallSite" %}{% macro stars() %}***{% endmacro %}
    <title>{% block title %}{{ site }}{% endblock %}</title>{{ page_only() }}
    {% block body %}base{% endblock %}{% block footer %}{{ stars() }} {{ who }}{% endblock %}`,
  "middle.html": '{% extends "base.html" %}{% block title %}Middle - {{ super() }}{% endblock %}',
  "page.html": `{% extends "middle.html" %}{% import "forms.html" as forms %}{% from "forms.html" import field %}
    {% set who = user|upper %}{% set note %}<i>{{ user }}</i>{% endset %}{% macro em(x) %}<em>{{ x }}</em>{% endmacro %}
    {% block title %}Page - {{ super() }}|{{ super.super() }}{% endblock %}
    {% block body %}{{ body_only() }}[{% block rows %}{% for row in rows %}{{ em(row) }}{% endfor %}{% endblock %}]
    {%- block form %}{{ forms.field("a") }}{{ field("b") }}{{ note }}{% endblock %}{% endblock %}`,
};

describe.each(["compiler", "interpreter"])("the %s", (backend) => {
  const environment = new Environment({ backend, loader: new DictLoader(TEMPLATES), extensions: ["do"] });
  const page = environment.getTemplate("page.html");
  const context = { user: "<a>", rows: [1, "&"] };

  describe.each(Object.entries(MODES))("%s", (_mode, render) => {
    const fragment = (source, names, variables) => render(environment.fromString(source), names, variables);

    test.each([
      ["a nested block, with the page's macro", "rows", "<em>1</em><em>&amp;</em>"],
      ["imports and a block assignment", "form", "<input name=a><input name=b><i>&lt;a&gt;</i>"],
      ["super() through two parents", "title", "Page - Middle - CallSite|CallSite"],
      ["an inherited block, with both templates' declarations", "footer", "*** &lt;A&gt;"],
    ])("gives %s as it stands in the page", async (_what, name, expected) => {
      expect(await render(page, name, context)).toBe(expected);
      expect(page.render({ ...context, page_only: () => "", body_only: () => "" })).toContain(expected);
    });

    test("gives several blocks in the order given", async () => {
      const expected = "*** &lt;A&gt;<em>1</em><em>&amp;</em>*** &lt;A&gt;";
      expect(await render(page, ["footer", "rows", "footer"], context)).toBe(expected);
      expect(await render(page, [], context)).toBe("");
    });

    test("runs the declarations once, and nothing else of the page", async () => {
      const [declared, other] = [vi.fn(() => 1), vi.fn(() => [1])];
      const source = `{% set a = declared() %}{{ other() }}{% for x in other() %}{% endfor %}{% if other() %}!{% endif %}
        {% include other() %}{% do other() %}{% with y = other() %}{% endwith %}{% filter upper %}{{ other() }}{% endfilter %}
        {% if a %}{% set b = 2 %}{{ other() }}{% endif %}{% call other() %}{% endcall %}
        {% block outer %}{{ other() }}{% block one %}{{ a }}{% endblock %}{% endblock %}{% block two %}{{ b }}{% endblock %}`;
      expect(await fragment(source, ["one", "two"], { declared, other })).toBe("12");
      expect(declared).toHaveBeenCalledOnce();
      expect(other).not.toHaveBeenCalled();
    });

    test("follows a parent that is chosen at run time", async () => {
      const source = "{% if layout %}{% extends layout %}{% endif %}{% block own %}own{% endblock %}";
      expect(await fragment(source, "title", { layout: "middle.html" })).toBe("Middle - CallSite");
      await expect(fragment(source, "title")).rejects.toThrow("no block 'title'");
    });

    test("takes the variables of a scoped block from the context", async () => {
      const source = "{% for row in rows %}{% block row scoped %}<{{ row }}>{% endblock %}{% endfor %}";
      expect(await fragment(source, "row", { row: 7, rows: [1, 2] })).toBe("<7>");
    });

    test("renders what a block includes and calls in full", async () => {
      const source = `{% block a %}{% include "base.html" %}{{ self.b() }}{% endblock %}{% block b %}B{% endblock %}`;
      expect(await fragment(source, "a", { page_only: () => "P" })).toMatch(
        /<title>CallSite<\/title>P\s+base\*\*\* B$/,
      );
    });

    test("keeps the autoescape tag that stands around the block", async () => {
      const source = "{% autoescape true %}{% block a %}{{ x }}{% endblock %}{% endautoescape %}";
      expect(await fragment(source, "a", { x: "<" })).toBe("&lt;");
    });

    test("lists the blocks for an unknown name", async () => {
      const error = await render(page, ["rows", "row"], context).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(TemplateRuntimeError);
      expect(error.message).toContain("'page.html' has no block 'row'; its blocks are title, body, rows, form, footer");
      await expect(fragment("text", "constructor")).rejects.toThrow("it has no blocks");
    });

    test("places an error in its template", async () => {
      await expect(fragment("\n{% block a %}\n{{ x.y }}{% endblock %}", "a")).rejects.toMatchObject({ lineno: 3 });
    });
  });

  test("the async forms wait for declarations and for the block's data", async () => {
    const template = environment.fromString("{% set a = slow('a') %}{% block b %}{{ a }}{{ slow('b') }}{% endblock %}");
    const slow = (value) => new Promise((resolve) => setTimeout(resolve, 1, value));
    expect(await template.renderBlockAsync("b", { slow })).toBe("ab");
    expect(await joined(template.generateBlockAsync("b", { slow }))).toBe("ab");
    expect(() => template.renderBlock("b", { slow })).toThrow("renderAsync");
  });

  test("the streaming forms are lazy, and give nothing ahead of an unknown name", () => {
    const template = environment.fromString("{% block a %}first{{ later() }}{% endblock %}");
    const later = vi.fn();
    expect(template.generateBlock("a", { later }).next().value).toBe("first");
    expect(later).not.toHaveBeenCalled();
    expect(() => template.generateBlock(["a", "b"], { later }).next()).toThrow("no block 'b'");
  });

  test("a fragment leaves nothing behind for the next render", () => {
    const template = environment.fromString("{% set x = y %}<{% block a %}{{ x }}{% endblock %}>");
    expect([template.renderBlock("a", { y: 1 }), template.render({ y: 2 }), template.blocks.a()]).toEqual([
      "1",
      "<2>",
      "",
    ]);
  });
});
