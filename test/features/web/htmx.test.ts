import { DictLoader, Environment } from "jingu";
import { DjangoEnvironment } from "jingu/django";
import { htmxBlocks, Views } from "jingu/web";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { NunjucksEnvironment } from "../../../src/languages/nunjucks/nunjucks-environment.ts";
import { BACKENDS } from "../../support/cases.ts";
import { FRAMEWORKS } from "./frameworks.mjs";
import { after, gate, joined } from "./support.ts";

const headers = { "hx-request": "true", "hx-target": "a" };
const asked = (names = ["a"]) => htmxBlocks({ headers }, new Headers(), { a: names });

const A = "{% block a %}A{% endblock %}";
const GUARDED = `<{% if admin %}${A}{% endif %}>`;
const TEMPLATES = {
  guarded: GUARDED,
  outer: "<{% block outer %}{% endblock %}>",
  nested: `<{% block outer %}${A}{% endblock %}>`,
  widget: "{% block a %}W{% endblock %}",
};
const inOuter = (parent, body) => `{% extends "${parent}" %}{% block outer %}${body}{% endblock %}`;

/** A page, and its block `a` for an admin and for anyone else. */
const COMMON = [
  [GUARDED, "A", ""],
  ['{% extends "guarded" %}{% block a %}B{% endblock %}', "B", ""],
  [inOuter("outer", GUARDED), "A", ""],
  [inOuter("nested", "no a"), "", ""],
  [`{% extends "outer" %}${A}`, "", ""],
  [`{% for x in nothing %}${A}{% endfor %}`, "", ""],
  [`{% include "widget" %}${GUARDED}`, "A", ""],
  ["-{% filter upper %}-{% block a %}a{% endblock %}-{% endfilter %}", "A", "A"],
];
const LIKE_JINJA = [
  [inOuter("nested", "{% if admin %}{{ super() }}{% endif %}"), "A", ""],
  [`{% set held %}${A}{% endset %}-{% if admin %}{{ held }}{% endif %}`, "A", ""],
  ["{% set n = 1 %}{% block a %}{{ n }}{% endblock %}{% set n = 2 %}", "1", "1"],
  ['{% extends "guarded" %}{% block a %}{{ super() }}B{% endblock %}', "AB", ""],
];
const LANGUAGES = {
  jinja: [
    (options) => new Environment({ extensions: ["cache"], ...options }),
    ...LIKE_JINJA,
    ["{% for x in xs %}-{% block a scoped %}{{ x }}{% endblock %}{% endfor %}", "12", "12"],
    ["{% with n = 3 %}{% block a scoped %}{{ n }}{% endblock %}{% endwith %}", "3", "3"],
    [`{% macro m() %}{% if admin %}{{ caller() }}{% endif %}{% endmacro %}{% call m() %}${A}{% endcall %}`, "A", ""],
    ["{% filter trim|capitalize|urlencode %}{% block a %} a b {% endblock %}{% endfilter %}", "A%20b", "A%20b"],
    [`{{ self.a() }}${A}{{ self.a() }}`, "A", "A"],
    [inOuter("outer", "{% if admin %}{{ self.a() }}{% endif %}") + A, "A", ""],
    [`{% cache ("k", admin) %}${GUARDED}{% endcache %}`, "A", ""],
  ],
  nunjucks: [
    (options) => new NunjucksEnvironment(options),
    ...LIKE_JINJA,
    ["{% for x in xs %}-{% block a %}{{ x }}{% endblock %}{% endfor %}", "12", "12"],
  ],
  django: [
    (options) => new DjangoEnvironment(options),
    [inOuter("nested", "{% if admin %}{{ block.super }}{% endif %}"), "A", ""],
    ["{% for x in xs %}-{% block a %}{{ x }}{% endblock %}{% endfor %}", "12", "12"],
    ["{% with n=3 %}{% partialdef a inline %}{{ n }}{% endpartialdef %}{% endwith %}", "3", "3"],
    ["{% if admin %}{% partialdef a inline %}A{% endpartialdef %}{% endif %}", "A", ""],
    ["{% partialdef a %}A{% endpartialdef %}-{% if admin %}{% partial a %}{% endif %}", "A", ""],
    ['{% partialdef a %}A{% endpartialdef %}-{% if admin %}{% include "page#a" %}{% endif %}', "A", ""],
    ["{% filter capfirst|truncatechars:3 %}{% block a %}abcd{% endblock %}{% endfilter %}", "Ab…", "Ab…"],
    ["{% spaceless %}{% block a %} <a> </a> {% endblock %}{% endspaceless %}", "<a></a>", "<a></a>"],
    ["{% partialdef a %}A{% endpartialdef %}", "", ""],
    [`{% load cache %}{% cache 60 k admin %}${GUARDED}{% endcache %}`, "A", ""],
  ],
};

const MODES = [
  (page, data) => page.renderBlock(asked(), data),
  (page, data) => [...page.generateBlock(asked(), data)].join(""),
  (page, data) => page.renderBlockAsync(asked(), data),
  (page, data) => joined(page.generateBlockAsync(asked(), data)),
  (page, data) => joined(page.stream(data, { blocks: asked() })),
];

