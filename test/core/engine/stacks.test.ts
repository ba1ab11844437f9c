import { setImmediate as tick } from "node:timers/promises";
import { inspect } from "node:util";
import { Extension, TemplateRuntimeError } from "jingu";
import { Library } from "jingu/django";
import nunjucks from "jingu/nunjucks";
import { describe, expect, test } from "vitest";
import { environment } from "../../languages/nunjucks/support.ts";
import { BACKENDS, MODES, WAYS } from "../../support/cases.ts";
import { ENGINES, RENDERERS } from "../../support/languages.ts";

class AppError extends Error {}

function raise() {
  throw new AppError("no such user");
}

const data = {
  raise,
  user: Object.defineProperty({ raise }, "name", { get: raise, enumerable: true }),
  text: new (class {
    toString = raise;
  })(),
  rows: { [Symbol.iterator]: () => ({ next: raise }) },
  get lazy() {
    return raise();
  },
};

/** The template's places in what a logger prints. */
const placesOf = (error) => [...inspect(error).matchAll(/at template \((.*):\d+\)/g)].map(([, place]) => place);

async function caught(work) {
  try {
    return new Error(`expected an error, got ${await work()}`);
  } catch (error) {
    return error;
  }
}

const ALL = Object.keys(ENGINES).flatMap((language) => WAYS.map((way) => [language, ...way]));

describe.each(ALL)("%s, %s, %s", (language, backend, mode) => {
  const isDjango = language === "Django";
  const call = isDjango ? "{{ raise }}" : "{{ raise() }}";
  function make(templates) {
    const builtins = [new Library().filter("raise", raise, { argument: "none" }).simpleTag("raise", raise)];
    if (isDjango) return ENGINES.Django(templates, { backend, builtins });
    return ENGINES[language](templates, { backend }).addFilter("raise", raise).addTest("raise", raise);
  }
  const failure = (name, templates, given = data) =>
    caught(() => MODES[mode](make(templates).getTemplate(name), given));

  test("the stack of the application's error ends with the template's places", async () => {
    const sources = [
      call,
      "{{ 1|raise }}",
      "{{ user.name }}",
      "{{ lazy }}",
      "{{ text }}",
      "{% for row in rows %}{% endfor %}",
      ...(isDjango ? ["{% raise %}", "{{ user.raise }}"] : ["{{ 1 is raise }}", "{{ [1]|map('raise')|list }}"]),
    ];
    for (const source of sources) {
      const error = await failure("page", { page: "\n{% include 'part' %}", part: `\n\n${source}` });
      expect(error, source).toBeInstanceOf(AppError);
      expect(error.stack, source).toMatch(/^Error: no such user\n +at .*raise/);
      expect(placesOf(error), source).toEqual(["part:3", "page:2"]);
    }
  });

  test("an error that is thrown again has only its latest places", async () => {
    const thrown = Object.seal(new AppError("again"));
    for (const name of ["one", "two", "two"]) {
      const given = { raise: () => fail(thrown) };
      expect(await failure(name, { [name]: call }, given)).toBe(thrown);
      expect(placesOf(thrown)).toEqual([`${name}:1`]);
    }
  });

  test("a frozen error comes out as it is", async () => {
    for (const thrown of [new AppError("frozen"), new TemplateRuntimeError("frozen")].map(Object.freeze)) {
      expect(await failure("page", { page: call }, { raise: () => fail(thrown) })).toBe(thrown);
    }
  });

  test("a render inside a function keeps its places", async () => {
    const inner = make({ inner: `\n${call}` }).getTemplate("inner");
    const given = { raise: () => (mode.endsWith("Async") ? inner.renderAsync(data) : inner.render(data)) };
    expect(placesOf(await failure("page", { page: call }, given))).toEqual(["inner:2", "page:1"]);
  });

  test.runIf(mode.endsWith("Async"))("a rejection has the place that waited, and none of another render", async () => {
    expect(placesOf(await failure("page", { page: `\n${call}` }, { raise: () => tick().then(raise) }))).toEqual([
      "page:2",
    ]);
    const shared = tick().then(raise);
    const [error] = await Promise.all(
      ["one", "two"].map((name) => failure(name, { [name]: "{{ a }}" }, { a: shared })),
    );
    expect(placesOf(error)).toHaveLength(1);
  });
});

function fail(thrown) {
  throw thrown;
}

test.each(["Ansible", "chat"])("in %s", async (language) => {
  const error = await caught(() => RENDERERS[language]("\n{{ raise() }}", { raise }));
  expect(error).toBeInstanceOf(AppError);
  expect(placesOf(error)).toEqual([expect.stringMatching(/:2$/)]);
});

test.each(BACKENDS)("Nunjucks wraps the error, and both name the place: %s", async (backend) => {
  for (const source of ["{{ 1|raise }}", "{{ raise() }}", "{{ user.name }}", "{{ text }}", "{{ lazy }}"]) {
    const env = environment(nunjucks, { page: `\n${source}` }, { backend }).addFilter("raise", raise);
    const { stack, cause } = await caught(() => env.render("page", data));
    expect(stack, source).toContain("(page) [Line 2,");
    expect(cause).toBeInstanceOf(AppError);
    expect(placesOf(cause)).toEqual(["page:2"]);
  }
});

test("an error from parsing the application's tag names that tag", async () => {
  class Raising extends Extension {
    tags = ["raise"];
    parse = raise;
  }
  const templates = { page: "{% include 'part' %}", part: "{% if a %}\n{% raise %}{% endif %}" };
  for (const env of [
    ENGINES.Jinja(templates, { extensions: [Raising] }),
    ENGINES.Django(templates, { builtins: [new Library().tag("raise", raise)] }),
  ]) {
    expect(placesOf(await caught(() => env.getTemplate("page").render()))).toEqual(["part:2", "page:1"]);
  }
  const env = environment(nunjucks, templates).addExtension("raising", { tags: ["raise"], parse: raise });
  expect((await caught(() => env.render("page"))).stack).toContain("(part) [Line 2,");
});
