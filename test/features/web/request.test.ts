import { DictLoader, passContext } from "jingu";
import { htmxBlocks, Views } from "jingu/web";
import { describe, expect, test, vi } from "vitest";
import { after, joined } from "./support.ts";

describe("the CSRF token", () => {
  const render = (source, options, request = {}) => new Views(options).renderString(source, {}, { request });

  test("can be printed, called and written as JSON, and is made once", async () => {
    const csrfToken = vi.fn(() => '"t');
    const source =
      "{{ csrf_token }} {{ csrf_token() + '!' }} {{ {'X': csrf_token}|tojson }} {{ csrf_input }} {{ csrf_input() }}";
    const input = '<input type="hidden" name="a&amp;b" value="&#34;t">';
    expect(await render(source, { csrfToken, csrfField: "a&b" })).toBe(
      `&#34;t &#34;t! {"X": "\\"t"} ${input} ${input}`,
    );
    expect(csrfToken).toHaveBeenCalledOnce();
  });

  test("is not made for a branch that is not taken", async () => {
    const csrfToken = vi.fn();
    await render("{% if session.user %}{{ csrf_input }}{{ csrf_token }}{% endif %}", { csrfToken });
    expect(csrfToken).not.toHaveBeenCalled();
  });

  test("is undefined without a source, and a promise is refused", async () => {
    expect(await render("{{ csrf_input }}{{ csrf_token is defined }}")).toBe("False");
    await expect(render("{{ csrf_token }}", { csrfToken: async () => "t" })).rejects.toThrow("gave a promise");
  });
});

describe("flash messages", () => {
  test.each([
    ["get_flashed_messages()", "['a', 'b', 'c']"],
    ["get_flashed_messages(true)", "[('info', 'a'), ('info', 'b'), ('error', 'c')]"],
    ["get_flashed_messages(category_filter=['error'])", "['c']"],
    ["get_flashed_messages(with_categories=true, category_filter='error')", "[('error', 'c')]"],
  ])("%s", async (call, expected) => {
    const views = new Views({ flashes: () => after(1, { info: ["a", "b"], error: "c" }), autoescape: false });
    expect(await views.renderString(`{{ ${call} }}`, {}, { request: {} })).toBe(expected);
  });

  test("are taken once for all renders of a request", async () => {
    const store = [["info", "a"]];
    const views = new Views({ flashes: () => store.splice(0) });
    const render = (request) => views.renderString("{{ get_flashed_messages()|join }}", {}, { request });
    const request = {};
    expect([await render(request), await render(request), await render({}), await render()]).toEqual([
      "a",
      "a",
      "",
      "",
    ]);
  });
});

test("hooks replace the session and g, and the other hooks see them", async () => {
  const views = new Views({
    session: (request) => ({ user: request.user }),
    g: () => ({ n: 1 }),
    csrfToken: (_request, { session, g }) => session.user + g.n,
  });
  const request = { user: "ada", session: { user: "other" } };
  expect(await views.renderString("{{ session.user }} {{ g.n }} {{ csrf_token }}", {}, { request })).toBe("ada 1 ada1");
});

