import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Library } from "jingu/django";
import jingu from "jingu/vite";
import type { Browser } from "playwright-core";
import { build, createLogger, createServer } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { scratch } from "../core/loaders/scratch.ts";
import { project } from "../features/precompile/project.ts";
import { SAVED_AS } from "../tooling/commands/scratch.ts";
import { launchChromium } from "./chromium.ts";

const SITE = {
  "templates/base.html": "<h1>{% block title %}{% endblock %}</h1>{% include 'note.html' ignore missing %}",
  "templates/parts.html": "{% macro em(text) %}<em>{{ text|upper }}</em>{% endmacro %}",
  "templates/unused.html": "never imported",
  "src/page.html.jinja":
    "{% extends 'base.html' %}{% from 'parts.html' import em %}{% block title %}{{ em(name) }}{% endblock %}",
};

const PLAIN = { autoescape: false };

const rendering = (path, context = "") => `import page from "${path}"; export default page.render(${context});`;

const ENDINGS = "css module.css scss less json json5 js mjs ts tsx jsx wasm png html";
const KINDS = [...ENDINGS.split(" ").map((ending) => `${ending}?jinja`), "css?django", "json?nunjucks", "css.j2"];
const OF_EVERY_KIND = {
  ...Object.fromEntries(KINDS.map((kind) => [`x.${kind.split("?")[0]}`, "{ {{ 1 }} <"])),
  "main.js": `${KINDS.map((kind, index) => `import t${index} from "./x.${kind}";`).join("\n")}
    export default [${KINDS.map((_, index) => `t${index}`)}].map((template) => template.render());`,
};

/** Builds main.js as a library. Gives its default export, its code and the warnings. */
async function built(files, options = { searchPath: "templates", autoescape: true }) {
  const root = project(files);
  const warnings = [];
  await build({
    root,
    configFile: false,
    plugins: [jingu(options)],
    customLogger: { ...createLogger("silent"), warn: (message) => warnings.push(message) },
    logLevel: "warn",
    build: { lib: { entry: "main.js", formats: ["es"], fileName: () => "main.mjs" } },
  });
  const file = join(root, "dist/main.mjs");
  expect(readdirSync(join(root, "dist"))).toEqual(["main.mjs"]);
  return { result: (await import(pathToFileURL(file).href)).default, code: readFileSync(file, "utf8"), warnings };
}

