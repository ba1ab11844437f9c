import { Environment, plainDate, timedelta } from "jingu";
import { RuntimeEnvironment } from "jingu/runtime";
import { SandboxedEnvironment } from "jingu/sandbox";
import { Temporal } from "temporal-polyfill";
import { expect, test } from "vitest";
import { precompiled } from "../../../features/precompile/project.ts";
// Each locale and expression, with what Flask-Babel 2.0 on Babel 2.18 gives in Europe/Berlin.
import CASES from "./fixtures/flask-babel.json" with { type: "json" };

const OPTIONS = { timeZone: "Europe/Berlin", globals: { timedelta } };
const DATA = { day: plainDate(2026, 3, 5), moment: new Date("2026-03-05T23:07:09Z") };
const env = new Environment({ extensions: ["i18n"], ...OPTIONS });
const show = (expression, locale = "en", data = DATA) => env.fromString(`{{ ${expression} }}`).render(data, { locale });

test.each(CASES)("%s: %s", (locale, expression, expected) => {
  expect(show(expression, locale)).toBe(expected);
});

test("the filters precompile, and take the default locale of a RuntimeEnvironment", async () => {
  const german = CASES.filter(([locale]) => locale === "de");
  const source = german.map(([, expression]) => `{{ ${expression} }}`).join("|");
  const modules = await precompiled({ "a.txt": source }, { extensions: ["i18n"] });
  const template = new RuntimeEnvironment(modules, { ...OPTIONS, defaultLocale: "de" }).getTemplate("a.txt");
  expect(template.render(DATA).split("|")).toEqual(german.map(([, , expected]) => expected));
});

test("a locale that is unknown or malformed gives way to the default one, in an overlay and a sandbox too", () => {
  const parent = new SandboxedEnvironment({ extensions: ["i18n"] });
  const template = parent.overlay().fromString("{{ 1234.5|numberformat }}");
  expect(template.render({}, { locale: "xx" })).toBe("1,234.5");
  parent.installNullTranslations({ defaultLocale: "de" });
  for (const locale of [undefined, "xx", "<b>", "de_DE.UTF-8"]) expect(template.render({}, { locale })).toBe("1.234,5");
});

test("they come only with i18n, and leave the application's own alone", () => {
  const own = new Environment().addFilter("dateformat", () => "own");
  expect(own.hasFilter("numberformat")).toBe(false);
  expect(own.addExtension("i18n").fromString("{{ 1|dateformat }} {{ 1000|numberformat }}").render()).toBe("own 1,000");
});

test("they take Temporal's values", () => {
  const data = {
    day: Temporal.PlainDate.from("2026-03-05"),
    time: Temporal.PlainTime.from("23:07"),
    instant: Temporal.Instant.from("2026-03-05T23:07Z"),
  };
  expect(show('[day|dateformat, time|timeformat, instant|datetimeformat]|join("/")', "de", data)).toBe(
    "05.03.2026/23:07:00/06.03.2026, 00:07:00",
  );
});

test.each([
  ['day|dateformat("QQQ y")', "'QQQ' in the date pattern 'QQQ y' is not supported"],
  ['day|dateformat("%d.%m.")', "call strftime"],
  ['1|decimalformat("@@#")', "the number pattern '@@#' is not supported"],
  ['1|decimalformat("¤0")', "the number pattern '¤0' is not supported"],
  ['1|currencyformat("euro")', "a code of three letters"],
  ['1|currencyformat("EUR", format_type="short")', "'short' is not supported"],
  ['1|timedeltaformat("days")', "the granularity must be one of"],
  ['"2026-03-05"|dateformat', "a date"],
  ["day|timeformat", "a time"],
  ['"many"|numberformat', "a finite number"],
  ["gone|dateformat", "'gone' is undefined"],
])("%s is refused", (expression, message) => {
  expect(() => show(expression)).toThrow(message);
});