describe("what a stream takes before its first byte", () => {
  const templates = {
    layout: "<{{ get_flashed_messages() }}{% block body %}{% endblock %}>",
    form: "{{ csrf_input }}",
    macros: "{% macro form() %}{{ csrf_token }}{% endmacro %}",
  };
  const child = (body) => `{% extends 'layout' %}${body}{% block other %}{{ csrf_token }}{% endblock %}`;

  test.each([
    ["a page that names neither", "a {# csrf_token #} csrf_input", undefined, ""],
    ["a parent", "{% extends 'layout' %}", undefined, "flashes"],
    ["an include", "a{% include ['none', './form'] %}", undefined, "token"],
    ["a template that includes itself", "a{% if false %}{% include 'page' %}{% endif %}", undefined, ""],
    ["an include by a variable", "a{% include name %}", undefined, "token flashes"],
    ["a fragment that names neither", child("{% block body %}a{% endblock %}"), "body", ""],
    ["a fragment with an include", child("{% block body %}a{% include 'form' %}{% endblock %}"), "body", "token"],
    [
      "a fragment with an import",
      child("{% from 'macros' import form with context %}{% block body %}a{{ form() }}{% endblock %}"),
      "body",
      "token",
    ],
    ["a fragment that uses self", child("{% block body %}a{{ self.other() }}{% endblock %}"), "body", "token flashes"],
  ])("%s", async (_what, page, blocks, expected) => {
    const taken = [];
    const views = new Views({
      loader: new DictLoader({ ...templates, page }),
      csrfToken: () => void taken.push("token"),
      flashes: () => void taken.push("flashes"),
    });
    const chunks = views.stream("page", { name: "form" }, { request: {}, blocks })[Symbol.asyncIterator]();
    await chunks.next();
    expect(taken.join(" ")).toBe(expected);
    await joined(chunks);
    expect(taken.join(" ")).toBe(expected);
  });

  test("a use that no template names is an error, not a token that was never saved", async () => {
    const form = passContext((context) => context.get("csrf_token")());
    const views = new Views({
      loader: new DictLoader({ page: "a{{ form() }}" }),
      csrfToken: () => "t",
      globals: { form },
    });
    expect(await views.render("page", {}, { request: {} })).toBe("at");
    await expect(joined(views.stream("page", {}, { request: {} }))).rejects.toThrow("too late in a stream");
  });
});

describe("url_for", () => {
  const routes = {
    home: "/",
    post: "/posts/:id",
    page: "/:lang?",
    file: "/:user/*path",
    cdn: "https://cdn.test:8443/:v.js",
  };
  const call = (args, options) =>
    new Views({ routes, autoescape: false, ...options }).renderString(`{{ url_for(${args}) }}`);

  test.each([
    ["'post', id=0", "/posts/0"],
    [`'post', id="a/b?c#d é'%"`, "/posts/a%2Fb%3Fc%23d%20%C3%A9%27%25"],
    ["'post', {'id': 1}, q='a b&c=d', tag=[1, 2], no=none, gone=missing", "/posts/1?q=a+b%26c%3Dd&tag=1&tag=2"],
    ["'home', _anchor='a b'", "/#a%20b"],
    ["'page'", "/"],
    ["'page', lang='de'", "/de"],
    ["'file', user='u', path='/a b//c'", "/u/a%20b/c"],
    ["'static', filename='css/site.css'", "/static/css/site.css"],
    ["'/tags/:name', name='c++'", "/tags/c%2B%2B"],
    ["'/search?q=1', page=2", "/search?q=1&page=2"],
    ["'cdn', v=2", "https://cdn.test:8443/2.js"],
  ])("url_for(%s)", async (args, expected) => {
    expect(await call(args)).toBe(expected);
  });

  test.each([
    ["'posts'", "no route 'posts'"],
    ["'constructor'", "no route"],
    ["'//other.test'", "no route"],
    ["'/\\t/other.test'", "no route"],
    ["'/posts{/:id}', id=1", "cannot fill"],
    ["'/posts/:id([0-9]+)', id=1", "cannot fill"],
    ["'post'", "a value for 'id'"],
    ["'file', user='', path='other.test'", "a value for 'user'"],
    ["'post', id='..'", "cannot put '..'"],
    ["'static', filename='a/../../b'", "cannot put '..'"],
    ["'home', _external=true", "needs a baseUrl"],
  ])("refuses url_for(%s)", async (args, message) => {
    await expect(call(args)).rejects.toThrow(message);
  });

  test("takes a base, and routes from a function", async () => {
    const options = { baseUrl: "https://example.com/shop/", routes: (name) => routes[name] };
    expect(await call("'post', id=1", options)).toBe("/shop/posts/1");
    expect(new Views(options).urlFor("home", { _external: true })).toBe("https://example.com/shop/");
    expect(await call("'post', id=1", { baseUrl: "/" })).toBe("/posts/1");
  });
});