describe.each(Object.entries(LANGUAGES))("in %s, htmx gets what the page shows", (_, [makeEnvironment, ...own]) => {
  test.each([...COMMON, ...own])("%s", async (source, forAdmin, forOthers) => {
    for (const backend of BACKENDS) {
      const loader = new DictLoader({ ...TEMPLATES, page: source });
      const page = makeEnvironment({ loader, backend }).getTemplate("page");
      for (const admin of [true, false]) {
        const data = { admin, xs: [1, 2], nothing: [] };
        const whole = page.render(data);
        for (const render of MODES) expect(await render(page, data)).toBe(admin ? forAdmin : forOthers);
        expect(page.render(data)).toBe(whole);
      }
    }
  });
});

const jinja = (source) => new Environment({ extensions: ["cache"] }).fromString(source);

test("several blocks come in the order of the offer, also where one holds another", () => {
  const page = jinja("{% block a %}A{% block b %}B{% endblock %}{% endblock %}-{% block c %}C{% endblock %}");
  expect(page.renderBlock(asked(["c", "a", "b"]))).toBe("CABB");
});

test("a cache inside the block is the page's own, and one around it leaves the page's text clean", () => {
  const inside = jinja("{% block a %}{% cache 'k' %}{{ n }}{% endcache %}{% endblock %}");
  expect([inside.render({ n: 1 }), inside.renderBlock(asked(), { n: 2 })]).toEqual(["1", "1"]);
  const around = jinja(`{% cache 'k' %}<${A}>{% endcache %}`);
  expect([around.renderBlock(asked()), around.render()]).toEqual(["A", "<A>"]);
});

test("a block that does not exist, or that a filter tears, is an error", () => {
  expect(() => jinja(A).renderBlock(asked(["b"]))).toThrow("no block 'b'");
  const torn = jinja("{% filter truncate(20) %}-{% block a %}{{ 'word ' * 9 }}{% endblock %}{% endfilter %}rest");
  expect(() => torn.renderBlock(asked())).toThrow("cannot cut 'a'");
});

test("a block is streamed up to its slow data, whose failure ends the stream", async () => {
  const { promise, fail } = gate();
  const page = jinja("{{ first }}{% block a %}A{{ slow }}{% endblock %}");
  const chunks = page.generateBlockAsync(asked(), { first: after(1, "-"), slow: promise });
  expect((await chunks.next()).value).toBe("A");
  fail(new Error("down"));
  await expect(chunks.next()).rejects.toThrow("down");
});

describe.each(Object.keys(FRAMEWORKS))("on %s", (framework) => {
  test.each([false, true])("a guarded block is not served, and the page has its token (stream: %s)", async (stream) => {
    const loader = new DictLoader({ "page.html": `{{ slow }}{{ csrf_token }}${GUARDED}` });
    for (const environment of [new Environment(), new DjangoEnvironment()]) {
      const route = ({ url }) => [
        "page.html",
        { admin: url === "/admin", slow: after(1, "") },
        { htmx: ["a"], stream },
      ];
      const { origin, close } = await FRAMEWORKS[framework]({ views: new Views({ environment, loader }), route });
      onTestFinished(close);
      const [admin, other] = await Promise.all(["/admin", "/other"].map((path) => fetch(origin + path, { headers })));
      expect([await admin.text(), other.status, await other.text()]).toEqual(["A", 200, ""]);
    }
  });
});

describe.each(["render", "stream"])("%s takes the flash messages only for a block that depends on them", (mode) => {
  const GET = "get_flashed_messages()";
  test.each([
    ["jinja", `{{ ${GET} }}${A}`, "A", 0],
    ["jinja", `{% if ${GET} %}!{% endif %}${A}`, "A", 0],
    ["jinja", `{% block a %}{{ ${GET}[0] }}{% endblock %}`, "hi", 1],
    ["jinja", `{% set all = ${GET} %}{% block a %}{{ all[0] }}{% endblock %}`, "hi", 1],
    ["jinja", `{% for m in ${GET} %}{% block a scoped %}{{ m }}{% endblock %}{% endfor %}`, "hi", 1],
    ["jinja", inOuter("base", A), "A", 1],
    ["django", `{% for m in messages %}{{ m }}{% endfor %}${A}`, "A", 0],
    ["django", "{% partialdef a %}A{% endpartialdef %}{% if messages %}{% partial a %}{% endif %}", "A", 1],
  ])("%s: %s", async (using, page, expected, calls) => {
    const flashes = vi.fn(() => ({ info: "hi" }));
    const loader = new DictLoader({ page, base: `{% if ${GET} %}{% block outer %}{% endblock %}{% endif %}` });
    const views = new Views({ loader, flashes, backends: [new DjangoEnvironment()] });
    const result = views[mode]("page", {}, { request: {}, using, blocks: asked() });
    expect(await (mode === "stream" ? joined(result) : result)).toBe(expected);
    expect(flashes).toHaveBeenCalledTimes(calls);
  });
});
