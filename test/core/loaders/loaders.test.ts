import { setTimeout as sleep } from "node:timers/promises";
import {
  BaseLoader,
  ChoiceLoader,
  DictLoader,
  Environment,
  FunctionLoader,
  PrefixLoader,
  TemplateNotFound,
} from "jingu";
import { describe, expect, test, vi } from "vitest";

const render = (loader, name) => new Environment({ loader }).getTemplate(name).render();

describe("DictLoader", () => {
  test("sees changes to an object", () => {
    const sources: Record<string, string> = { a: "one" };
    const env = new Environment({ loader: new DictLoader(sources) });
    expect(env.getTemplate("a").render()).toBe("one");
    sources.a = "two";
    expect(env.getTemplate("a").render()).toBe("two");
    delete sources.a;
    expect(() => env.getTemplate("a")).toThrow(TemplateNotFound);
  });

  test("takes a Map, and an empty source is a template", () => {
    const loader = new DictLoader(new Map(Object.entries({ b: "", a: "A" })));
    expect(render(loader, "b")).toBe("");
    expect(loader.listTemplates()).toEqual(["a", "b"]);
  });

  test.each(["constructor", "__proto__", "toString"])("has no template %s", (name) => {
    expect(() => render(new DictLoader({}), name)).toThrow(TemplateNotFound);
    expect(() => render(new PrefixLoader({}), `${name}/a`)).toThrow(TemplateNotFound);
  });
});

describe("FunctionLoader", () => {
  test("takes a text, a source or nothing", () => {
    const loader = new FunctionLoader((name) => ({ a: "A", b: { source: "{{ 1 // 0 }}", filename: "db:b" } })[name]);
    expect(render(loader, "a")).toBe("A");
    expect(() => render(loader, "b")).toThrow("db:b:1:");
    expect(() => render(loader, "c")).toThrow(TemplateNotFound);
    expect(() => loader.listTemplates()).toThrow("FunctionLoader cannot list");
  });

  test("names what it needs when it gets something else", () => {
    expect(() => render(new FunctionLoader(() => 42 as never), "a")).toThrow("a string, { source } or null for 'a'");
  });
});

describe("ChoiceLoader and PrefixLoader", () => {
  const loader = new ChoiceLoader([
    new DictLoader({ a: "first" }),
    new PrefixLoader({ admin: new DictLoader({ "x/y": "deep" }) }),
    new DictLoader({ a: "second", b: "B" }),
  ]);

  test("take the first that has the template", () => {
    expect(["a", "b", "admin/x/y"].map((name) => render(loader, name))).toEqual(["first", "B", "deep"]);
    expect(loader.listTemplates()).toEqual(["a", "admin/x/y", "b"]);
    expect(new Environment({ loader }).getTemplate("admin/x/y").origin.loaderName).toBe("DictLoader");
  });

  test("tell every place that was tried", () => {
    const tried = ["admin/z", "z", "admin/z"].map((place) => ({ loader: "DictLoader", place }));
    expect(() => render(loader, "admin/z")).toThrow(expect.objectContaining({ templates: ["admin/z"], tried }));
  });

  test("take another delimiter", () => {
    const prefixed = new PrefixLoader({ app: new DictLoader({ "a::b": "x", "": "no" }) }, { delimiter: "::" });
    expect(render(prefixed, "app::a::b")).toBe("x");
    expect(() => render(prefixed, "app")).toThrow(TemplateNotFound);
  });

  test("do not take a failure for a missing template", async () => {
    const down = new FunctionLoader(() => Promise.reject(new Error("database is down")));
    const env = new Environment({ loader: new ChoiceLoader([down, loader]) });
    await expect(env.getTemplateAsync("a")).rejects.toThrow("database is down");
  });

  test("keep the methods of a source that is a class instance", () => {
    class Row {
      #version = current;
      source = `v${current}`;
      isUpToDate() {
        return this.#version === current;
      }
    }
    class Rows extends BaseLoader {
      getSource() {
        return new Row();
      }
    }
    let current = 1;
    const env = new Environment({ loader: new ChoiceLoader([new Rows()]) });
    expect(env.getTemplate("a").render()).toBe("v1");
    current = 2;
    expect(env.getTemplate("a").render()).toBe("v2");
  });
});

describe("an async loader", () => {
  function setUp() {
    const sources = {
      "db/page": `{% extends "db/base" %}{% block b %}{% from "db/lib" import m %}{{ m() }}{% include ["db/no", "db/part"] %}{% include "db/no" ignore missing %}{% include "local" %}{% endblock %}`,
      "db/base": "[{% block b %}{% endblock %}]",
      "db/lib": "{% macro m() %}M{% endmacro %}",
      "db/part": "P",
    };
    const load = vi.fn(async (name) => {
      await sleep(1);
      const source = sources[`db/${name}`];
      return source && { source, isUpToDate: async () => sources[`db/${name}`] === source };
    });
    const loader = new ChoiceLoader([
      new PrefixLoader({ db: new FunctionLoader(load) }),
      new DictLoader({ local: "L" }),
    ]);
    return { env: new Environment({ loader }), load, sources };
  }

  test("loads parents, imports and includes in both async modes", async () => {
    expect(await (await setUp().env.getTemplateAsync("db/page")).renderAsync()).toBe("[MPL]");
    let text = "";
    for await (const chunk of (await setUp().env.getTemplateAsync("db/page")).generateAsync()) text += chunk;
    expect(text).toBe("[MPL]");
  });

  test("is asked once for concurrent loads of a name", async () => {
    const { env, load } = setUp();
    const page = env.fromString("{% include 'db/part' %}");
    expect(await Promise.all([page.renderAsync(), page.renderAsync(), page.renderAsync()])).toEqual(["P", "P", "P"]);
    expect(load).toHaveBeenCalledTimes(1);
  });

  test("reloads through an async isUpToDate", async () => {
    const { env, sources } = setUp();
    const page = await env.getTemplateAsync("db/page");
    await page.renderAsync();
    sources["db/base"] = "({% block b %}{% endblock %})";
    expect(await page.renderAsync()).toBe("(MPL)");
  });

  test("leaves the synchronous loaders beside it synchronous", () => {
    const { env } = setUp();
    expect(env.getTemplate("local").render()).toBe("L");
    expect(() => env.getTemplate("db/no")).toThrow("getTemplateAsync");
  });

  test("rejects with every place that was tried", async () => {
    const tried = [
      { loader: "FunctionLoader", place: "no" },
      { loader: "DictLoader", place: "db/no" },
    ];
    await expect(setUp().env.getTemplateAsync("db/no")).rejects.toMatchObject({ name: "TemplateNotFound", tried });
  });
});