describe("htmxBlocks", () => {
  const offer = { rows: "rows", main: "body", "größe 日": ["size", "count"] };

  test.each([
    [{ "HX-Target": "rows" }, ["rows"]],
    [{ "HX-Target": "tbody#rows", "HX-Request-Type": "partial" }, ["rows"]],
    [{ "HX-Target": `p#${encodeURI("größe 日")}` }, ["size", "count"]],
    [{ "HX-Target": encodeURIComponent("größe 日"), "HX-Target-URI-AutoEncoded": "true" }, ["size", "count"]],
    [{ "HX-Target": "main", "HX-Request-Type": "partial" }, []],
    [{ "HX-Target": "tbody#rows", "HX-Request-Type": "full" }, []],
    [{ "HX-Target": "rows", "HX-Boosted": "true" }, ["rows"]],
    [{ "HX-Boosted": "true" }, []],
    [{ "HX-Target": "rows", "HX-History-Restore-Request": "true" }, []],
    [{ "HX-Target": "rows", "HX-Request": "false" }, []],
    [{ "HX-Target": "body" }, []],
    [{ "HX-Target": "constructor" }, []],
    [{ "HX-Target": "p#%" }, []],
    [{}, []],
  ])("%j gives %j", (headers, expected) => {
    const request = new Request("http://localhost", { headers: { "HX-Request": "true", ...headers } });
    expect(htmxBlocks(request, new Headers(), offer)).toEqual(expected);
  });

  test("adds to Vary once, and leaves a star alone", () => {
    const varyAfter = (vary) => {
      const headers = new Headers({ vary });
      for (const offered of ["a", ["b"]]) htmxBlocks({ headers: {} }, headers, offered);
      return headers.get("vary");
    };
    expect(varyAfter("Cookie")).toBe(
      "Cookie, HX-Request, HX-Target, HX-Boosted, HX-History-Restore-Request, HX-Request-Type",
    );
    expect(varyAfter("*")).toBe("*");
  });
});

test.each([
  ["url_for('a', _scheme='')", "//example.com/shop/a"],
  ["url_for('a', endpoint='b', _scheme=none)", "/shop/a?endpoint=b"],
  ["request.endpoint ~ request.view_args ~ request.script_root", "file{'path': 'x/é', 'v': None}/shop"],
])("%s", async (expression, expected) => {
  const routes = { any: "/*rest", a: "/a", file: "/f.é/*path/raw/:v?" };
  const views = new Views({ routes, baseUrl: "https://example.com/shop", autoescape: false });
  const request = new Request("https://example.com/shop/f.é/x/é/raw");
  expect(await views.renderString(`{{ ${expression} }}`, {}, { request })).toBe(expected);
});

test.each([
  ["url_for()", "needs an endpoint"],
  ["url_for('/a', _scheme='https', _external=false)", "_external is false"],
  ["url_for('/a', _scheme='a b')", "cannot use 'a b'"],
])("refuses %s", async (expression, reason) => {
  await expect(new Views({ baseUrl: "http://example.com" }).renderString(`{{ ${expression} }}`)).rejects.toThrow(
    reason,
  );
});

test("an application's function gets the request and the session themselves", async () => {
  const request = { url: "/", headers: {}, session: { cookie: {} } };
  const same = (a, b) => a === request && b === request.session;
  expect(await new Views().renderString("{{ same(request, session) }}", { same }, { request })).toBe("True");
});

test("a fragment with the application's own token is not stored, though the page has read it first", async () => {
  const views = new Views({ extensions: ["cache"] });
  const source = "{{ csrf_token }}{% cache 'form' %}{{ csrf_token }}{% endcache %}";
  for (const token of "ab") {
    expect(await views.renderString(source, { csrf_token: token }, { request: {} })).toBe(token + token);
  }
});
