// biome-ignore-all lint/suspicious/noTemplateCurlyInString: they are the pages'
import { createContext, runInContext } from "node:vm";
import fc from "fast-check";
import { parse } from "parse5";
import { expect, test } from "vitest";
import { environment, LANGUAGES, type LanguageName } from "./support.ts";

const [SEED, RUNS] = [Number(process.env.SEED ?? 1), Number(process.env.RUNS ?? 60)];

/** Each `§` is a value. */
const PLACES = [
  '<a href="§">',
  "<a HREF='§§'>",
  "<a href=§ id=a>",
  '<a href="§:§">',
  '<a href="§script:go(1)">',
  '<iframe src=" §"></iframe>',
  '<svg><a xlink:href="§"></a></svg>',
  "<p class=§ id=§>",
  "<p class=a§§ title='§'>",
  `<p onclick="go('§', &quot;§&quot;, \`§\`); go()">`,
  `<p onclick="go('?a&§§'); go()">`,
  "<p onclick=go('§')>",
  `<a href="javascript:go('§')">`,
  `<p x-data="go('§')" @click="go('§')" hx-on:click="go('§')">`,
  `<script>go('§', "§§"); go()</script>`,
  "<script>go(`§§ $§ ${go('§')} §{`)</script>",
  "<script>go('<§>', '</§§>', '<!§'); go()</script>",
  "<script>go(/'/, 4 / 2, '§'); // it's §\ngo(); /* §§ */ go()</script>",
  "<svg><script>go('§')</script></svg>",
  `<iframe srcdoc="<p title='§' id=§>§</p><a href='§'></a><script>go('§')</script>"></iframe>`,
  `<p style="color: §; content: '§'; background: url(§)">`,
  "<style>a { color: §; content: '§' }</style>",
  "<textarea><§§></textarea><!-- §> --><p>§</p>",
];

/** The ways in which a value, or a part of a page, may get there. Each `#` is a number of its own. */
const SHARED = [
  "§",
  "{% if yes %}§{% else %}{% endif %}",
  "{% for i in one %}§{% endfor %}",
  "{% block b# %}§{% endblock %}",
  "INCLUDE",
];
const MACROS = [
  "{% macro m#() %}§{% endmacro %}{{ m#() }}",
  "{% macro m#() %}§{% endmacro %}{% set v# = m#() %}{{ v# }}",
  "{% macro m#() %}{{ caller() }}{% endmacro %}{% call m#() %}§{% endcall %}",
];
const WAYS: Record<LanguageName, string[]> = {
  jinja: [...SHARED, ...MACROS, "{% set v# %}§{% endset %}{{ v# }}", "{% filter string %}§{% endfilter %}"],
  django: [...SHARED, "{% with a=1 %}§{% endwith %}", "{% filter cut:'none' %}§{% endfilter %}"],
  nunjucks: [...SHARED, ...MACROS],
};
const PRINTS: Record<LanguageName, string[]> = {
  jinja: ["{{ § }}", "{{ §|e }}", "{% trans %}{{ § }}{% endtrans %}", "{{ ''|safe ~ § }}", "{{ same(§) }}"],
  django: [
    "{{ § }}",
    "{{ §|escape }}",
    "{% load i18n %}{% blocktranslate %}{{ § }}{% endblocktranslate %}",
    "{% firstof § %}",
  ],
  nunjucks: ["{{ § }}", "{{ §|e }}", "{{ same(§) }}"],
};

const PIECES = [
  ..." \t\n\r\f\0\u2028\ufdd0\ufdd4'\"`\\<>/=;:,(){}$*&#%-!",
  ..."java|script|JavaScript:go(2)|vbscript:|data:text/html,|');go(2);//|${go(2)}|*/go(2)/*|/script|--".split("|"),
  ..." onclick=go(2)|#39;|apos;|&#39;|%27|/textarea|<b>|;top:0|}b{|url(".split("|"),
];
const hostile = fc.array(fc.constantFrom(...PIECES), { maxLength: 4 }).map((pieces) => pieces.join(""));

