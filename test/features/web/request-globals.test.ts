import { rmSync, writeFileSync } from "node:fs";
import { DictLoader } from "jingu";
import { Views } from "jingu/web";
import Keyv from "keyv";
import { describe, expect, onTestFinished, test } from "vitest";
import { after, folderWith, joined } from "./support.ts";

const MACRO =
  "{% macro who() %}{{ wait() }}{{ request.id }}{{ session.id }}{{ g.id }}{{ csrf_token }}{{ get_flashed_messages()[0] }}{% endmacro %}";

const visitor = (id) => ({
  id,
  session: { id },
  g: { id },
  csrfToken: () => id,
  flash: () => ({ info: [id] }),
});

function viewsOf(templates, options = {}) {
  let count = 0;
  const globals = { wait: () => after(1, ""), next: () => ++count };
  return new Views({ loader: new DictLoader(templates), extensions: ["cache"], globals, ...options });
}

describe("a template that gets no context sees its own request", () => {
  test.each([
    ["a module that all renders share", "{% from 'm' import who %}{{ who() }}", MACRO],
    ["a module with state", "{% import 'm' as m %}{{ m.who() }}", `{% set seen = [request.id] %}${MACRO}`],
    ["an import in an import", "{% import 'm' as m %}{{ m.x }}", "{% import 'n' as n %}{% set x = n.who() %}"],
    ["an include without context", "{% include 'm' without context %}", `${MACRO}{{ who() }}`],
  ])("%s", async (_, page, m) => {
    const views = viewsOf({ page, m, n: MACRO });
    const texts = await Promise.all([
      ...[..."ab"].map((id) => views.render("page", {}, { request: visitor(id) })),
      ...[..."cd"].map((id) => joined(views.stream("page", {}, { request: visitor(id) }))),
    ]);
    expect(texts).toEqual(["aaaaa", "bbbbb", "ccccc", "ddddd"]);
  });

  const templates = {
    page: "{% import 'm' as m %}{{ m.show() }}",
    m: "{% macro show() %}{{ session.id if session }}/{{ csrf_token }}/{{ other }}{% endmacro %}",
  };

  test("and nothing of it afterwards, nor the view's other variables", async () => {
    const views = viewsOf(templates);
    expect(await views.render("page", { other: 1, session: { id: "talk" } }, { request: visitor("a") })).toBe("a/a/");
    expect([await views.render("page"), views.environment.getTemplate("page").render()]).toEqual(["//", "//"]);
  });

  test("with a token that the application provides itself", async () => {
    const views = viewsOf(templates, { contextProcessors: [() => ({ csrf_token: "mine" })] });
    expect(await views.render("page", {}, { request: {} })).toBe("/mine/");
  });
});

describe.each([
  ["memory", () => undefined],
  ["an async store", () => new Keyv()],
])("a cached fragment in %s", (_, makeStore) => {
  function renderer(body, context = () => ({})) {
    const views = viewsOf({
      page: `{% import 'm' as m %}{% set early = session %}{% cache 'f' %}{{ wait() }}${body}{% endcache %}`,
      m: "{% macro token() %}{{ csrf_token() }}{% endmacro %}",
    });
    views.environment.fragmentCache = makeStore();
    return (id, request = visitor(id)) => views.render("page", context(request), { request });
  }

  test.each([
    "{{ csrf_token }}",
    "{{ (csrf_input|string)[-3] }}",
    "{{ get_flashed_messages()[0] }}",
    "{{ session.id }}",
    "{{ session.values()|first }}",
    "{{ early.id }}",
    "{{ request.session.id }}",
    "{{ request.csrfToken() }}",
    "{{ m.token() }}",
    "{% cache 'inner' %}{{ session.id }}{% endcache %}",
  ])("is not shared once it has read %s", async (body) => {
    const render = renderer(body);
    expect([...(await Promise.all([render("a"), render("b")])), await render("c")]).toEqual(["a", "b", "c"]);
  });

  test("nor where the application hands on the session or a token", async () => {
    for (const body of ["{{ session.id }}", "{{ csrf_token }}"]) {
      const render = renderer(body, ({ session, id }) => ({ session, csrf_token: id }));
      expect([await render("a"), await render("b")]).toEqual(["a", "b"]);
    }
  });

  test("nor where the first visitor had no token", async () => {
    const render = renderer("{{ csrf_token }}");
    expect([await render("a", {}), await render("b")]).toEqual(["", "b"]);
  });

  test("is still stored if only the page around it reads them", async () => {
    const views = viewsOf({ page: "{{ csrf_token }}{% cache 'f' %}{{ next() }}{% endcache %}{{ session.id }}" });
    views.environment.fragmentCache = makeStore();
    const render = (id) => views.render("page", {}, { request: visitor(id) });
    expect([await render("a"), await render("b")]).toEqual(["a1a", "b1b"]);
  });

  test("shows edits in debug, also those of an include", async () => {
    const page = (word) => `{% cache 'f' %}${word} {% include 'part.html' %} {{ n }}{% endcache %}`;
    const root = folderWith({ "page.html": page("old"), "part.html": "old" });
    onTestFinished(() => rmSync(root, { recursive: true }));
    const views = new Views({ dirs: root, debug: true, extensions: ["cache"] });
    views.environment.fragmentCache = makeStore();
    const render = (n) => views.render("page.html", { n });
    expect([await render(1), await render(2)]).toEqual(["old old 1", "old old 1"]);
    writeFileSync(`${root}/page.html`, page("newer"));
    expect(await render(3)).toBe("newer old 3");
    writeFileSync(`${root}/part.html`, "newer");
    expect([await render(4), await render(5)]).toEqual(["newer newer 4", "newer newer 4"]);
  });
});