describe("vite build", () => {
  test("bundles the components that a template uses", async () => {
    const options = { searchPath: "templates", extensions: ["components"] };
    const files = {
      "templates/components/icon-button.jinja": "{#def label #}<b {{ attrs.render() }}>{{ label }}</b>",
      "templates/components/Unused.jinja": "never imported",
      "templates/page.html": '<IconButton label="<" id="a" />',
      "main.js": rendering("./templates/page.html?jinja"),
    };
    const { result, code } = await built(files, options);
    expect(result).toBe('<b id="a">&lt;</b>');
    expect(code).not.toContain("never imported");
    await expect(built({ ...files, "templates/page.html": "<Nope />" }, options)).rejects.toThrow(
      "components/Nope.jinja",
    );
  });

  test("bundles a template with what it references, and no compiler", async () => {
    const { result, code, warnings } = await built({
      ...SITE,
      "main.js": rendering("./src/page.html.jinja", '{ name: "<a>" }'),
    });
    expect(result).toBe("<h1><em>&lt;A&gt;</em></h1>");
    expect(code).not.toMatch(/never imported|endraw|new Function|jingu-test-/);
    expect(warnings).toEqual([]);
  });

  test("takes Django's and Nunjucks's templates beside Jinja's", async () => {
    const { result, code } = await built({
      "templates/base.html": "[{% block a %}{% endblock %}]",
      "templates/a.html": '{% extends "base.html" %}{% block a %}{{ x|upper }}{{ y }}{% endblock %}',
      "main.js": `import a from "./templates/a.html?jinja"; import b from "./templates/a.html?django";
        import c from "./templates/a.html?nunjucks";
        export default [a, b, c].map((page) => page.render({ x: '"a', y: true }));`,
    });
    expect(result).toEqual(["[&#34;ATrue]", "[&quot;ATrue]", "[&quot;Atrue]"]);
    expect(code).not.toMatch(/new Function|endverbatim/);
  });

  test("takes .njk files once the language is Nunjucks", async () => {
    const files = { "a.njk": "{% if x %}\n{{ x }}{% endif %}", "main.js": rendering("./a.njk", "{ x: [] }") };
    expect(await built(files, { language: "nunjucks" })).toMatchObject({ result: "\n", warnings: [] });
    expect(() => jingu({ language: "django", trimBlocks: true })).toThrow("'trimBlocks': it is not for django");
  });

  test("bundles the chosen languages of Django once", async () => {
    const files = {
      "locale/de/LC_MESSAGES/django.po": 'msgid "yes,no,maybe"\nmsgstr "Ja,Nein,Vielleicht"\n',
      "a.html": '{{ True|yesno }} {% include "b.html" %}',
      "b.html": "{{ False|yesno }}",
      "main.js": rendering("./a.html?django", '{}, { locale: "de" }'),
    };
    const { result, code } = await built(files, { djangoLocale: "locale", locales: ["de"] });
    expect([result, code.match(/Vielleicht/g).length]).toEqual(["Ja Nein", 1]);
  });

  test("bundles the template of a Django inclusion tag", async () => {
    const library = 'new Library().inclusionTag("card", (n) => ({ n }), { template: "card.html" })';
    const files = {
      "a.html": "{% load shop %}{% card 1 %}",
      "card.html": "<{{ n }}>",
      "setup.js": `import { RuntimeEnvironment } from "jingu/runtime"; import { Library } from "jingu/django/runtime";
        export default (templates) => new RuntimeEnvironment(templates, { libraries: { shop: ${library} } });`,
      "main.js": rendering("./a.html?django"),
    };
    const shop = new Library().inclusionTag("card", (n) => ({ n }), { template: "card.html" });
    expect((await built(files, { libraries: { shop }, setup: "setup.js" })).result).toBe("<1>");
  });

  test.each([
    ["page.html", "&lt;"],
    ["icon.svg", "&lt;"],
    ["mail.txt", "<"],
    ["mail.txt.jinja", "<"],
  ])("takes %s with ?jinja", async (name, expected) => {
    const { result } = await built({ [name]: "{{ x }}", "main.js": rendering(`./${name}?jinja`, '{ x: "<" }') }, {});
    expect(result).toBe(expected);
  });

  test.each(["card.jinja", "x.njk", "feed.rss"])("%s is refused until autoescape is given", async (name) => {
    const files = { [name]: "{{ x }}", "main.js": rendering(`./${name}?jinja`, '{ x: "<" }') };
    const message = new RegExp(`${name} does not say.*'autoescape'`);
    await expect(built(files, {})).rejects.toThrow(message);
    const including = { ...files, "a.html": `{% include "${name}" %}`, "main.js": rendering("./a.html?jinja") };
    await expect(built(including, {})).rejects.toThrow(message);
    expect((await built(files, { autoescape: true })).result).toBe("&lt;");
    expect((await built(files, { autoescape: false })).result).toBe("<");
  });

  test("takes the endings that Vite has a use for", async () => {
    const { result } = await built(OF_EVERY_KIND, { autoescape: false });
    expect(result).toEqual(KINDS.map(() => "{ 1 <"));
  });

  test("finds neighbours, relative names and each other without a search path", async () => {
    const files = {
      "src/a/page.j2": "{% include 'near.j2' %}{% include '../far.j2' %}",
      "src/a/near.j2": "near {% if false %}{% include 'near.j2' %}{% endif %}",
      "src/far.j2": "{% include ['nope', './farther.j2'] %}",
      "src/farther.j2": "far",
      "main.js": rendering("./src/a/page.j2"),
    };
    expect((await built(files, PLAIN)).result).toBe("near far");
  });

  test("takes names from the top of the search path, as a FileSystemLoader does", async () => {
    const files = {
      "templates/a/page.j2": "{% include '/top.j2' %}{% include './other.j2' %}",
      "templates/top.j2": "1",
      "templates/other.j2": "2",
      "main.js": rendering("./templates/a/page.j2"),
    };
    expect((await built(files)).result).toBe("12");
  });

  test("takes syntax options, and the application's filters from setup", async () => {
    const files = {
      "page.j2": "{% if true %}\n{{ 2|money }}{% endif %}",
      "setup.js": `import { RuntimeEnvironment } from "jingu/runtime";
        export default (templates) => new RuntimeEnvironment(templates).addFilter("money", (n) => n + " €");`,
      "main.js": rendering("./page.j2"),
    };
    expect((await built(files, { ...PLAIN, trimBlocks: true, setup: "setup.js" })).result).toBe("2 €");
    await expect(built(files, PLAIN)).rejects.toThrow(/page\.j2:2:6.*'money'/);
  });

  test("a name chosen at run time warns, unless its candidates are named", async () => {
    const files = {
      "templates/icons/ok.svg": "OK",
      "templates/page.j2": "{% include 'icons/' ~ name ~ '.svg' ignore missing %}",
      "main.js": rendering("./templates/page.j2", '{ name: "ok" }'),
    };
    expect((await built(files)).warnings.join()).toContain("chooses a template at run time");
    expect(await built(files, { searchPath: "templates", autoescape: true, dynamic: /^icons\// })).toMatchObject({
      result: "OK",
      warnings: [],
    });
  });

  test.each([
    ["\n{% include 'nope.html' %}", /page\.j2:2:12: template 'nope.html' not found/],
    ["{% include 'bad.j2' %}", /bad\.j2:2:\d+/],
    ["{% include '../../outside' %}", /not found/],
  ])("%j fails with the place of the fault", async (source, message) => {
    const files = { "page.j2": source, "bad.j2": "\n{% if %}", "main.js": rendering("./page.j2") };
    await expect(built(files, PLAIN)).rejects.toThrow(message);
  });

  test("a search path that does not exist is named", async () => {
    await expect(built({ "main.js": "" }, { searchPath: "nope" })).rejects.toThrow(/'searchPath' names .*nope/);
  });

  test.each(Object.entries(SAVED_AS))("reads templates saved as %s", async (_, save) => {
    const files = { "a.j2": save("é\n{% include 'b.j2' %}\n"), "b.j2": save("ü\n"), "main.js": rendering("./a.j2") };
    expect((await built(files, PLAIN)).result).toBe("é\nü");
  });
});

describe("the development server", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  async function serve(files) {
    const root = project({ ...SITE, "index.html": '<script type="module" src="/main.js"></script>', ...files });
    const plugins = [jingu({ searchPath: "templates", autoescape: true })];
    const options = { host: "127.0.0.1", port: 0 };
    const server = await createServer({ root, configFile: false, logLevel: "silent", plugins, server: options });
    onTestFinished(() => server.close());
    await server.listen();
    return { root, server, address: server.resolvedUrls.local[0] };
  }

  test.each(["./src/page.html.jinja", "./src/page.html?jinja"])(
    "shows each change to %s and its parts",
    async (path) => {
      const { root, address } = await serve({
        "src/page.html": SITE["src/page.html.jinja"],
        "main.js": `import page from "${path}"; document.body.innerHTML = page.render({ name: "a" });`,
      });
      const page = await browser.newPage();
      onTestFinished(() => page.close());
      const shows = (html) => expect.poll(() => page.innerHTML("body"), { timeout: 30_000 }).toBe(html);
      const save = (name, text) => writeFileSync(join(root, name), text);
      await page.goto(address);
      await shows("<h1><em>A</em></h1>");

      save("templates/parts.html", "{% macro em(text) %}<b>{{ text }}</b>{% endmacro %}");
      await shows("<h1><b>a</b></h1>");
      save("templates/note.html", "<p>new</p>");
      await shows("<h1><b>a</b></h1><p>new</p>");
      rmSync(join(root, "templates/note.html"));
      await shows("<h1><b>a</b></h1>");

      // Vite's overlay misses an error that comes before the reloaded page has connected.
      const refusal = page.waitForResponse((response) => response.status() === 500);
      save("templates/base.html", "{% include 'later/part.html' %}");
      expect(await (await fetch((await refusal).url())).text()).toContain("'later/part.html' not found");
      mkdirSync(join(root, "templates/later"));
      save("templates/later/part.html", "<p>mended</p>");
      await shows("<p>mended</p>");

      save(path.replace("?jinja", ""), "<p>alone</p>");
      await shows("<p>alone</p>");
    },
  );

  test("serves the endings that Vite has a use for, and their changes", async () => {
    const { root, address } = await serve({
      ...OF_EVERY_KIND,
      "main.js": OF_EVERY_KIND["main.js"].replace("export default", "document.body.textContent ="),
    });
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const text = () => expect.poll(() => page.textContent("body"), { timeout: 30_000 });
    await page.goto(address);
    await text().toBe(KINDS.map(() => "{ 1 <").join());
    writeFileSync(join(root, "x.css"), "changed");
    await text().toMatch(/^changed,/);
  });

  test("renders on the server, and sees changes there", async () => {
    const { root, server } = await serve({ "main.js": rendering("./src/page.html.jinja", '{ name: "a" }') });
    const result = async () => (await server.ssrLoadModule("/main.js")).default;
    expect(await result()).toBe("<h1><em>A</em></h1>");
    writeFileSync(join(root, "templates/base.html"), "changed");
    await expect.poll(result, { timeout: 30_000 }).toBe("changed");
  });

  test("serves no file as a template that server.fs keeps back", async () => {
    const outside = scratch({ "a.txt": "private words", "a.j2": "private words" });
    const { address } = await serve({ ".env": "private words" });
    for (const path of [`@fs${outside}/a.txt?import&jinja`, `@fs${outside}/a.j2?import`, ".env?import&jinja"]) {
      const response = await fetch(address + path);
      expect(response.ok, path).toBe(false);
      expect(await response.text()).not.toContain("private words");
    }
  });
});
