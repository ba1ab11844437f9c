import { Environment } from "jingu";
import { DictLoader, DjangoEnvironment, Library } from "jingu/django";
import { Views } from "jingu/web";
import { describe, expect, onTestFinished, test } from "vitest";
import { FRAMEWORKS } from "./frameworks.mjs";
import { after, folderWith } from "./support.ts";

const forms = new Library().inclusionTag("form", () => ({}), { template: "form.html" });
const badge = new Library().inclusionTag("badge", (n) => ({ n }), { template: "badge.html" });

const TEMPLATES = {
  "base.html": "{% for m in messages %}[{{ m.tags }}:{{ m }}]{% endfor %}{% block main %}{% endblock %}",
  "form.html": "{% csrf_token %}",
  "badge.html": "{{ n }}",
  "late.html": "{{ slow }}{% form %}",
  "list.html":
    '{% extends "base.html" %}{% block main %}<ul>{% partialdef row inline %}{{ slow }}{% endpartialdef %}</ul>{% endblock %}',
  "request.html":
    "{{ request.GET.a }} {{ request.GET.urlencode }} {{ request.get_full_path }} {{ request.headers.x_who }} " +
    '{{ request.resolver_match.url_name }} {% querystring page=2 %} {% url "shop:item" "a b" %} {{ site }}',
  "cached.html":
    "{% load cache %}{% cache 60 a %}{% form %}{% endcache %}|{% cache 60 b %}{{ request.session.who }}{% endcache %}|" +
    "{% cache 60 c %}{{ session.who }}{% endcache %}|{% cache 60 d %}{% for m in messages %}{{ m }}{% endfor %}{% endcache %}|" +
    "{% cache 60 e %}{% badge who %}{% endcache %}",
  "broken.html": '{% include "inner.html" %}',
  "inner.html": "\n{{ 1|add:gone }}",
  "mail.txt": "{% partialdef subject %}Hi{% endpartialdef %}",
};

const djangoViews = (options = {}) =>
  new Views({
    environment: new DjangoEnvironment({ loader: new DictLoader(TEMPLATES), builtins: [forms, badge] }),
    ...options,
  });

/** Gives a function that makes a visitor, who keeps cookies. */
async function serve(framework, views, route) {
  const { origin, close } = await FRAMEWORKS[framework]({ views, route });
  onTestFinished(close);
  return () => {
    let cookie = "";
    return async (path, init = {}) => {
      const response = await fetch(origin + path, { ...init, headers: { cookie, ...init.headers } });
      cookie = response.headers.getSetCookie().at(-1)?.split(";")[0] ?? cookie;
      return Object.assign(response, { page: await response.text() });
    };
  };
}

describe.each(["express", "fastify", "hono"])("Django's views on %s", (framework) => {
  test("have the request, routes and context processors", async () => {
    const views = djangoViews({ routes: { "shop:item": "/items/:id" }, contextProcessors: [() => ({ site: "'" })] });
    const visit = (await serve(framework, views, () => ["request.html"]))();
    expect((await visit("/items/1?a=1&a=2", { headers: { "X-Who": "Ada" } })).page).toBe(
      "2 a=1&amp;a=2 /items/1?a=1&amp;a=2 Ada item ?a=1&amp;a=2&amp;page=2 /items/a%20b &#x27;",
    );
  });

  test("take the token ahead of a stream, also for an inclusion tag", async () => {
    const route = () => ["late.html", { slow: after(20, "") }, { stream: true }];
    const visit = (await serve(framework, djangoViews({ csrfField: "_csrf" }), route))();
    const [, _csrf] = /^<input type="hidden" name="_csrf" value="(.+)">$/.exec((await visit("/form")).page);
    expect((await visit("/", { method: "POST", body: new URLSearchParams({ _csrf }) })).page).toBe("accepted");
  });

  test("send a partial to htmx, and keep the messages for a whole page", async () => {
    const route = ({ url, flash }) => {
      if (url === "/flash") flash("success", "<b>");
      return [url === "/part" ? "list.html#row" : "list.html", { slow: after(5, "x") }, { htmx: "row", stream: true }];
    };
    const visit = (await serve(framework, djangoViews(), route))();
    expect((await visit("/flash", { headers: { "HX-Request": "true", "HX-Target": "row" } })).page).toBe("x");
    expect((await visit("/part")).page).toBe("x");
    expect((await visit("/page")).page).toBe("[success:&lt;b&gt;]<ul>x</ul>");
    expect((await visit("/page")).page).toBe("<ul>x</ul>");
  });

  test("cache no fragment with a token, the session or messages", async () => {
    const visitor = await serve(framework, djangoViews(), ({ url, remember, flash }) => {
      const who = url.slice(1);
      remember("who", who);
      flash("info", who);
      return ["cached.html", { who }];
    });
    const [first, second] = [(await visitor()("/ada")).page.split("|"), (await visitor()("/bob")).page.split("|")];
    expect(first[0]).toMatch(/^<input type="hidden" name="csrfmiddlewaretoken" value=".+">$/);
    expect(second[0]).not.toBe(first[0]);
    expect(second.slice(1)).toEqual(["bob", "bob", "bob", "ada"]);
  });
});

