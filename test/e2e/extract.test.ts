import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { po } from "gettext-parser";
import { Environment, loadCatalogue } from "jingu";
import { expect, test } from "vitest";
import { scratch } from "../tooling/commands/scratch.ts";

const TEMPLATE = [
  String.raw`{# Translators: "quoted", with \ and é #}{{ _("A \"quote\", a \\, a\ttab and a\r\nline") }}`,
  `{{ _("${"日本語 😀 ".repeat(20)}") }}`,
  "{% trans name='Ada' %}Hello {{ name }}, 100%{% endtrans %}",
  "{% trans 'cart' n=2 %}{{ n }} item{% pluralize %}{{ n }} items{% endtrans %}",
  '{{ _("day") }}',
  '{{ ngettext("day", "days", 2) }}',
  '{{ pgettext("verb", "day") }}',
].join("|");

test("GNU gettext takes the file, and its translations reach every message", () => {
  const { jingu, run, read, cwd } = scratch({ "my page.j2": TEMPLATE });
  expect(jingu("extract . -o messages.pot").status).toBe(0);
  expect(run("msgfmt --check -o empty.mo messages.pot").status).toBe(0);
  expect(run("msginit --no-translator -l de_DE.UTF-8 -i messages.pot -o de.po").status).toBe(0);

  const table = po.parse(read("de.po"));
  for (const entry of Object.values(table.translations).flatMap(Object.values)) {
    if (entry.msgid) entry.msgstr = [entry.msgid, entry.msgid_plural].filter(Boolean).map((form) => `«${form}»`);
  }
  writeFileSync(join(cwd, "de.po"), po.compile(table));
  expect(run("msgfmt --check -o de.mo de.po").status).toBe(0);

  const env = new Environment({ extensions: ["i18n"] });
  const untranslated = env.fromString(TEMPLATE).render().split("|");
  env.installTranslations(loadCatalogue(join(cwd, "de.mo")));
  expect(env.fromString(TEMPLATE).render().split("|")).toEqual(untranslated.map((text) => `«${text}»`));
});

test("msginit gives a language its own number of plural forms", () => {
  const { jingu, run } = scratch({ "a.j2": '{{ ngettext("day", "days", n) }}' });
  jingu("extract . -o messages.pot");
  const { stdout } = run("msginit --no-translator -l pl_PL.UTF-8 -i messages.pot -o -");
  expect(stdout).toContain("nplurals=3");
  expect(stdout).toContain("msgstr[2]");
});
