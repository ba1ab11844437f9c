import { createRequire } from "node:module";
import { join } from "node:path";
import jingu from "jingu/nunjucks";
import nunjucks from "nunjucks";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ROOT, SAVED_AS, scratch } from "../../tooling/commands/scratch.ts";
import { BACKENDS, calledBack, environment, withLater } from "./support.ts";

/** Runs the same application on both libraries. */
async function expectAlike(use) {
  const expected = await use(nunjucks);
  expect(expected).toBeTruthy();
  expect(await use(jingu)).toEqual(expected);
}

function tag(name, run, { isAsync = false, hasBody = true } = {}) {
  return {
    tags: [name],
    run,
    parse(parser, nodes) {
      const token = parser.nextToken();
      const args = parser.parseSignature(null, true);
      parser.advanceAfterBlockEnd(token.value);
      const bodies = hasBody ? [parser.parseUntilBlocks(`end${name}`)] : [];
      if (hasBody) parser.advanceAfterBlockEnd();
      return new (isAsync ? nodes.CallExtensionAsync : nodes.CallExtension)(this, "run", args, bodies);
    },
  };
}

test("require gives each name that Nunjucks has", () => {
  const required = createRequire(join(ROOT, "package.json"))("jingu/nunjucks");
  expect(Object.keys(required)).toEqual(expect.arrayContaining(Object.keys(nunjucks)));
  expect(required.renderString("{{ 1 + 1 }}", {})).toBe("2");
});

test("filters, tests and globals get the context and keywords", () =>
  expectAlike((library) => {
    const env = environment(library, { part: "{{ 0|put }}{{ put }}" });
    env.addFilter("show", function (...args) {
      return JSON.stringify([args, this.ctx.a, this.lookup("b"), this.env === env]);
    });
    env.addFilter("put", function () {
      this.ctx.put = "put";
    });
    env
      .addTest("big", (value) => value > 1)
      .addGlobal("own", function () {
        return new library.runtime.SafeString(`<${this.ctx.b}>`);
      });
    env.filters.assigned = env.getFilter("upper");
    const context = { a: 1 };
    const source =
      '{% set b = 2 %}{{ 1|show(2, k=3) }}{{ [1, 2]|select("big") }}{{ own() }}{% include "part" %}[{{ put }}]{{ "a"|assigned }}';
    return [env.renderString(source, context), context];
  }));

test("a macro's changes to its context do not outlast a render", () =>
  expectAlike((library) => {
    const env = environment(library, { m: "{% macro m() %}{{ seen }}{{ mark() }}{% endmacro %}" });
    env.addGlobal("mark", function () {
      this.ctx.seen = "seen";
    });
    return [1, 2].map(() => env.renderString('{% from "m" import m %}{{ m() }}|{{ m() }}'));
  }));

test("a promise of the application's is a value", () =>
  expectAlike((library) => {
    const env = environment(library).addFilter(
      "await",
      (promise, done) => promise.then((value) => done(null, value)),
      true,
    );
    return calledBack((done) => env.renderString("{{ load()|await }} {{ load() }}", { load: async () => 1 }, done));
  }));

test("a callback is called later", () =>
  expectAlike(async (library) => {
    const order = [];
    const rendered = calledBack((done) =>
      environment(library).renderString("a", {}, (error) => done(error, order.push("called"))),
    );
    order.push("returned");
    await rendered;
    return order;
  }));

test("a loader made by extend has events and a cache", () =>
  expectAlike(async (library) => {
    let version = 0;
    const Counting = library.Loader.extend({
      async: true,
      init(prefix) {
        this.prefix = prefix;
      },
      getSource(path, done) {
        setTimeout(
          done,
          0,
          null,
          path === "none"
            ? null
            : {
                src:
                  path === "page" ? '{% include "part" %}{% include "none" ignore missing %}' : this.prefix + version++,
                path,
              },
        );
      },
    });
    const loader = new Counting("v");
    const env = new library.Environment(loader);
    const render = () => calledBack((done) => env.render("page", done));
    const seen = [await render(), await render(), Object.keys(loader.cache)];
    env.on("update", (name) => seen.push(name));
    loader.emit("update", "part");
    seen.push(await render());
    loader.cache = {};
    return [...seen, await render(), await calledBack((done) => env.render("none", done)).catch(String)];
  }));

