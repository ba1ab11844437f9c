import { Environment, StrictUndefined } from "jingu";
import { SandboxedEnvironment } from "jingu/sandbox";
import { describe, expect, test } from "vitest";
import { ALL_WAYS } from "../../../support/ways.ts";

describe.each(ALL_WAYS)("a template of another environment keeps its rules: $title", ({ render, environment, run }) => {
  const strict = environment({ undefined: StrictUndefined }).addFilter("its_filter", (text) => `<${text}>`);
  const other = (source) => ({ other: strict.fromString(source) });
  const MACRO = "{% macro m() %}{{ ['a']|map('its_filter')|join }}{{ caller() if caller is defined }}{% endmacro %}";

  test.each([
    ["{% include other %}", "{{ missing }}"],
    ["{% extends other %}", "{{ missing }}"],
    ["{% import other as o %}{{ o.m() }}", "{% macro m() %}{{ missing }}{% endmacro %}"],
  ])("%s is strict", async (source, inner) => {
    await expect(render(source, other(inner))).rejects.toThrow("'missing' is undefined");
  });

  test.each([
    ["{% include other %}[{{ missing }}]", "{{ ['a']|map('its_filter')|join }}", "<a>[]"],
    ["{% from other import m %}{{ m() }}{% call m() %}[{{ missing }}]{% endcall %}", MACRO, "<a><a>[]"],
    ["{% extends other %}{% block b %}[{{ missing }}]{% endblock %}", "{% block b %}{% endblock %}", "[]"],
  ])("%s has its filters, and the template around it stays lenient", async (source, inner, output) => {
    expect(await render(source, other(inner))).toBe(output);
  });

  test("a sandbox's guard still holds for work that it hands on", async () => {
    const library = new Environment().fromString("{% macro show(items) %}{{ items|list }}{% endmacro %}");
    const source = "{% import library as l %}{{ l.show([user]|map(attribute='_secret')|map('string')) }}";
    const user = new (class {
      _secret = "hidden";
    })();
    expect(await run(new SandboxedEnvironment().fromString(source), { library, user })).toBe("['']");
  });
});