test("a partial is sent with its template's type, and the debug page shows a backend's own source", async () => {
  const backends = [new DjangoEnvironment({ loader: new DictLoader(TEMPLATES), builtins: [forms, badge] })];
  const views = new Views({ loader: new DictLoader({ "broken.html": "of Jinja" }), backends, debug: true });
  const visit = (await serve("express", views, ({ url }) => [decodeURIComponent(url), {}, { using: "django" }]))();
  expect((await visit("/mail.txt%23subject")).headers.get("Content-Type")).toMatch(/^text\/plain/);
  const { status, page } = await visit("/broken.html");
  expect([status, page.includes("{% include &#34;inner.html"), page.includes("of Jinja")]).toEqual([500, true, false]);
});

test("a project's template extends the one that it hides in appDirs", async () => {
  const views = new Views({
    environment: new DjangoEnvironment(),
    dirs: folderWith({ "a.html": '{% extends "a.html" %}{% block b %}{{ block.super }}2{% endblock %}' }),
    appDirs: folderWith({ "a.html": "{% block b %}1{% endblock %}" }),
  });
  expect(await views.render("a.html")).toBe("12");
});

test("Jinja and Django stand side by side, each with its own folders or with the same", async () => {
  const dirs = folderWith({ "a.html": "{{ x }}" });
  const legacy = { name: "old", environment: new DjangoEnvironment(), dirs: folderWith({ "b.html": "{{ x|add:1 }}" }) };
  const views = new Views({ dirs, backends: [legacy, new DjangoEnvironment()] });
  expect(await views.render("a.html", { x: "'" })).toBe("&#39;");
  expect(await views.render("a.html", { x: "'" }, { using: "django" })).toBe("&#x27;");
  expect(await views.render("b.html", { x: 1 })).toBe("2");

  const reversed = djangoViews({ backends: [new Environment()], routes: { home: "/" } });
  expect(await reversed.renderString("{{ url_for('home') }}", {}, { using: "jinja" })).toBe("/");
  expect(await reversed.renderString("{{ url_for }}{{ config }}", {}, { using: "django" })).toBe("");
});

test("a backend of the application's own can hand out Django's templates", async () => {
  const django = new DjangoEnvironment({ loader: new DictLoader({ a: "{% querystring b=2 %}" }) });
  const views = new Views({ backends: [{ name: "django", getTemplate: (name) => django.getTemplate(name) }] });
  expect(await views.render("a", {}, { request: { url: "/?a=1" } })).toBe("?a=1&amp;b=2");
});

test("urls get the path of baseUrl, and a route takes only its own values", async () => {
  const views = djangoViews({ urls: { a: "a/<int:n>/" }, routes: { b: "/b/:n" }, baseUrl: "/shop" });
  expect(await views.renderString('{% url "a" 1 %} {% url "b" n=2 %}{% url "b" as c %}{{ c }}')).toBe(
    "/shop/a/1/ /shop/b/2",
  );
  await expect(views.renderString('{% url "b" 1 2 %}')).rejects.toThrow("no URL named 'b'");
});

test("an include with 'only' sees nothing of the request", async () => {
  const views = djangoViews({ csrfToken: () => "t" });
  expect(await views.renderString('{% include "form.html" only %}', {}, { request: {} })).toBe("");
});