/** A page with these choices, in which the values are `a`, `b` and `c` in turn. */
function templatesOf(language: LanguageName, place: string, choices: number[]): Record<string, string> {
  const templates: Record<string, string> = {};
  let [count, values] = [0, 0];
  const pick = (options: string[]): string =>
    options[(choices[count++ % choices.length] as number) % options.length] as string;
  const wrap = (body: string): string => {
    const way = pick(WAYS[language]).replaceAll("#", `${count}`);
    if (way !== "INCLUDE") return way.replace("§", () => body);
    templates[`part${count}`] = body;
    return `{% include "part${count}" %}`;
  };
  const page = place.replaceAll("§", () => wrap(pick(PRINTS[language]).replace("§", "abc"[values++ % 3] as string)));
  templates.main = wrap(page);
  return templates;
}

const page = createContext({});

/** The calls that code makes, each with the types of its arguments. */
function callsOf(code: string): string[] {
  const calls: string[] = [];
  page.go = (...args: unknown[]) => calls.push(args.map((arg) => typeof arg).join());
  runInContext(code, page);
  return calls;
}

/** The characters that give a style its structure. */
function shapeOfStyle(css: string): string {
  return css.replace(/\\.|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|url\((?:\\.|[^)\\])*\)|[^;{}"']/gs, "");
}

function meaningOf(name: string, value: string): unknown {
  if (name === "srcdoc") return shapeOf(parse(value));
  if (name === "style") return shapeOfStyle(value);
  if (/^(on|x-|@|hx-)/.test(name)) return callsOf(value);
  const address = /href|src/.test(name) && URL.canParse(value) ? new URL(value) : undefined;
  if (address?.protocol !== "javascript:") return /^(vbscript|data):/.test(address?.protocol ?? "");
  return callsOf(address.href.slice(11).replace(/(%[\da-f]{2})+/gi, decodeURIComponent));
}

function shapeOf({ nodeName, attrs = [], childNodes = [] }): unknown {
  const text = childNodes.map(({ value }) => value ?? "").join("");
  return [
    nodeName,
    attrs.map(({ name, value }) => [name, meaningOf(name, value)]),
    nodeName === "script" ? callsOf(text) : nodeName === "style" && shapeOfStyle(text),
    childNodes.filter((child) => child.nodeName !== "#text").map(shapeOf),
  ];
}

test.each(LANGUAGES)("no data changes the elements, attributes or calls of a page in %s", async (language) => {
  const choices = fc.array(fc.nat(99), { minLength: 8, maxLength: 8 });
  const data = fc.array(fc.record({ a: hostile, b: hostile, c: hostile }), { minLength: 6, maxLength: 6 });
  const backend = fc.constantFrom("interpreter", "compiler");
  const property = fc.asyncProperty(
    fc.constantFrom(...PLACES),
    choices,
    data,
    backend,
    async (place, chosen, all, backend) => {
      const templates = templatesOf(language, place, chosen);
      const globals = { yes: true, one: [1], same: (value: unknown) => value };
      const [before, after] = [false, true].map((contextualEscaping) =>
        environment(language, templates, { contextualEscaping, backend, globals }).getTemplate("main"),
      );
      const ordinary = { a: "one", b: "two", c: "three" };
      const expected = before.render(ordinary);
      expect(after.render(ordinary), JSON.stringify(templates)).toBe(expected);
      for (const values of all) {
        const html = after.render(values);
        expect(shapeOf(parse(html)), JSON.stringify([templates, values, html])).toEqual(shapeOf(parse(expected)));
        expect(await after.renderAsync(values)).toBe(html);
      }
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
});

test.each(LANGUAGES)("in %s, data that is printed as code or as a name is refused, or adds nothing", (language) => {
  const env = environment(language);
  const places = ["<script>go([{{ a }}].length)</script>", '<p onclick="go([{{ a }}].length)">', "<p {{ a }} id=a>"];
  const property = fc.property(fc.constantFrom(...places), hostile, (place, a) => {
    let html: string;
    try {
      html = env.fromString(place).render({ a });
    } catch (error) {
      return void expect(`${error}`).toMatch(/'tojson'|the name of an attribute/);
    }
    const [element] = parse(`<body>${html}`).childNodes[0].childNodes[1].childNodes;
    if (place.includes("go")) expect(a).toMatch(/^[\w ,]*$|^\{\}$/);
    else expect(element.attrs.filter(({ value }) => value)).toEqual([{ name: "id", value: "a" }]);
    expect(element.attrs.length).toBeLessThan(3);
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS });
});
