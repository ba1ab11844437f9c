import { DictLoader, Environment, FunctionLoader, ModuleLoader, selectAutoescape } from "jingu";
import { RuntimeEnvironment } from "jingu/runtime";
import { SandboxedEnvironment } from "jingu/sandbox";
import { ComponentsExtension, htmxBlocks, Views } from "jingu/web";
import { describe, expect, test } from "vitest";
import { precompiled } from "../../../features/precompile/project.ts";
import { gate, joined } from "../../../features/web/support.ts";
import { ALL_WAYS } from "../../../support/ways.ts";

const COMPONENTS = {
  "components/Card.jinja":
    '{#def title, size=2, tags=["a", 1.0] #}\n<h{{ size }}>{{ title }}{{ tags }}</h>{{ content }}\n',
  "components/Box.jinja": "<p {{ attrs.render(class='box') }}>{{ content }}</p>",
  "components/Pass.jinja": '<Box _attrs={{ attrs }} id="own">{{ content }}</Box>',
  "components/Link.jinja": '{# def href #}<a href="{{ href }}">{{ content }}</a>',
  "components/Tag.jinja": "<a {{ attrs.render() }}></a>",
  "components/Echo.jinja": "{#def text='' #} {{ text }} {{ content }} {{ text }} ",
  "components/Slots.jinja": "[{{ content('head') }}|{{ content }}]",
  "components/Maybe.jinja": "{% if content %}{{ content }}{% else %}none{% endif %}",
  "components/Peek.jinja": "{#def note?: string #}{{ who is defined }} {{ site }} {{ note is defined }}",
  "components/Tree.jinja": "{#def n #}({% if n %}<Tree :n='n - 1' />{% endif %})",
  "components/Framed.jinja": "{#def title='t' #}{% extends 'frame.html' %}{% block a %}{{ content }}{% endblock %}",
  "components/Script.jinja": "<script>{{ content }}</script>",
  "components/Eager.jinja": "{% if content %}<script>{{ content }}{{ content('x') }}</script>{% endif %}",
  "components/nav-bar/html-item.html": "item",
  "components/ui/Menu/index.jinja": "menu",
  "frame.html": " {{ title }}:{% block a %}{% endblock %} ",
};
const OPTIONS = { autoescape: true, extensions: ["components"], templates: COMPONENTS, globals: { site: "S" } };
const DATA = { who: "<A>", u: "javascript:alert(1)", s: "');x('", slash: "\\", d: { a: 'x"y' } };

function environment(templates = {}, options = {}, Kind = Environment) {
  return new Kind({ loader: new DictLoader({ ...COMPONENTS, ...templates }), extensions: ["components"], ...options });
}

const CASES = [
  ['<Card title="a" />', "<h2>a[&#39;a&#39;, 1.0]</h>"],
  ['<Card :title="who" size={{ 1 + 2 }} :tags=none> x </Card>', "<h3>&lt;A&gt;None</h>x"],
  ['<Box b="1" a hx-get={{ who }} :off="false" class="x" />', '<p b="1" class="x box" hx-get="&lt;A&gt;" a></p>'],
  [`<Box a='"&' b={{ d|tojson }} />`, '<p a="&#34;&amp;" b="{&#34;a&#34;: &#34;x\\&#34;y&#34;}" class="box"></p>'],
  ['<Box a="{{ who }}" b={{ 2 > 1 }}/>', '<p a="{{ who }}" class="box" b></p>'],
  ['<Pass id="a" class="b">c</Pass>', '<p class="b box" id="own">c</p>'],
  ["<Link _attrs={{ {'href': '/a'} }} />", '<a href="/a"></a>'],
  ["|<Echo>{{ ' a ' }}</Echo>|<Echo />|", "|a||"],
  ["<Maybe>|<Echo>a</Echo>|</Maybe><Maybe> </Maybe>", "|a|none"],
  ["<Slots>{{ _slot or 'body' }}</Slots>{{ _slot }}", "[head|body]"],
  ["{% set ns = namespace(n=0) %}<Slots>{% set ns.n = ns.n + 1 %}{{ ns.n }}</Slots>", "[2|1]"],
  ["{% for x in 'ab' %}<Echo>{{ loop.index }}{{ x }}</Echo>{% endfor %}", "1a2b"],
  ["{% macro m() %}<Echo>{{ caller() }}</Echo>{% endmacro %}{% call m() %}a{% endcall %}", "a"],
  ["{% set a %}<Echo>a</Echo>{% endset %}{{ a }}{{ a }}", "aa"],
  ["<Peek />", "False S False"],
  ["<Tree :n=2 />", "((()))"],
  ["|<Framed>a</Framed>|", "|t:a|"],
  ["<NavBar.HTMLItem /><ui:Menu /><ui.Menu/>", "itemmenumenu"],
  ["{% raw %}<Nope>{% endraw %}{# <Nope> #}{{ '<Nope>' }}<H{{ 1 }}>", "<Nope>&lt;Nope&gt;<H1>"],
  ["{% include 'components/Echo.jinja' %}", "    "],
];

