import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ModuleLoader } from "jingu";
import { Catalogue, DjangoEnvironment, loadDjangoLocale, plainDate } from "jingu/django";
import { RuntimeEnvironment } from "jingu/runtime";
import { Temporal } from "temporal-polyfill";
import { describe, expect, test } from "vitest";
import { project } from "../../features/precompile/project.ts";
import { SAVED_AS, scratch } from "../../tooling/commands/scratch.ts";
import { ALL_WAYS, django, render } from "./support.ts";

const po = (messages) =>
  Object.entries(messages)
    .map(([id, text]) => `msgid "${id}"\nmsgstr "${text}"\n`)
    .join("\n");

const GERMAN_FORMATS =
  'DATE_FORMAT = "j. F Y"  # 5. März\nDECIMAL_SEPARATOR = ","\nTHOUSAND_SEPARATOR = "."\nNUMBER_GROUPING = 3\n';
const FILES = {
  "conf/locale/de/LC_MESSAGES/django.po": po({ March: "März", "yes,no,maybe": "Ja,Nein,Vielleicht" }),
  "conf/locale/de/formats.py": GERMAN_FORMATS,
  "conf/locale/de_CH/formats.py": "THOUSAND_SEPARATOR = '\\xa0'\nNUMBER_GROUPING = (3, 2, 0)\n",
  "conf/locale/es/LC_MESSAGES/django.po": po({ March: "marzo" }),
  "conf/locale/es/formats.py": 'DATE_FORMAT = r"j \\d\\e F"\n',
  "contrib/humanize/locale/de/LC_MESSAGES/django.po": po({ two: "zwei" }),
  "first/de/LC_MESSAGES/django.po": po({ March: "Lenz", Hi: "Hallo" }),
  "second/de/LC_MESSAGES/django.po": po({ Hi: "Servus", Bye: "Tschüss" }),
};
const PAGE = '{{ d|date:"F" }} {{ 1.5 }} {{ True|yesno }}';
const DATA = { d: plainDate(2026, 3, 5) };

const localeIn = (files = FILES) => join(project(files), "conf/locale");
const show = (source, locale, options) =>
  django(options).fromString(`{% load humanize i18n %}${source}`).render(DATA, { locale });

describe("djangoLocale", () => {
  test.each(ALL_WAYS)("gives Django's messages and formats: $title", async ({ render }) => {
    expect(await render(PAGE, DATA, { languageCode: "de", djangoLocale: localeIn() })).toBe("März 1,5 Ja");
  });

  test.each([
    ["de-ch", "{{ d }} {{ 1234567.5|intcomma }} {{ 2|apnumber }}", "5. März 2026 12\xa034\xa0567,5 zwei"],
    ["es-mx", "{{ d }} {{ 1234567|intcomma }} {{ True|yesno }}", "5 de marzo 1234567 yes"],
    ["en", '{{ d }} {% language "de" %}{{ d }}{% endlanguage %}', "March 5, 2026 5. März 2026"],
    ["xx", PAGE, "March 1.5 yes"],
  ])("%s: %s", (locale, source, expected) => {
    expect(show(source, locale, { djangoLocale: localeIn() })).toBe(expected);
  });

  test("lies under the application's own, of which the first in a list wins", () => {
    const root = project(FILES);
    const options = {
      djangoLocale: loadDjangoLocale(join(root, "conf/locale")),
      translations: [join(root, "first"), { de: new Catalogue({ Ok: "Gut" }) }, join(root, "second")],
      formats: { de: { DECIMAL_SEPARATOR: "·" } },
    };
    const source = '{{ d }} {{ 1.5 }} {{ _("Hi") }} {{ _("Ok") }} {{ _("Bye") }}';
    expect(show(source, "de", options)).toBe("5. Lenz 2026 1·5 Hallo Gut Tschüss");
  });

  test.each(Object.entries(SAVED_AS))("reads formats saved as %s", (_, saved) => {
    const djangoLocale = localeIn({ ...FILES, "conf/locale/de/formats.py": saved(GERMAN_FORMATS) });
    expect(show("{{ d }}", "de", { djangoLocale })).toBe("5. März 2026");
  });

  test("refuses what it cannot read", () => {
    expect(() => django({ djangoLocale: project() })).toThrow("is not Django's conf/locale");
    const djangoLocale = localeIn({ ...FILES, "conf/locale/de/formats.py": '\nDATE_FORMAT = "j" + X\n' });
    expect(() => show("{{ d }}", "de", { djangoLocale })).toThrow("formats.py:2: a value of DATE_FORMAT");
  });
});

