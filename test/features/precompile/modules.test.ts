import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  ChoiceLoader,
  DictLoader,
  Environment,
  FunctionLoader,
  ModuleLoader,
  PrefixLoader,
  StrictUndefined,
  selectAutoescape,
  TemplateNotFound,
  TemplateSyntaxError,
  UndefinedError,
} from "jingu";
import { SandboxedEnvironment } from "jingu/sandbox";
import { describe, expect, test } from "vitest";
import { ModuleLoader as PortableModuleLoader } from "../../../src/index.ts";
import { scratch } from "../../core/loaders/scratch.ts";
import { precompiled, project } from "./project.ts";

const SITE = {
  "base.html": "<h1>{% block title %}{% endblock %}</h1>",
  "mail/hello.html": "{% extends 'base.html' %}{% block title %}{% include './name.txt' %}{{ name }}{% endblock %}",
  "mail/name.txt": "{{ name|upper }}",
};

const from = (templates, options = {}) =>
  new Environment({ autoescape: selectAutoescape(), ...options, loader: new DictLoader(templates) });
const loading = (source, options = {}) => new Environment({ ...options, loader: new ModuleLoader(source) });

describe("compileTemplates", () => {
  test.each(["compiled", "all.mjs"])("writes %s, which ModuleLoader loads by its path", (name) => {
    const target = join(project(), name);
    expect(from(SITE).compileTemplates(target)).toEqual(Object.keys(SITE));
    for (const place of [target, pathToFileURL(target)]) {
      const env = loading(place);
      expect(env.listTemplates()).toEqual(Object.keys(SITE));
      expect(env.getTemplate("mail/hello.html").render({ name: "<a>" })).toBe("<h1><A>&lt;a&gt;</h1>");
      expect(env.getTemplate("/base.html").render()).toBe("<h1></h1>");
      expect(() => env.getTemplate("nope")).toThrow(TemplateNotFound);
    }
  });

  test("modules import only the runtime, and the same templates give the same bytes", () => {
    const [first, second] = [1, 2].map(() => {
      const target = join(scratch(), "all.mjs");
      from(SITE).compileTemplates(target);
      return readFileSync(target, "utf8");
    });
    expect(first.match(/^import .*/gm)).toEqual(['import * as jingu from "jingu/runtime";']);
    expect(second).toBe(first);
  });

  test("any name stays inside the folder and comes back as it was", () => {
    const names = [
      "../up",
      "/abs",
      "a//b",
      "a b?#%.txt",
      ".hidden",
      "con",
      "a",
      "a.mjs/b",
      "日本",
      "~41~",
      "__proto__",
    ];
    const root = project();
    const target = join(root, "compiled");
    from(new Map(names.map((name) => [name, name.replace("%", "")]))).compileTemplates(target);
    expect(readdirSync(root).sort()).toEqual(["compiled", "node_modules"]);
    const env = loading(target);
    expect(env.listTemplates()).toEqual(names.toSorted());
    for (const name of names) expect(env.getTemplate(name).render()).toBe(name.replace("%", ""));
  });

  test("a template's text stays text", async () => {
    const text = "`$x` \\ \" ' */ </script> \u2028 \ud800 \0";
    const name = '"};throw 1;//';
    expect(
      loading(await precompiled({ [name]: text }))
        .getTemplate(name)
        .render(),
    ).toBe(text);
  });

  test("a faulty template throws and nothing is written, unless errors are ignored", () => {
    const target = join(project(), "compiled");
    const env = from({ a: "fine", b: "\n{% if %}" });
    expect(() => env.compileTemplates(target)).toThrow(TemplateSyntaxError);
    expect(existsSync(target)).toBe(false);
    expect(env.compileTemplates(target, { ignoreErrors: true })).toEqual(["a"]);
  });

  test("takes the choices of listTemplates", () => {
    const target = join(project(), "compiled");
    expect(from(SITE).compileTemplates(target, { extensions: ["txt"] })).toEqual(["mail/name.txt"]);
    expect(from(SITE).compileTemplates(target, { filter: (name) => !name.includes("/") })).toEqual(["base.html"]);
  });

  test("needs a target, and a loader that can list", () => {
    expect(() => from(SITE).compileTemplates("")).toThrow("needs a folder");
    const env = new Environment({ loader: new FunctionLoader(() => "") });
    expect(() => env.compileTemplates(scratch())).toThrow("cannot list");
  });
});