const BY_PLACE = [
  ["<Link href={{ u }} />", '<a href="about:invalid"></a>'],
  ["<Tag href={{ u }} />", '<a href="about:invalid"></a>'],
  ["<Pass :href='u' />", '<p class="box" href="about:invalid" id="own"></p>'],
  ["<Tag _attrs={{ {'HREF': u} }} />", '<a HREF="about:invalid"></a>'],
  ["{% set v %}{{ u }}{% endset %}<Tag href={{ v }} />", '<a href="about:invalid"></a>'],
  [
    '<Pass href="javascript:a()" @click="go(1)" />',
    '<p @click="go(1)" class="box" href="javascript:a()" id="own"></p>',
  ],
  ["<Tag x-data={{ [s]|tojson }} />", '<a x-data="[&#34;\\u0027);x(\\u0027&#34;]"></a>'],
  ['<Echo><a href="{{ u }}"></a></Echo>', '<a href="about:invalid"></a>'],
  ['<Maybe><a href="{{ u }}"></a></Maybe>', '<a href="about:invalid"></a>'],
  ['<a href="<Echo>{{ u }}</Echo>"></a>', '<a href="about:invalid"></a>'],
];

describe.each(ALL_WAYS)("$title", ({ render, failure }) => {
  test("renders components", async () => {
    for (const [source, text] of CASES) expect(await render(source, DATA, OPTIONS), source).toBe(text);
  });

  test("escapes arguments and content for their place, and changes nothing else", async () => {
    const options = { ...OPTIONS, contextualEscaping: true };
    for (const [source, text] of [...CASES, ...BY_PLACE])
      expect(await render(source, DATA, options), source).toBe(text);
    const inScript = await render("<script>'{{ slash }}'</script>", DATA, options);
    expect(inScript).not.toContain("'\\'");
    expect(await render("<Script>'{{ slash }}'</Script>", DATA, options)).toBe(inScript);
    expect(await render("<Eager>'{{ slash }}'</Eager>", DATA, options)).toBe(inScript.replace(/'.*'/, "$&$&"));
    for (const source of ["<Tag onclick={{ s }} />", "<Script>{{ s }}</Script>", "<Eager>{{ s }}</Eager>"]) {
      expect((await failure(source, DATA, options)).message).toContain("tojson");
    }
  });
});

test("a filter cannot take attributes past contextual escaping", () => {
  const env = environment({ "components/A.html": "<a {{ attrs.render()|indent }}>" }, { contextualEscaping: true });
  expect(env.fromString("<A href={{ u }} />").render({ u: "/a" })).toBe('<a href="/a">');
  expect(() => env.fromString("<A href={{ u }} />").render(DATA)).toThrow("no filter");
});

test("attrs has JinjaX's methods", () => {
  const body = `{% do attrs.prepend_class("z") %}{% do attrs.remove_class("a") %}{% do attrs.setdefault(id="no", n=1) %}
    {%- do attrs.set(open=false, on=true) %}{{ attrs.classes }} {{ attrs.get("x", 0) }} {{ attrs.id }} {{ attrs.render() }}`;
  const page = environment({ "components/A.html": body }).fromString('<A class="a b" id="i" open />');
  expect(page.render()).toBe('z b 0 i class="z b" id="i" n="1" on');
});

test.each([
  ["<Card\n  title={{ a b }} />", 2, 14, "expected the end of the value"],
  ['<Card\n  :title="a +" />', 2, 14, "expected"],
  ['<Box\n  a="1"\n/>{{ a|nope }}', 3, 8, "unknown filter"],
  ["\n <Box>a", 2, 3, "'<Box>' needs its '</Box>'"],
  ["\n</Box>", 2, 3, "no '<Box>' is open"],
  ["<Box a={b} />", 1, 8, "a={{ … }}"],
  ["<Box>\n{{ a ? b }}</Box>", 2, 6, "unexpected character"],
  ["<Box a", 1, 2, "never ends"],
  ["<Box {{ attrs.render() }} />", 1, 6, "_attrs={{ attrs }}"],
  ["<Box {% if a %}b{% endif %} />", 1, 6, "cannot hold a statement"],
  ["<Box>{% if a %}</Box>{% endif %}", 1, 18, "still open"],
  ["\n{#css a.css #}", 2, 1, "{#css #} is not supported"],
  ["{# js a.js, b.js #}", 1, 1, "{#js #} is not supported"],
  ["\n<Card />", 2, 2, "needs the argument 'title'"],
  ["\n<Nope />", 2, 2, "unknown component 'Nope'"],
  ["<Box>\n{{ 1 / 0 }}</Box>", 2, 4, "zero"],
])("%j fails at its own place", (source, lineno, column, reason) => {
  const error = expect.objectContaining({ lineno, column, reason: expect.stringContaining(reason) });
  expect(() => environment().fromString(source).render()).toThrow(error);
});

