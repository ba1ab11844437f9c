import fc from "fast-check";
import { afterEach, describe, expect, test } from "vitest";
import { ALL_WAYS } from "../../../support/ways.ts";

const RUN = "globalThis.escaped = true";

/** Each would leave a JavaScript string, comment or template literal that it was pasted into. */
const BREAKOUTS = [
  `"+(${RUN})+"`,
  `'+(${RUN})+'`,
  `\\"+(${RUN})//`,
  `\`+(${RUN})+\``,
  `\${${RUN}}`,
  `*/${RUN};/*`,
  `\n${RUN};//`,
  `\u2028${RUN};//`,
  "$& $' $` \\u0041 \\",
  "\0\ud800",
];

const literal = (text) => `'${text.replace(/['\\]/g, "\\$&")}'`;

/** Reserved words, and names that generated code could well use for itself. */
const NAMES =
  `arguments await class const delete eval function let new null return static this throw typeof undefined var
  void yield async NaN Infinity Object globalThis process context ctx out sink rt t v0 v1 t0 k0 _ toString valueOf`.split(
    /\s+/,
  );

afterEach(() => expect(globalThis).not.toHaveProperty("escaped"));

describe.each(ALL_WAYS)("$title", ({ render, failure }) => {
  test.each(BREAKOUTS)("%j stays text in data, strings, keys and comments", async (text) => {
    const quoted = literal(text);
    const source = `${text}|{% raw %}${text}{% endraw %}|{# ${text} #}{{ ${quoted} }}|{{ d[${quoted}] }}|{{ {${quoted}: 1}|first }}|{{ ''|default(${quoted}, true) }}`;
    expect(await render(source, { d: { [text]: text } })).toBe(Array(6).fill(text).join("|"));
  });

  test.each(BREAKOUTS)("%j stays text as the name of a template", async (name) => {
    const templates = { [name]: "{% block a %}{{ 1 // n }}{% endblock %}" };
    const source = `{% include ${literal(name)} %}`;
    expect(await render(source, { n: 1 }, { name, templates })).toBe("1");
    expect((await failure(source, { n: 0 }, { name, templates })).templateName).toBe(name);
  });

  test.each(NAMES)("%s is a name like any other", async (name) => {
    const source = `{{ N }}{{ d.N }}{% for N in [3] %}{{ N }}{% endfor %}{% block N %}4{% endblock %}
      {%- macro N(N) %}{{ N }}{% endmacro %}{{ N(N=5) }}{% set N = 6 %}{{ N }}`.replaceAll("N", name);
    expect(await render(source, { [name]: 1, d: { [name]: 2 } })).toBe("123456");
    expect(await render(`{{ ${name} is defined }}`)).toBe("False");
  });

  test("data that looks like a template is not rendered", async () => {
    expect(await render("{{ v }}{% set t %}{{ v }}{% endset %}{{ t }}", { v: "{{ 1 }}" })).toBe("{{ 1 }}{{ 1 }}");
  });

  test("any string comes back from a literal and from a raw block", () => {
    const unit = fc.oneof(fc.constantFrom(..."\"'`\\$%{}#/*\n\u2028"), fc.string({ unit: "binary", maxLength: 1 }));
    const texts = fc.string({ unit }).filter((text) => !text.includes("\r"));
    const survives = async (text) => {
      expect(await render(`{{ ${literal(text)} }}{% raw %}${text}{% endraw %}`)).toBe(text + text);
    };
    return fc.assert(fc.asyncProperty(texts, survives), { seed: 1, numRuns: 50 });
  });
});
