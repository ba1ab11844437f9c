import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SAVED_AS, scratch } from "./scratch.ts";

const entriesOf = ({ stdout }) => stdout.trimEnd().split("\n\n").slice(1);

test("plurals, contexts, locations and comments", () => {
  const { jingu } = scratch({
    "a.html": `{# for developers #}{{ _("Save") }}{{ _(dynamic) }}
{#- Translators: in the cart.
    Keep it short. -#}
{% trans "shop" trimmed n=items|length %}
  One item
{% pluralize %}
  {{ n }} items, 100%
{% endtrans %}{{ pgettext("verb", "Save") }}{{ _("2") }}{{ _("1") }}`,
    "b.html": '\n{{ ngettext("Save", "Saves", n) }}',
  });
  expect(entriesOf(jingu("extract ."))).toEqual([
    '#: a.html:1\n#: b.html:2\nmsgid "Save"\nmsgid_plural "Saves"\nmsgstr[0] ""\nmsgstr[1] ""',
    `#: a.html:4\n#. Translators: in the cart.\n#. Keep it short.\n#, python-format
msgctxt "shop"\nmsgid "One item"\nmsgid_plural "%(n)s items, 100%%"\nmsgstr[0] ""\nmsgstr[1] ""`,
    '#: a.html:8\nmsgctxt "verb"\nmsgid "Save"\nmsgstr ""',
    '#: a.html:8\nmsgid "2"\nmsgstr ""',
    '#: a.html:8\nmsgid "1"\nmsgstr ""',
  ]);
});

test("other functions and comment tags", () => {
  const { jingu } = scratch({ "a.j2": '{# Hint: a verb #}{{ t("Open", "menu") }}' });
  expect(entriesOf(jingu("extract . -k t:1,2c -c Hint:"))).toEqual([
    '#: a.j2:1\n#. Hint: a verb\nmsgctxt "menu"\nmsgid "Open"\nmsgstr ""',
  ]);
  expect(jingu("extract . -k t:x").status).toBe(2);
});

test("warns of what a catalogue cannot hold", () => {
  const result = scratch({}).jingu(
    "extract -",
    '{{ _("") }}{{ _("\\0") }}{{ ngettext("a", "b", 1) }}{{ ngettext("a", "c", 1) }}',
  );
  expect(result.stderr.match(/^<stdin>:1: warning/gm)).toHaveLength(3);
  expect(entriesOf(result)).toHaveLength(1);
});

test("writes nothing where a template does not parse", () => {
  const { jingu, cwd } = scratch({ "a.j2": '{{ _("a") }}', "b.j2": "{% trans %}" });
  expect(jingu("extract . -o out.pot")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^b.j2:1:/) });
  expect(existsSync(join(cwd, "out.pot"))).toBe(false);
});

test.each(Object.entries(SAVED_AS))("reads %s", (_, save) => {
  const { jingu } = scratch({ "a.j2": save("{# NOTE: a\nb #}\n{% trans %}é\nü{% endtrans %}\n") });
  expect(entriesOf(jingu("extract a.j2"))).toEqual(['#: a.j2:3\n#. NOTE: a\n#. b\nmsgid ""\n"é\\n"\n"ü"\nmsgstr ""']);
});