test("templates are values, and have exports", () =>
  expectAlike(async (library) => {
    const env = environment(library);
    const base = library.compile("<{% block a %}{% endblock %}>{% set x = y %}", env);
    const exported = await calledBack((done) => base.getExported({ y: 1 }, done));
    return [env.renderString("{% extends base %}{% block a %}a{% endblock %}", { base }), exported];
  }));

test("installJinjaCompat", () =>
  expectAlike((library) => {
    const uninstall = library.installJinjaCompat();
    try {
      return environment(library).renderString(
        `{{ l[1:] }} {{ l[::-1] }} {{ l[:-1] }} {{ True }}{{ None }} {{ l.append(4) }} {{ l.pop(0) }} {{ l.index(3) }}
        {% for k, v in d.items() %}{{ k }}{{ v }}{% endfor %} {{ d.get("x", 5) }} {{ d.update({b: 2}) }}{{ d.keys() }}`,
        { l: [1, 2, 3], d: { a: 1 } },
      );
    } finally {
      uninstall();
    }
  }));

describe("files", () => {
  test("configure finds them, relative ones too, and none outside its folders", () => {
    const { cwd } = scratch({ "views/a/b.njk": '{% include "../c.njk" %}', "views/c.njk": "c", "views2/d.njk": "d" });
    jingu.configure(join(cwd, "views"));
    expect(jingu.render("a/b.njk")).toBe("c");
    expect(() => jingu.render("../views2/d.njk")).toThrow("template not found: ../views2/d.njk");
  });

  test.each([{ watch: true }, { noCache: true }])("a change is seen with %o", async (options) => {
    const { cwd, write } = scratch({ "a.njk": '{% include "./b.njk" %}', "b.njk": "old" });
    const env = jingu.configure(cwd, options);
    expect(env.render("a.njk")).toBe("old");
    write("b.njk", "new");
    await vi.waitFor(() => expect(env.render("a.njk")).toBe("new"), 10_000);
  });

  test.each(Object.keys(SAVED_AS))("%s gives what Nunjucks gives, or names the cause", (way) => {
    const { cwd } = scratch({ "a.njk": SAVED_AS[way]("a\n{{ 1 }}\n") });
    const render = (library) => library.configure(cwd).render("a.njk");
    if (way.includes("UTF-16")) expect(() => render(jingu)).toThrow("UTF-16");
    else expect(render(jingu)).toBe(render(nunjucks));
  });

  test("NodeResolveLoader finds those of packages", () =>
    expectAlike((library) =>
      new library.Environment(new library.NodeResolveLoader()).render("govuk-frontend/dist/govuk/macros/i18n.njk"),
    ));

  test("Express renders them", async () => {
    const { default: express } = await import("express");
    const app = express().set("view engine", "njk");
    jingu.configure(scratch({ "a.njk": "{{ a }}" }).cwd, { express: app });
    onTestFinished(jingu.reset);
    expect(await calledBack((done) => app.render("a", { a: "<" }, done))).toBe("&lt;");
  });
});

