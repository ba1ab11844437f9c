import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Catalogue, DictLoader, Environment, loadCatalogue, loadCatalogues, passContext } from "jingu";
import { describe, expect, test } from "vitest";
import { scratch } from "../../../core/loaders/scratch.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const using = (options = {}) => new Environment({ extensions: ["i18n"], ...options });
const german = new Catalogue({ Hello: "Hallo", "Hi %(name)s": "<i>Tag</i> %(name)s", "100%": "ganz" });

describe("choosing a language", () => {
  const languages = { de: german, pt_BR: new Catalogue({ Hello: "Oi" }), pt: new Catalogue({ Hello: "Olá" }) };

  test.each([
    ["de", "Hallo"],
    ["de-AT", "Hallo"],
    ["PT-br", "Oi"],
    ["pt_BR.UTF-8", "Oi"],
    ["pt-PT", "Olá"],
    ["en", "Hello"],
    ["constructor", "Hello"],
    [undefined, "Olá"],
  ])("%s", (locale, expected) => {
    const env = using();
    env.installTranslations(languages, { defaultLocale: "pt" });
    expect(env.fromString("{{ _('Hello') }}").render({}, { locale })).toBe(expected);
  });

  test("renders that run at once keep their own, also in imported macros", async () => {
    const env = using({ loader: new DictLoader({ lib: "{% macro hello() %}{{ _('Hello') }}{% endmacro %}" }) });
    env.installTranslations(new Map(Object.entries(languages)));
    const page = env.fromString("{% import 'lib' as lib %}{{ pause }}{{ lib.hello() }}{{ pause }}{{ _('Hello') }}");
    const renders = ["de", "pt"].map((locale) => page.renderAsync({ pause: Promise.resolve(" ") }, { locale }));
    expect(await Promise.all(renders)).toEqual([" Hallo Hallo", " Olá Olá"]);
  });

  test("translations come and go, and an overlay has its own", () => {
    const env = using();
    const hello = (from) => from.fromString("{{ _('Hello') }}").render();
    expect(hello(env)).toBe("Hello");
    env.installTranslations(german);
    const overlay = env.overlay({});
    expect([hello(env), hello(overlay)]).toEqual(["Hallo", "Hallo"]);
    overlay.installTranslations(() => languages.pt);
    expect([hello(env), hello(overlay)]).toEqual(["Hallo", "Olá"]);
    env.uninstallTranslations();
    expect([hello(env), hello(overlay)]).toEqual(["Hello", "Olá"]);
  });

  test("an overlay follows its parent's translations and its own gettext", () => {
    const env = using();
    const page = env.overlay({}).fromString("{{ _('Hello') }}");
    env.installTranslations(german);
    expect(page.render()).toBe("Hallo");
    env.addGlobal("gettext", (message) => message.toUpperCase());
    expect(env.overlay({}).fromString("{{ _('Hello') }}").render()).toBe("HELLO");
  });

  test("callables may read the context and be async, and need not know contexts", async () => {
    const env = using();
    env.installGettextCallables(
      passContext((context, message) => `${context.get("lang")}:${message}`),
      async (_singular, plural, count) => `${plural}/${count}`,
    );
    const page = env.fromString(
      "{% trans 'c' %}a{% endtrans %} {% trans 'c' n=2 %}b{% pluralize %}{{ n }}{% endtrans %}",
    );
    expect(await page.renderAsync({ lang: "fi" })).toBe("fi:a 2/2");
  });

  test("a table of plain texts is refused", () => {
    expect(() => using().installTranslations({ Hello: "Hallo" } as never)).toThrow("no 'gettext' method");
  });
});

describe("the two styles", () => {
  test.each([
    [true, "{% trans %}Hi {{ name }}{% endtrans %}", "<i>Tag</i> &lt;"],
    [false, "{% trans %}Hi {{ name }}{% endtrans %}", "<i>Tag</i> &lt;"],
    [true, "{{ _('Hi %(name)s', name=name) }}", "<i>Tag</i> &lt;"],
    [false, "{{ _('Hi %(name)s')|format(name=name) }}", "&lt;i&gt;Tag&lt;/i&gt; &lt;"],
    [true, "{% trans %}100%{% endtrans %}", "100%"],
    [false, "{% trans %}100%{% endtrans %}", "ganz"],
    [false, "{% trans n=2 %}{{ n }}% a{% pluralize %}{{ n }}% b{% endtrans %}", "2% b"],
  ])("newstyle %s: %s", (newstyle, source, expected) => {
    const env = using({ autoescape: true });
    env.fromString(source);
    env.installTranslations(german, { newstyle });
    expect(env.fromString(source).render({ name: "<" })).toBe(expected);
    expect(env.overlay({}).fromString(source).render({ name: "<" })).toBe(expected);
  });

  test("the policy trims unless the tag says otherwise", () => {
    const env = using();
    env.policies["ext.i18n.trimmed"] = true;
    const page = env.fromString("{% trans %} a\n b {% endtrans %}|{% trans notrimmed %} a\n{% endtrans %}");
    expect(page.render()).toBe("a b| a\n");
  });
});

