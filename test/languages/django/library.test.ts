import { conditionalEscape, Library, markSafe, TemplateSyntaxError } from "jingu/django";
import { describe, expect, test } from "vitest";
import { ALL_WAYS, django } from "./support.ts";

const shop = new Library()
  .filter("twice", (text) => text + text, { isSafe: true, argument: "none" })
  .filter("or", (value, fallback) => value || fallback)
  .filter("bold", (text, _, autoescape) => markSafe(`<b>${autoescape ? conditionalEscape(text) : text}</b>`), {
    needsAutoescape: true,
  })
  .simpleTag("kinds", (...args) => JSON.stringify(args.map((arg) => (typeof arg === "object" ? arg : typeof arg))))
  .simpleTag("price", (amount, unit = "EUR") => `${amount} <${unit}>`, { params: ["amount", "unit?"] })
  .simpleTag("bump", (context) => context.set("n", context.get("n") + 1) ?? "", { takesContext: true })
  .simpleTag("later", async () => "done")
  .simpleBlockTag("box", (content, title) => markSafe(`[${title}:${content}]`))
  .inclusionTag("card", (title) => ({ title }), { template: "card" })
  .tag("repeat", (parser, token) => {
    const [, count] = token.splitContents();
    if (!count) throw new TemplateSyntaxError("'repeat' needs a count");
    const times = parser.compileFilter(count);
    const body = parser.parse(["between", "endrepeat"]);
    const between = parser.nextToken().contents === "between" ? parser.parse(["endrepeat"]) : undefined;
    if (between) parser.deleteFirstToken();
    return {
      render: (context) =>
        Array.from({ length: times.resolve(context) }, (_, turn) => body.render(context.with({ turn }))).join(
          between?.render(context) ?? "",
        ),
    };
  })
  .tag("patient", (parser) => {
    const body = parser.parse(["endpatient"]);
    parser.deleteFirstToken();
    return { render: async (context) => `(${await Promise.resolve().then(() => body.render(context))})` };
  });

const options = { libraries: { shop }, templates: { card: "{{ title }}|{{ x }}|{{ csrf_token }}" } };

describe.each(ALL_WAYS)("$title", ({ render, mode }) => {
  const loaded = (source, context) => render(`{% load shop %}${source}`, { x: "<", ...context }, options);

  test.each([
    ["{{ x|twice }} {{ x|safe|twice }}", "&lt;&lt; <<"],
    ['{{ y|or:"<" }} {{ y|or:x }}', "< &lt;"],
    ["{{ x|bold }}{% autoescape off %}{{ x|bold }}{% endautoescape %}", "<b>&lt;</b><b><</b>"],
    ['{% kinds "a" 1 k="v" as k %}{{ k|safe }}', '["string","number",{"k":"v"}]'],
    ['{% price 5 %} {% price unit="USD" amount=1 %}', "5 &lt;EUR&gt; 1 &lt;USD&gt;"],
    ['{% with n=1 %}{% for c in "ab" %}{% bump %}{{ n }}{% endfor %}{{ n }}{% endwith %}', "231"],
    ['{% box "t" %}{{ x }}{% endbox %}', "[t:&lt;]"],
    ['{% with csrf_token="t" %}{% card "<i>" %} {% card x %}{% endwith %}', "<i>||t &lt;||t"],
    ['{% for c in "a" %}{% repeat 1|add:1 %}{{ c }}{{ turn }}{% between %}, {% endrepeat %}{% endfor %}', "a0, a1"],
  ])("%s", async (source, text) => {
    expect(await loaded(source)).toBe(text);
  });

  test("async tags need an async mode", async () => {
    const result = expect(loaded("{% later %}{% patient %}{{ x }}{% endpatient %}"));
    await (mode.endsWith("Async") ? result.resolves.toBe("done(&lt;)") : result.rejects.toThrow("renderAsync"));
  });
});

test.each([
  ["{{ x|twice }}", "unknown filter 'twice'; add {% load shop %}"],
  ["{% load twice from shop %}{% price 1 %}", "unknown tag 'price'; add {% load shop %}"],
  ["{% load shop %}{{ x|twice:2 }}", "takes no argument"],
  ["{% load shop %}{% price %}", "needs the argument 'amount'"],
  ["{% load shop %}{% box %}", "'box' is never closed"],
  ["{% load shop %}\n{% repeat %}", "2:1: 'repeat' needs a count"],
])("%s is a syntax error", (source, message) => {
  expect(() => django(options).fromString(source)).toThrow(message);
});

test("built-ins need no load, and may replace Django's own", () => {
  const builtins = [shop, new Library().filter("upper", () => "mine")];
  expect(django({ builtins }).fromString("{{ 1|upper|twice }}").render()).toBe("minemine");
});

test("refuses wrong options", () => {
  expect(() => new Library().filter("f", String, { is_safe: true })).toThrow("isSafe");
  expect(() => new Library().inclusionTag("t", Object, {})).toThrow("'template'");
  expect(() => django({ libraries: { shop: {} } })).toThrow("must be a Library");
  expect(() => django({ staticUrl: 5 })).toThrow("'staticUrl'");
  expect(() => django({ filters: {} })).toThrow("Library");
});