describe("without Django's data", () => {
  test.each([
    ["de", '{{ d|date:"F" }}', "translation of 'March': set the option 'djangoLocale'"],
    ["de", "{{ 1.5 }}", "formats of dates and numbers: set the option 'djangoLocale'"],
    ["de", "{{ True|yesno }}", "or supply your own in 'translations'"],
    ["en-gb", "{{ d }}", "or supply your own in 'formats'"],
  ])("%s: %s says what to do", (locale, source, message) => {
    expect(() => show(source, locale, { translations: { de: new Catalogue({ Hi: "Hallo" }) } })).toThrow(message);
  });

  test("a folder that lacks the language, or humanize, says so", () => {
    const djangoLocale = localeIn({ "conf/locale/de/LC_MESSAGES/django.po": po({ March: "März" }) });
    expect(() => show(PAGE, "fr", { djangoLocale })).toThrow("add that language");
    expect(() => show("{{ 2|apnumber }}", "de", { djangoLocale })).toThrow("contrib/humanize/locale");
  });

  test("a render that needs none of it, or has the application's, goes on", () => {
    const source = '{{ 12345678901 }} {{ d|date:"Y-m-d" }} {{ _("Hi") }} {{ "fr"|language_name }}';
    expect(show(source, "de")).toBe("12345678901 2026-03-05 Hi French");
    expect(show(PAGE, "en-gb")).toBe("March 1.5 yes");
    const translations = { de: new Catalogue({ March: "März", "Date (with time)": "Datum (mit Uhrzeit)" }) };
    expect(show(PAGE, "de", { translations, formats: { de: { DECIMAL_SEPARATOR: "," } } })).toBe("März 1,5 yes");
  });
});

describe("precompiled templates bring the chosen languages along", () => {
  test("in a folder, once for all", () => {
    const root = project(FILES);
    const options = { templates: { "a/b.html": PAGE }, djangoLocale: join(root, "conf/locale"), locales: ["de-CH"] };
    django(options).compileTemplates(join(root, "out"));
    expect(readFileSync(join(root, "out/a/b.html.mjs"), "utf8")).not.toContain("März");
    const env = new DjangoEnvironment({ loader: new ModuleLoader(join(root, "out")), languageCode: "de-ch" });
    expect([env.listTemplates(), env.getTemplate("a/b.html").render(DATA)]).toEqual([["a/b.html"], "März 1,5 Ja"]);
    expect(() => django({ ...options, locales: ["ed"] }).compileTemplates(root)).toThrow("no language 'ed'");
  });

  test("from the command", async () => {
    const { jingu } = scratch({ ...FILES, "t/a.html": PAGE });
    const file = join(project(), "out.mjs");
    expect(jingu(`compile t -o ${file} --language django --django-locale conf/locale --locales de`).status).toBe(0);
    const template = new RuntimeEnvironment(await import(file)).getTemplate("a.html");
    expect([template.render(DATA, { locale: "de" }), template.render(DATA)]).toEqual(["März 1,5 Ja", "March 1.5 yes"]);
    expect(() => template.render(DATA, { locale: "es" })).toThrow("with 'es' in 'locales' (--locales)");
  });
});

test("the command takes the folders and the library as the errors say", () => {
  const library = new URL("../../../dist/node/django.js", import.meta.url);
  const { jingu } = scratch({
    ...FILES,
    "shop.js": `import { Library } from "${library}"; export default new Library().simpleTag("price", () => 5);`,
    "package.json": '{"type": "module"}',
    "t.html": '{% load shop %}{% price %} {{ 1.5 }} {{ _("Hi") }}',
  });
  const advice = /new DjangoEnvironment\(\{ libraries: \{ shop: .*--libraries shop=\.\/shop\.js/;
  expect(() => render("{% load shop %}")).toThrow(advice);
  const flags = "--libraries shop=./shop.js --language-code de --django-locale conf/locale --translations first";
  expect(jingu(`render t.html --language django ${flags}`)).toMatchObject({ stderr: "", stdout: "5 1,5 Hallo" });
});

describe.each(ALL_WAYS)("dates without a zone: $title", ({ render }) => {
  const options = { timeZone: "America/Los_Angeles" };

  test.each([plainDate, (iso) => Temporal.PlainDate.from(iso)])("a day stays that day", async (day) => {
    const [born, next] = [day("1990-03-05"), day("1990-03-06")];
    const source =
      '{{ born }}|{{ born|date:"D j" }}|{{ born.year }} {{ born.isoformat }}|{{ born|timesince:next }}|' +
      "{% if born < next and born == same and same in all %}in order{% endif %}|{{ all|json_script }}";
    expect(await render(source, { born, next, same: day("1990-03-05"), all: [born] }, options)).toBe(
      'March 5, 1990|Mon 5|1990 1990-03-05|1\xa0day|in order|<script type="application/json">["1990-03-05"]</script>',
    );
  });

  test("Temporal's times stay too, and its instants move", async () => {
    const times = [
      Temporal.PlainTime.from("14:30"),
      Temporal.PlainDateTime.from("2026-03-05T14:30:00.000123"),
      Temporal.ZonedDateTime.from("2026-03-05T15:30[Europe/Berlin]"),
    ];
    expect(await render('{% for t in times %}{{ t }} {{ t|time:"u" }}|{% endfor %}', { times }, options)).toBe(
      "2:30 p.m. 000000|March 5, 2026, 2:30 p.m. 000123|March 5, 2026, 6:30 a.m. 000000|",
    );
  });
});

test("plainDate takes only a day of the calendar", () => {
  for (const given of [[2026, 2, 30], [2026, 0, 1], ["5.3.2026"]]) expect(() => plainDate(...given)).toThrow(TypeError);
});

test("querystring tells a request without a query from no request", () => {
  expect(() => render("{% querystring a=1 %}", { request: {} })).toThrow("finds no query in 'request'");
  expect(() => render("{% querystring a=1 %}")).toThrow("needs the variable 'request'");
});