test.each([
  ["{#def a b #}", "expected ':' or ','"],
  ["{#def a=b #}", "must be a literal"],
  ["{#def a #}{#def b #}", "only one"],
  ["<a {{ attrs.render(**{'a b': 1}) }}>", "cannot be the name of an attribute"],
])("the component %j is refused", (text, reason) => {
  expect(() => environment({ "components/A.html": text }).fromString("<A />").render()).toThrow(reason);
});

test("a .jinja component is escaped as HTML is, unless escaping is off", () => {
  const render = (autoescape) => environment({}, { autoescape }).fromString("<Echo :text='who' />").render(DATA);
  expect([undefined, selectAutoescape(), false].map(render)).toEqual([
    "&lt;A&gt;  &lt;A&gt;",
    "&lt;A&gt;  &lt;A&gt;",
    "<A>  <A>",
  ]);
});

test("a file with a byte order mark and CRLF gives the same", () => {
  const env = environment({ "components/A.html": "\ufeff{#def\r\n  a=1\r\n#}\r\n<i>{{ a }}</i>\r\n" });
  expect(env.fromString("<A\r\n/>").render()).toBe("<i>1</i>");
});

test.each(["interpreter", "compiler"])("the %s streams a component and its content", async (backend) => {
  const [first, second] = [gate(), gate()];
  const layout = { "components/Layout.html": "{#def load #}<Box>a{{ load() }}b{{ content }}</Box>" };
  const page = environment(layout, { backend }).fromString("<Layout :load='load'>c{{ late }}d</Layout>");
  const chunks = page.generateAsync({ load: () => first.promise, late: second.promise });
  let text = "";
  const readUpTo = async (end) => {
    while (!text.endsWith(end)) text += (await chunks.next()).value;
  };
  await readUpTo("a");
  first.open(1);
  await readUpTo("c");
  second.open(2);
  expect(text + (await joined(chunks))).toBe('<p class="box">a1bc2d</p>');
});

test("awaits a loader and arguments, and follows a file that changes or moves", async () => {
  let files = { "components/a.html": "{#def x #}1{{ x }}" };
  const loader = new FunctionLoader(async (name) => {
    const source = files[name];
    return source && { source, isUpToDate: () => files[name] === source };
  });
  const page = new Environment({ loader, extensions: [ComponentsExtension] }).fromString("<A :x='x' />");
  expect(await page.renderAsync({ x: Promise.resolve("x") })).toBe("1x");
  files = { "components/A.jinja": "{#def y=2, x=0 #}{{ y }}{{ x }}" };
  expect(await page.renderAsync({ x: "x" })).toBe("2x");
});

test("runs in the sandbox, within its limits", () => {
  const env = environment({}, { autoescape: true, globals: OPTIONS.globals }, SandboxedEnvironment);
  for (const [source, text] of CASES) expect(env.fromString(source).render(DATA), source).toBe(text);
  expect(() => env.fromString("<Tree :n='-1' />").render()).toThrow(
    expect.objectContaining({ name: "TemplateLimitError" }),
  );
});

test("precompiles", async () => {
  const cases = [...CASES, ...BY_PLACE];
  const pages = Object.fromEntries(cases.map(([source], index) => [`${index}.html`, source]));
  const options = { extensions: ["components"], contextualEscaping: true, globals: OPTIONS.globals };
  const module = await precompiled({ ...COMPONENTS, ...pages }, options);
  const runtime = new RuntimeEnvironment(module, { globals: OPTIONS.globals });
  for (const env of [runtime, new Environment({ ...options, loader: new ModuleLoader(module) })]) {
    for (const [index, [source, text]] of cases.entries()) {
      const page = env.getTemplate(`${index}.html`);
      expect([page.render(DATA), await page.renderAsync(DATA)], source).toEqual([text, text]);
    }
  }
});

test("works in a block for htmx, and around one", async () => {
  const page =
    "<Pass>x{% block a %}<Tag href={{ u }} />{% endblock %}</Pass><Maybe>{% block b %}b{% endblock %}</Maybe>";
  const views = new Views({ loader: new DictLoader({ ...COMPONENTS, "page.html": page }), extensions: ["components"] });
  const template = views.environment.getTemplate("page.html");
  const asked = htmxBlocks({ headers: { "hx-request": "true", "hx-target": "a" } }, new Headers(), { a: ["a", "b"] });
  for (const blocks of [["a", "b"], asked])
    expect(template.renderBlock(blocks, DATA)).toBe('<a href="about:invalid"></a>b');
});