describe("catalogues", () => {
  const load = (name, content, options?) => loadCatalogue(join(scratch({ [name]: content }), name), options);
  const po = fixture("pl.po").toString();

  // pl.mo is msgfmt's output for pl.po, and the answers are those of Python's gettext for it.
  test.each([
    ["pl.po", "as it is", po],
    ["pl.mo", "as it is", fixture("pl.mo")],
    ["pl.po", "with a BOM and CRLF", `\ufeff${po.replaceAll("\n", "\r\n")}`],
    ["pl.po", "with CR", po.replaceAll("\n", "\r")],
    ["pl.po", "in UTF-16", Buffer.from(`\ufeff${po}`, "utf16le")],
    [
      "pl.po",
      "in the charset of its header",
      Buffer.from(po.replace("UTF-8", "ISO-8859-2").replaceAll("ł", "\xb3"), "latin1"),
    ],
  ])("%s %s", (name, _, content) => {
    const catalogue = load(name, content);
    const files = [0, 1, 2, 5, 12, 22, 101].map((n) => catalogue.ngettext("%(num)s file", "%(num)s files", n).slice(8));
    expect(files).toEqual(["plików", "plik", "pliki", "plików", "plików", "pliki", "plików"]);
    const messages = ["Open", "Password", "Fuzzy", "Empty", "Obsolete", "constructor", "toString", 'Two\n"lines"'];
    const translated = ["Otwarte", "Hasło", "Fuzzy", "Empty", "Obsolete", "konstruktor", "toString", 'Dwie\n"linie"'];
    expect(messages.map((message) => catalogue.gettext(message))).toEqual(translated);
    expect([catalogue.pgettext("menu", "Open"), catalogue.pgettext("door", "Open")]).toEqual(["Otwórz", "Open"]);
    expect([1, 3].map((n) => catalogue.npgettext("time", "day", "days", n))).toEqual(["doba", "doby"]);
  });

  test("a folder gives each language, and a region falls back on its language", () => {
    const folder = scratch({
      "pl/LC_MESSAGES/messages.mo": fixture("pl.mo"),
      "pl_US.po": 'msgid "Open"\nmsgstr "Czynne"',
      "messages.pot": "",
      "de/LC_MESSAGES/other.po": "",
    });
    const catalogues = loadCatalogues(folder);
    expect([...catalogues.keys()]).toEqual(["pl", "pl_US"]);
    const env = using();
    env.installTranslations(catalogues);
    const page = env.fromString(
      "{{ _('Open') }} {% trans num=3 %}{{ num }} file{% pluralize %}{{ num }} files{% endtrans %}",
    );
    expect(page.render({}, { locale: "pl-US" })).toBe("Czynne 3 pliki");
    expect([...loadCatalogues(folder, { domain: "other" }).keys()]).toContain("de");
    expect(() => loadCatalogues(scratch())).toThrow("has no catalogue");
  });

  test.each([
    ["a.po", 'msgid "a"\nmsgstr "b\n\nmsgid "c"\nmsgstr "d"', "a.po:2: "],
    ["a.po", "<html>", "a.po:1: "],
    ["a.po", Buffer.from('msgid "a"\nmsgstr "\xe9"', "latin1"), /a\.po:2: .*'encoding' option/],
    ["a.po", po.replace("n==1", "process.exit()"), /a\.po: the plural rule .* is not valid/],
    ["a.mo", "", "a.mo: this is no .mo file"],
    ["a.mo", fixture("pl.mo").subarray(0, -3), "a.mo: this is no .mo file"],
    ["a.mo", fixture("pl.mo").subarray(0, 40), "a.mo: this is no .mo file"],
  ])("a faulty %s is refused (%#)", (name, content, message) => {
    expect(() => load(name, content)).toThrow(message);
  });

  // The forms for 0, 1, 2, 3, 11, 21, 100 and 103, as Python's gettext.c2py gives them.
  test.each([
    ["0", "00000000"],
    ["n>1", "00111111"],
    ["n%10==1 && n%100!=11 ? 0 : n != 0 ? 1 : 2", "20111011"],
    ["n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5", "01234453"],
    ["!n || !(n - 1 - 1)", "10100000"],
    ["n / 10 % 3 * 2 + (n < 3 == 1)", "11102422"],
  ])("the plural rule %s", (rule, expected) => {
    const catalogue = new Catalogue({ a: [..."012345"] }, { pluralForms: `nplurals=6; plural=${rule};` });
    expect([0, 1, 2, 3, 11, 21, 100, 103].map((n) => catalogue.ngettext("a", "b", n)).join("")).toBe(expected);
  });

  test.each(["", "n +", "(n", "n ? 1", "n n", "m", "n = 1", "1.5", `${"(".repeat(5000)}n`])(
    "no plural rule (%#)",
    (rule) => {
      expect(() => new Catalogue({}, { pluralForms: `plural=${rule}` })).toThrow("is not valid");
    },
  );
});

test("a translation that equals its message is not passed over for another language's", () => {
  const env = new Environment({ extensions: ["i18n"] });
  const pt = new Catalogue({ Mouse: "Rato" });
  env.installTranslations({ pt, pt_BR: new Catalogue({ Mouse: "Mouse" }, { fallback: pt }) }, { defaultLocale: "pt" });
  expect(env.fromString("{{ _('Mouse') }}").render({}, { locale: "pt-BR" })).toBe("Mouse");
});