describe("extensions", () => {
  test("get the context, arguments and bodies", () =>
    expectAlike((library) => {
      const env = environment(library);
      env.addExtension(
        "box",
        tag("box", (context, ...args) => `<${context.ctx.a}${args.pop()()}${JSON.stringify(args)}>`),
      );
      env.addExtension(
        "wait",
        tag("wait", (_, body, done) => body((error, text) => setTimeout(done, 0, error, `(${text})`)), {
          isAsync: true,
        }),
      );
      const source =
        "{% box 1, k=2 %}{% for x in [1] %}{% box %}{{ x }}{% endbox %}{% endfor %}{% set b = 2 %}{% endbox %}{% wait %}{{ b }}{% endwait %}";
      return calledBack((done) => env.renderString(source, { a: 1 }, done));
    }));

  test("parser.parse gives the same names and positions", () =>
    expectAlike(({ parser, nodes }) => {
      const source = 'a\n {{ b.c|d(e, f=1) }}{% for g in h %}\n{% t i["j"] %}{% endfor %}{% from "k" import l as m %}';
      const root = parser.parse(source, [tag("t", () => "", { hasBody: false })]);
      return root.findAll(nodes.Value).map(({ typename, value, lineno, colno }) => [typename, value, lineno, colno]);
    }));
});

describe.each(BACKENDS)("in the %s", (backend) => {
  test("an async filter works anywhere", async () => {
    const templates = { m: "{% macro m(a) %}{{ a|later }}{{ caller() }}{% endmacro %}" };
    const env = withLater(environment(jingu, templates, { backend }));
    env.addExtension(
      "box",
      tag("box", (_, body) => `(${body()})`),
    );
    const source = `{% from "m" import m %}{% for x in [1, 2]|later %}{% call m(x) %}{% set y %}{{ x|later }}{% endset %}
      {{- y if 1|later }}{% endcall %}{% endfor %}{% box %}{{ 3|later }}{% endbox %}`;
    expect(await calledBack((done) => env.renderString(source, {}, done))).toBe("1122(3)");
    expect(() => env.renderString(source)).toThrow(
      "the filter 'later' is asynchronous, so the render needs a callback",
    );
  });

  test("asyncAll starts every round before it waits", async () => {
    const waiting = [];
    const env = environment(jingu, {}, { backend });
    env.addFilter(
      "gate",
      (value, done) => waiting.unshift(() => done(null, value)) === 3 && waiting.map((go) => go()),
      true,
    );
    const source = "{% asyncAll x in [1, 2, 3] %}{{ x|gate }}{{ loop.index }}{% endall %}";
    expect(await calledBack((done) => env.renderString(source, {}, done))).toBe("112233");
  });

  test.each([
    [
      "a\n\n {{ f() }}",
      "(page)\n  Template render error: (part) [Line 3, Column 5]\n  Error: Unable to call `f`, which is undefined or falsey",
    ],
    ["\n{{ 1|uper }}", "(part) [Line 2, Column 6]\n  Error: filter not found: uper. Did you mean 'upper'?"],
    ["\n{{ 1 + }}", "(part) [Line 2, Column 8]\n  unexpected token: }}"],
    ["\n{% if a %}\n", "(part) [Line 2, Column 4]\n  expected elif, else, or endif, got end of file"],
    ["\n{{ a }}", "(part) [Line 2, Column 4]\n  Error: attempted to output null or undefined value"],
    ['\n{% include "none" %}', "(part) [Line 2, Column 1]\n  Error: template not found: none"],
  ])("%j fails at the right line", async (part, message) => {
    const env = withLater(
      environment(jingu, { page: '\n{% include "part" %}', part }, { backend, throwOnUndefined: true }),
    );
    expect(() => env.render("page")).toThrow(message);
    const error = await calledBack((done) => env.render("page", done)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(jingu.lib.TemplateError);
    expect(error).toMatchObject({ name: "Template render error", message: expect.stringContaining(message) });
  });
});

test("Nunjucks's own precompiled templates are refused by name", () => {
  const advice = "jingu compile --language nunjucks";
  expect(() => new jingu.PrecompiledLoader({ a: { root() {} } })).toThrow(advice);
  const loader = { getSource: () => ({ src: { type: "code", obj: { root() {} } } }) };
  expect(() => new jingu.Environment(loader).render("a")).toThrow(advice);
});

test("an unknown option is kept, as in Nunjucks", () => {
  expect(jingu.configure({ trim_blocks: true }).opts.trim_blocks).toBe(true);
});
