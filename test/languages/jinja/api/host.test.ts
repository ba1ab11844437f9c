import {
  Environment,
  escape as escapeHtml,
  isUndefined,
  Markup,
  makeLoggingUndefined,
  passContext,
  passEnvironment,
  passEvalContext,
  renderString,
  StrictUndefined,
  Undefined,
  UndefinedError,
} from "jingu";
import { describe, expect, test } from "vitest";

describe("functions that ask for their surroundings", () => {
  test("passContext sees data, assignments and globals, as a filter, a test and a global", () => {
    const env = new Environment({ globals: { g: 3 } });
    const read = passContext((context, name) => context.get(name, "?"));
    env.addGlobal("read", read).addFilter("read", read);
    env.addTest(
      "known",
      passContext((context, name) => context.has(name)),
    );
    const source = "{% set b = 2 %}{{ read('a') }}{{ 'b'|read }}{{ ['g', 'z']|map('read')|join }}{{ 'z' is known }}";
    expect(env.fromString(source).render({ a: 1 })).toBe("123?False");
  });

  test("the context is read-only, and lists its variables", () => {
    let seen = null;
    const keep = passContext((context) => {
      seen = context;
      context.getAll().a = 9;
      return context.resolve("missing");
    });
    const env = new Environment({ undefined: StrictUndefined });
    const template = env.fromString("{% set b = 2 %}{{ keep()|default(a) }}", { name: "page" });
    expect(template.render({ a: 1, keep })).toBe("1");
    expect([seen.name, seen.environment, seen.getExported()]).toEqual(["page", env, { b: 2 }]);
    expect(seen.getAll()).toMatchObject({ a: 1, b: 2 });
    expect(() => Object.assign(seen, { name: "other" })).toThrow(TypeError);
  });

  test("passEvalContext follows the autoescape tag", () => {
    const mode = passEvalContext(({ autoescape }) => autoescape);
    expect(renderString("{{ mode() }}{% autoescape true %}{{ mode() }}{% endautoescape %}", { mode })).toBe(
      "FalseTrue",
    );
  });

  test("passEnvironment gets the overlay that renders, and finalize can ask too", () => {
    const env = new Environment({ finalize: passEnvironment(({ options }, value) => `${value}:${options.timeZone}`) });
    expect(env.overlay({ timeZone: "UTC" }).fromString("{{ 1 }}").render()).toBe("1:UTC");
  });

  test("marking a function leaves the original as it was", () => {
    const count = (...args) => args.length;
    expect(renderString("{{ marked() }}{{ count() }}", { count, marked: passContext(count) })).toBe("10");
  });
});

describe("kinds of undefined", () => {
  test("a subclass decides how a missing value prints and chains", () => {
    class Placeholder extends Undefined {
      toString() {
        return `[${this.name}]`;
      }
      getAttribute(name) {
        return new Placeholder({ name: `${this.name}.${name}` });
      }
    }
    expect(renderString("{{ a }} {{ a.b.c }} {{ a is defined }}", {}, { undefined: Placeholder })).toBe(
      "[a] [a.b.c] False",
    );
    expect([new Placeholder(), undefined, null].map(isUndefined)).toEqual([true, true, false]);
  });

  test("makeLoggingUndefined logs uses and failures, and not tests", () => {
    const log = [];
    const logger = { warn: (text) => log.push(`W ${text}`), error: (text) => log.push(`E ${text}`) };
    const options = { undefined: makeLoggingUndefined({ logger }) };
    const source = "{{ a }}{% if b %}{% endif %}{% for x in c %}{% endfor %}{{ d|default(1) }}{{ e.f }}";
    expect(() => renderString(source, {}, options)).toThrow(UndefinedError);
    expect(log.map((line) => line.replace(/ .*'(\w)'.*/, "$1"))).toEqual(["Wa", "Wb", "Wc", "Ee"]);
  });
});

describe("Markup", () => {
  test("escape escapes once", () => {
    const once = escapeHtml(`<a href="x">'&`);
    expect(once).toBeInstanceOf(Markup);
    expect(String(Markup.escape(once))).toBe("&lt;a href=&#34;x&#34;&gt;&#39;&amp;");
    expect([null, 1.5, ["<"]].map((value) => String(escapeHtml(value)))).toEqual(["None", "1.5", "[&#39;&lt;&#39;]"]);
  });

  test("its methods escape what they put in", () => {
    expect(String(new Markup("<i>{}</i>{x}").format("<", { x: new Markup("<br>") }))).toBe("<i>&lt;</i><br>");
    expect(String(new Markup("<br>").join(["<", new Markup("<hr>")]))).toBe("&lt;<br><hr>");
    expect(new Markup("&lt;&eacute;&#33;").unescape()).toBe("<é!");
    expect(new Markup("<p>a  <!-- b -->&amp; c</p>").striptags()).toBe("a & c");
  });
});