describe.each([
  ["in Node", ModuleLoader],
  ["elsewhere", PortableModuleLoader],
])("ModuleLoader %s", (_, Loader) => {
  const using = (modules, options = {}) => new Environment({ ...options, loader: new Loader(modules) });

  test("takes modules, their default exports and lists, of which the first counts", async () => {
    const [first, second] = [await precompiled({ a: "1" }), await precompiled({ a: "2", b: "3" })];
    const env = using([first, second.default]);
    expect(env.listTemplates().map((name) => env.getTemplate(name).render())).toEqual(["1", "3"]);
  });

  test("works beside and inside other loaders, with the environment's own functions", async () => {
    const modules = await precompiled({ base: "{{ 1|twice }}{% block b %}{% endblock %}" }, {}, (env) =>
      env.addFilter("twice", String),
    );
    const child = new DictLoader({ child: "{% extends 'lib/base' %}{% block b %}!{% endblock %}" });
    const env = new Environment({ loader: new ChoiceLoader([child, new PrefixLoader({ lib: new Loader(modules) })]) });
    env.addFilter("twice", (n) => n * 2);
    expect(env.getTemplate("child").render()).toBe("2!");
  });

  test("finds the other spellings of a name that a FileSystemLoader finds", async () => {
    const modules = await precompiled({
      "a/page": "{% include '/top' %}{% include './top' %}{% include 'a//./b' %}",
      top: "1",
      "a/b": "2",
    });
    expect(using(modules).getTemplate("a/page").render()).toBe("112");
  });

  test("errors show the template's line", async () => {
    const template = using(await precompiled({ a: "\n{{ nope }}" }), { undefined: StrictUndefined }).getTemplate("a");
    expect(() => template.render()).toThrow(UndefinedError);
    expect(() => template.render()).toThrow(/a:2:4: 'nope' is undefined\n {2}2 \| \{\{ nope \}\}/);
  });

  test("refuses code that would drop a protection or a setting", async () => {
    const plain = await precompiled({ a: "{{ _('x') }}" }, { extensions: ["i18n"] });
    const sandbox = new SandboxedEnvironment({ loader: new Loader(plain) });
    expect(() => sandbox.getTemplate("a")).toThrow("'a' was precompiled without a sandbox");
    expect(() => using(plain, { autoescape: true }).getTemplate("a")).toThrow("without autoescaping");
    expect(() => using(plain, { finalize: String }).getTemplate("a")).toThrow("without a 'finalize'");
    const oldStyle = using(plain, { extensions: ["i18n"] });
    oldStyle.installNullTranslations({ newstyle: false });
    expect(() => oldStyle.getTemplate("a")).toThrow("for new-style gettext");
  });

  test("refuses another format, and what is no template", () => {
    expect(() => new Loader({ format: 99, name: "a" })).toThrow("'a' was precompiled in format 99");
    expect(() => new Loader({ a: "text" })).toThrow("expected precompiled templates");
    expect(() => new Loader(undefined)).toThrow("expected precompiled templates");
  });
});

describe("ModuleLoader with paths", () => {
  test("of folders and modules the first counts", async () => {
    const folder = join(project(), "compiled");
    from({ a: "folder" }).compileTemplates(folder);
    const modules = await precompiled({ a: "module" });
    expect(loading([folder, modules]).getTemplate("a").render()).toBe("folder");
    expect(loading([modules, folder]).getTemplate("a").render()).toBe("module");
  });

  test("says why a path cannot be loaded", () => {
    const [outside, inside] = [join(scratch(), "all.mjs"), join(project(), "cut.mjs")];
    expect(() => loading(outside)).toThrow(`there are no precompiled templates at ${outside}`);
    from(SITE).compileTemplates(outside);
    expect(() => loading(outside)).toThrow("'jingu/runtime' cannot be imported");
    writeFileSync(inside, readFileSync(outside).subarray(0, 300));
    expect(() => loading(inside)).toThrow(`cannot load the precompiled module ${inside}`);
  });
});
