import { allBuiltins, Markup, passContext, RuntimeEnvironment, StrictUndefined, TemplateNotFound } from "jingu/runtime";
import { describe, expect, test } from "vitest";
import { precompiled } from "./project.ts";

async function render(source, context = {}, options = {}) {
  return new RuntimeEnvironment(await precompiled({ page: source }), options).getTemplate("page").render(context);
}

const born = new Date("1990-05-17T23:00:00Z");

describe("a module brings the built-ins that its template can reach", () => {
  test.each([
    ["{{ xs|map('upper')|select('lower')|list }}", { xs: ["a"] }, "[]"],
    ["{{ xs|map(name)|join }}", { xs: ["a"], name: "upper" }, "A"],
    ["{{ xs|map(*args)|map('list')|list }}", { xs: [[1, 2]], args: ["select", "odd"] }, "[[1]]"],
    ["{{ name is filter }} {{ 'odd' is test }}", { name: "urlize" }, "True True"],
    ["{% filter upper %}a{% endfilter %}", {}, "A"],
    ["{% set shout = s.upper %}{{ shout() }}", { s: "a" }, "A"],
    ["{{ s[name]() }}", { s: "a", name: "upper" }, "A"],
    ["{{ xs|map(attribute='born.year')|join }}", { xs: [{ born }] }, "1990"],
    ["{{ s.title is defined }} {{ post.title }}", { s: "", post: { title: "T" } }, "True T"],
    ["{{ s[name] is defined }}", { s: "", name: "upper" }, "True"],
    ["{{ s|attr(name) is defined }}", { s: "", name: "upper" }, "True"],
    ["{{ loop.index(2) }}", { loop: [1, 2] }, "1"],
  ])("%s", async (source, context, expected) => expect(await render(source, context)).toBe(expected));

  test.each(["{{ born[field] }}", "{{ [born]|join(attribute=field) }}"])(
    "%s needs allBuiltins(), and says so",
    async (source) => {
      await expect(render(source, { born, field: "year" })).rejects.toThrow("'year' was left out of this bundle");
      expect(await render(source, { born, field: "year" }, { builtins: allBuiltins() })).toBe("1990");
    },
  );

  test("the standard filter does not stand in for one that was replaced", async () => {
    const modules = await precompiled({ a: "{{ 'a'|upper }}" }, {}, (env) => env.addFilter("upper", String));
    expect(() => new RuntimeEnvironment(modules).getTemplate("a").render()).toThrow(/filter.*'upper'/);
  });
});

describe("RuntimeEnvironment", () => {
  test("takes filters, tests and globals, also after a render", async () => {
    const source = "{{ 2|money(symbol='€') }} {{ 2 is big }} {{ who() }} {{ site }}";
    const modules = await precompiled({ "a.html": source }, {}, (env) =>
      env.addFilter("money", String).addTest("big", String),
    );
    const env = new RuntimeEnvironment(modules, { globals: { site: new Markup("<i>") } })
      .addFilter("money", (n, symbol) => symbol + n, { params: ["symbol"] })
      .addTest("big", (n) => n > 1)
      .addGlobal(
        "who",
        passContext((context) => context.get("user")),
      );
    const page = env.getTemplate("a.html");
    expect(page.render({ user: "<Al>" })).toBe("€2 True &lt;Al&gt; <i>");
    env.addTest("big", (n) => n > 2);
    expect(page.render({ user: "Al" })).toBe("€2 False Al <i>");
  });

  test("takes the options that matter at run time", async () => {
    await expect(render("{{ nope }}", {}, { undefined: StrictUndefined })).rejects.toThrow("'nope' is undefined");
    expect(await render("{{ born.day }}", { born }, { timeZone: "Asia/Tokyo" })).toBe("18");
    const policies = { "truncate.leeway": 0 };
    expect(await render("{{ 'abcdefgh'|truncate(6) }}", {}, { policies })).toBe("abc...");
  });

  test("translates by the locale of the render", async () => {
    const modules = await precompiled({ a: "{% trans %}Hi {{ name }}{% endtrans %}" }, { extensions: ["i18n"] });
    const de = { gettext: () => "Hallo %(name)s", ngettext: String };
    const page = new RuntimeEnvironment(modules, { translations: { de } }).getTemplate("a");
    expect(["de-AT", "en"].map((locale) => page.render({ name: "Al" }, { locale }))).toEqual(["Hallo Al", "Hi Al"]);
  });

  test("refuses a mix of gettext styles", async () => {
    const inStyle = (name, newstyle) =>
      precompiled({ [name]: "{{ _('x') }}" }, { extensions: ["i18n"] }, (env) =>
        env.installNullTranslations({ newstyle }),
      );
    const modules = [await inStyle("a", true), await inStyle("b", false)];
    expect(() => new RuntimeEnvironment(modules)).toThrow("precompiled for another style of gettext");
  });

  test("renders blocks, streams and awaits", async () => {
    const page = new RuntimeEnvironment(await precompiled({ a: "<{% block b %}{{ x }}{% endblock %}>" })).getTemplate(
      "a",
    );
    expect(page.renderBlock("b", { x: 1 })).toBe("1");
    expect(await new Response(page.stream({ x: Promise.resolve(2) }).toReadableStream()).text()).toBe("<2>");
  });

  test("names the template or the extension that it lacks", async () => {
    await expect(render("{% include 'nope' %}")).rejects.toThrow(TemplateNotFound);
    const modules = await precompiled({ a: "{% cache 1 %}{% endcache %}" }, { extensions: ["cache"] });
    expect(() => new RuntimeEnvironment(modules).getTemplate("a").render()).toThrow("needs the extension 'cache'");
  });
});
