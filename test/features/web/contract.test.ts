import { once } from "node:events";
import { rmSync } from "node:fs";
import { get } from "node:http";
import { connect } from "node:net";
import { TemplateNotFound, UndefinedError } from "jingu";
import { ViewError, Views } from "jingu/web";
import { afterAll, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { FRAMEWORKS } from "./frameworks.mjs";
import { after, folderWith, gate, joined } from "./support.ts";

const root = folderWith({
  "secret.html": "top secret",
  "views/hello.html": "Hello, {{ name }}!",
  "views/note.txt": "{{ name }}",
  "views/feed.xml": "<a>{{ name }}</a>",
  "views/scope.html": "{{ request.method }} {{ session.user }} {{ g.a }} {{ a }}{{ b }}{{ c }}",
  "views/session.html":
    "{{ session.get('user') }} {{ session.get('x', 0) }} {{ 'user' in session }} {{ 'x' in session }}",
  "views/list.html": "<main>{% block rows %}rows{% endblock %}{% block admin %}admin{% endblock %}</main>",
  "views/slow.html": "head {{ slow }} tail",
  "views/rows.html": "{% for row in rows %}{{ row }}{% endfor %}",
  "views/flashes.html": "{{ get_flashed_messages() }}",
  "views/late.html": "head {{ slow }}{% include 'parts/form.html' %}",
  "views/parts/page.html": "head {{ slow }}{% include './form-at-root.html' %}",
  "views/form-at-root.html": "{% from 'macros.html' import token %}{{ token() }}",
  "views/macros.html": "{% macro token() %}{{ csrf_token }}{% endmacro %}",
  "views/parts/form.html": "{{ csrf_input }}{{ get_flashed_messages(with_categories=true)|tojson }}",
  "views/outer.html": "{% extends 'layout.html' %}\n{% block body %}{% include 'broken.html' %}{% endblock %}",
  "views/layout.html": "<script>layout</script>{% block body %}{% endblock %}",
  "views/broken.html": "<b>confidential</b>\n<p>{{ user.name }}</p>",
  "views/syntax.html": "confidential {% if %}",
  "views/host.html": "{{ explode() }}",
});
afterAll(() => rmSync(root, { recursive: true }));

const logged = vi.spyOn(console, "error").mockImplementation(() => {});
beforeEach(() => void logged.mockClear());

describe.each(Object.entries(FRAMEWORKS))("%s", (framework, start) => {
  /** Gives a client that keeps its cookie. */
  async function site(route, options = {}) {
    const errors = [];
    const views = new Views({ dirs: `${root}/views`, ...options });
    const { origin, close } = await start({ views, route, onError: (error) => errors.push(error) });
    onTestFinished(close);
    let cookie = "";
    const visit = async (path = "/", { headers, ...init } = {}) => {
      const response = await fetch(origin + path, { ...init, headers: { cookie, ...headers } });
      cookie = response.headers.getSetCookie()[0]?.split(";")[0] ?? cookie;
      return response;
    };
    return { origin, views, errors, visit, read: async (...args) => (await visit(...args)).text() };
  }

  describe.each([{ stream: false }, { stream: true }])("with stream: $stream", (how) => {
    test.each([
      ["hello.html", "text/html", "Hello, &lt;é😀&gt;!"],
      ["note.txt", "text/plain", "<é😀>"],
      ["feed.xml", "application/xml", "<a>&lt;é😀&gt;</a>"],
    ])("sends %s as %s", async (name, type, text) => {
      const { visit } = await site(() => [["missing.html", name], { name: "<é😀>" }, how]);
      const response = await visit();
      expect([response.status, response.headers.get("content-type")]).toEqual([200, `${type}; charset=utf-8`]);
      expect(await response.text()).toBe(text);
    });

    test("takes a promise as the context, and an absolute path as the name", async () => {
      const { read } = await site(() => [`${root}/views/hello.html`, after(1, { name: "Ada" }), how]);
      expect(await read()).toBe("Hello, Ada!");
    });

    test("gives a good token to a macro, in a relative include that is found at the root", async () => {
      const { read } = await site(() => ["parts/page.html", { slow: after(5, "") }, how]);
      const body = new URLSearchParams({ _csrf: (await read()).replace("head ", "") });
      expect(await read("/", { method: "POST", body })).toBe("accepted");
    });

    test("refuses an option that would be ignored", async () => {
      const { visit, errors } = await site(() => ["hello.html", {}, { ...how, status: 404 }]);
      expect([(await visit()).status, errors[0].cause.message]).toEqual([500, expect.stringContaining("'status'")]);
    });

    test("keeps the route's status and headers, and sends an empty page", async () => {
      const { visit } = await site(({ status, header }) => {
        status(422);
        header("Content-Type", "text/vnd.turbo-stream.html; charset=utf-8");
        return ["rows.html", {}, how];
      });
      const response = await visit();
      expect([response.status, await response.text()]).toEqual([422, ""]);
      expect(response.headers.get("content-type")).toBe("text/vnd.turbo-stream.html; charset=utf-8");
    });

    test("gives the request, the session, locals and processors, in their ranks", async () => {
      const contextProcessors = [async (request, { g }) => ({ a: "p", b: "p", c: `${request.method}${g.a}` })];
      const route = ({ local, remember }) => {
        remember("user", "ada");
        local("a", "l");
        local("b", "l");
        return ["scope.html", { b: "v" }, how];
      };
      expect(await (await site(route, { contextProcessors })).read()).toBe("GET ada l lvGETl");
    });

    test("a token that is printed after slow data is good for a first visitor", async () => {
      const { read, visit } = await site(() => ["late.html", { slow: after(20, "") }, how]);
      const [, _csrf] = /<input type="hidden" name="_csrf" value="([^"]+)">/.exec(await read());
      expect(await read("/", { method: "POST", body: new URLSearchParams({ _csrf }) })).toBe("accepted");
      expect((await visit("/", { method: "POST", body: new URLSearchParams({ _csrf: "x" }) })).status).toBe(403);
    });

    test("a flash message outlives pages that do not show it and HEAD, and is shown once", async () => {
      const { read } = await site(({ url, flash }) => {
        if (url === "/save") flash("info", "Saved");
        return [url === "/" ? "late.html" : "hello.html", { slow: after(20, "") }, how];
      });
      await read("/save");
      await read("/other");
      await read("/", { method: "HEAD" });
      expect(await read()).toContain('[["info", "Saved"]]');
      expect(await read()).toMatch(/\[\]$/);
    });

    // hono-sessions gives every visitor a session by itself.
    test.skipIf(framework === "hono")("a page without a token starts no session", async () => {
      const { visit } = await site(() => ["flashes.html", {}, how]);
      expect((await visit()).headers.getSetCookie()).toEqual([]);
    });

    test("htmx gets the offered block and no other, and Vary grows", async () => {
      const { visit, read } = await site(({ header }) => {
        header("Vary", "Accept-Language, hx-request");
        return ["list.html", { RENDER_BLOCKS: "admin" }, { ...how, htmx: ["rows"] }];
      });
      const htmx = (target) => ({ headers: { "HX-Request": "true", "HX-Target": target } });
      expect([await read("/", htmx("rows")), await read("/", htmx("ul#rows"))]).toEqual(["rows", "rows"]);
      expect(await read("/", htmx("admin"))).toBe("<main>rowsadmin</main>");
      expect((await visit()).headers.get("vary")).toBe(
        "Accept-Language, hx-request, HX-Target, HX-Boosted, HX-History-Restore-Request, HX-Request-Type",
      );
    });

    test("renders the blocks of the option or of the context", async () => {
      const { read } = await site(({ url }) =>
        url === "/"
          ? ["list.html", { RENDER_BLOCKS: ["admin", "rows"] }, how]
          : ["list.html", {}, { ...how, blocks: "rows" }],
      );
      expect([await read(), await read("/option")]).toEqual(["adminrows", "rows"]);
    });

    test.each(["outer.html", "syntax.html", "missing.html", "../secret.html", `${root}/secret.html`])(
      "%s is a 500 that shows no source and no path",
      async (name) => {
        const { visit, errors } = await site(() => [name, {}, how]);
        const response = await visit();
        expect(response.status).toBe(500);
        expect(await response.text()).not.toMatch(/confidential|secret|layout|\.html|jingu-web|\.[jt]s\b/);
        expect(errors).toEqual([expect.any(ViewError)]);
        expect((await visit("/", { method: "HEAD" })).status).toBe(500);
      },
    );

    test("the error handler finds the cause, and an HTTP error keeps its status", async () => {
      const gone = Object.assign(new Error("gone"), {
        status: 410,
        getResponse: () => new Response("gone", { status: 410 }),
      });
      const explode = () => Promise.reject(gone);
      const { visit, errors } = await site(({ url }) => [url.slice(1), { explode }, how]);
      await visit("/missing.html");
      await visit("/broken.html");
      expect((await visit("/host.html")).status).toBe(410);
      expect(errors.map(({ cause }) => cause?.constructor)).toEqual([TemplateNotFound, UndefinedError, undefined]);
    });

    test("the debug page marks the failing part and shows the chain", async () => {
      const { visit } = await site(() => ["outer.html", {}, how], { debug: true });
      const response = await visit();
      const page = await response.text();
      expect([response.status, response.headers.get("cache-control")]).toEqual([500, "no-store"]);
      expect(page).toContain("<h1>&#39;user&#39; is undefined</h1>");
      expect(page).toContain("&lt;b&gt;confidential&lt;/b&gt;");
      expect(page).toMatch(/&lt;p&gt;\{\{ [^<]*<mark>[^<]*name<\/mark> \}\}&lt;\/p&gt;/);
      expect(page).toMatch(/<b>broken.html<\/b>, line 2.*<b>outer.html<\/b>, line 2.*<b>layout.html<\/b>, line 1/s);
      expect(page).not.toContain("<script");
    });

    test("a client that leaves ends the render, and is no error", async () => {
      const started = gate();
      const { visit, views, errors } = await site(() => {
        const rows = { [Symbol.asyncIterator]: () => ({ next: () => started.open() ?? gate().promise }) };
        return ["rows.html", { rows }, how];
      });
      const ended = new Promise((resolve) => views.onRender(resolve));
      const leaving = new AbortController();
      const visiting = visit("/", { signal: leaving.signal }).catch(() => {});
      await started.promise;
      leaving.abort();
      await visiting;
      expect((await ended).error).toBeDefined();
      await after(20);
      expect([errors, logged.mock.calls]).toEqual([[], []]);
    });
  });

  test("the session reads as a dict", async () => {
    const { read } = await site(({ remember }) => {
      remember("user", "ada");
      return ["session.html"];
    });
    expect(await read()).toBe("ada 0 True False");
  });

  test("the debug page lists each backend, loader and path, and escapes the name", async () => {
    const backends = [{ name: "<other>", getTemplate: () => undefined }];
    const { read } = await site(() => ["<img>.html"], { debug: true, appDirs: [`${root}/app`], backends });
    const page = await read();
    expect([...page.matchAll(/<tr><td>(.*)<\/td><\/tr>/g)].map(([, row]) => row.split(/(?:<[^>]+>)+/, 3))).toEqual([
      ["jingu", "FileSystemLoader", `${root}/views/&lt;img&gt;.html`],
      ["jingu", "FileSystemLoader", `${root}/app/&lt;img&gt;.html`],
      ["&lt;other&gt;", "&lt;other&gt;", "&lt;img&gt;.html"],
    ]);
    expect(page).not.toMatch(/<img|<other/);
  });

  test.each([new RangeError("<img>"), "<img>"])("the debug page shows what a function throws: %s", async (thrown) => {
    const { read } = await site(() => ["host.html", { explode: () => Promise.reject(thrown) }], { debug: true });
    const page = await read();
    expect(page).toContain("<h1>&lt;img&gt;</h1>");
    expect(page).not.toContain("<img");
  });

  test("a stream sends what stands before slow data", async () => {
    const slow = gate();
    const { visit } = await site(() => ["slow.html", { slow: slow.promise }, { stream: true }]);
    const text = (await visit()).body.pipeThrough(new TextDecoderStream()).values();
    expect((await text.next()).value).toBe("head ");
    slow.open("data");
    expect(await joined(text)).toBe("data tail");
  });

  test.each([false, true])("an error after the first byte breaks the connection (debug: %s)", async (debug) => {
    const slow = gate();
    const { visit } = await site(() => ["slow.html", { slow: slow.promise }, { stream: true }], { debug });
    const response = await visit();
    expect(response.status).toBe(200);
    slow.fail(new Error("the database is down"));
    await expect(response.text()).rejects.toThrow("terminated");
  });

  test("whenever data fails, half a page never passes for a whole one", async () => {
    const { visit } = await site(({ url }) => {
      const slow = after(Number(url.slice(1))).then(() => Promise.reject(new Error("down")));
      return ["slow.html", { slow }, { stream: true }];
    });
    for (const delay of [0, 1, 1, 2, 2, 3, 4, 6]) {
      const outcome = await visit(`/${delay}`)
        .then(async (response) => (await response.text()) && response.status)
        .catch(() => "broken");
      expect([500, "broken"]).toContain(outcome);
    }
  });

  test("HTTP/1.0, which cannot tell a broken stream from a whole one, gets a 500", async () => {
    const slow = () => after(30).then(() => Promise.reject(new Error("down")));
    const { origin } = await site(() => ["slow.html", { slow: slow() }, { stream: true }]);
    const socket = connect(Number(new URL(origin).port), "127.0.0.1").setEncoding("utf8");
    socket.write("GET / HTTP/1.0\r\nHost: localhost\r\n\r\n");
    expect(await joined(socket)).toMatch(/^HTTP\/1.1 500/);
  });

  function endlessRows() {
    const state = { made: 0, closed: gate() };
    function* rows() {
      try {
        for (; ; state.made++) yield "x".repeat(10_000);
      } finally {
        state.closed.open();
      }
    }
    return { state, route: () => ["rows.html", { rows: rows() }, { stream: true }] };
  }

  test("a stream waits for a slow client, goes on with it, and stops when it leaves", async () => {
    const { state, route } = endlessRows();
    const { origin, errors } = await site(route);
    const [response] = await once(get(origin), "response");
    let seen = -1;
    while (seen !== state.made && state.made < 5000) {
      seen = state.made;
      await after(100);
    }
    // What the sockets' buffers hold.
    expect(state.made).toBeLessThan(5000);
    response.on("error", () => {}).resume();
    await vi.waitUntil(() => state.made > seen + 100, { timeout: 10_000 });
    response.destroy();
    await state.closed.promise;
    await after(20);
    expect([errors, logged.mock.calls]).toEqual([[], []]);
  });

  test("HEAD gives a stream's headers, and stops its render", async () => {
    const { state, route } = endlessRows();
    const response = await (await site(route)).visit("/", { method: "HEAD" });
    expect([response.status, response.headers.get("content-type")]).toEqual([200, "text/html; charset=utf-8"]);
    await state.closed.promise;
    expect(state.made).toBeLessThan(10);
  });

  test("requests that overlap keep their own values", async () => {
    const contextProcessors = [(_request, { g }) => after(g.a % 5, { c: g.a })];
    const route = ({ url, local, remember }) => {
      const id = Number(url.slice(1));
      local("a", id);
      remember("user", id);
      return ["scope.html", { b: after(id % 7, id) }, { stream: id % 2 === 0 }];
    };
    const { origin } = await site(route, { contextProcessors });
    const ids = Array.from({ length: 60 }, (_, id) => id);
    const pages = await Promise.all(ids.map(async (id) => (await fetch(`${origin}/${id}`)).text()));
    expect(pages).toEqual(ids.map((id) => `GET ${id} ${id} ${id}${id}${id}`));
  });
});
