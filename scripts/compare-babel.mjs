// Compares the filters of `i18n` with Flask-Babel's, which the `python3` on the path must have.
// node scripts/compare-babel.mjs [LOCALE…]   prints each difference, and how many cases agree in each locale
import { execFileSync } from "node:child_process";
import { Environment, plainDate, timedelta } from "jingu";

const LOCALES = "en en_GB de de_CH fr es it pt_BR nl sv pl ru tr ja zh ko ar hi".split(" ");
const TIME_ZONE = "Europe/Berlin";

const STYLES = ["short", "medium", "long", "full"];
const DATE_PATTERNS = [
  "EEEE, d. MMMM yyyy H:mm",
  "EEE d MMM yy",
  "LLLL y",
  "dd.MM.y 'at' hh:mm:ss.SSS a Z",
  "h 'o''clock' z",
];
const NUMBERS = ["0", "1234.5", "-1234567.891", "0.125", "2.665", "0.00012", "12345678901234567890"];
const NUMBER_PATTERNS = ["#,##0.00", "000.#", "#,##,##0", "0.0%", "#,##0.##;(#)", "0.00E+00", "#E0", "0 'km'"];
const DELTAS = [0, 1, 50, 51, 150, 3600, 90_000, 604_800, 4e6, 7e7, -7200];

const each = (values, write) => values.flatMap(write);
const EXPRESSIONS = [
  ...each(STYLES, (style) => [`day|dateformat("${style}")`, `night|dateformat("${style}")`]),
  ...each(STYLES, (style) => [`moment|timeformat("${style}")`, `moment|datetimeformat("${style}")`]),
  ...each(DATE_PATTERNS, (pattern) => `moment|datetimeformat("${pattern}")`),
  'night|datetimeformat("long", rebase=false)',
  ...each(NUMBERS, (n) => each(["numberformat", "percentformat", "scientificformat"], (name) => `(${n})|${name}`)),
  ...each(["EUR", "USD", "JPY", "CHF"], (code) => each([1234.5, -0.125], (n) => `(${n})|currencyformat("${code}")`)),
  ...each(["accounting", "name"], (type) => `(-1234.5)|currencyformat("USD", format_type="${type}")`),
  '5|currencyformat("JPY", currency_digits=false)',
  '1234.5|currencyformat("EUR", "¤¤ #,##0")',
  '1234.5|currencyformat("EUR", "#,##0 ¤", false)',
  ...each(NUMBER_PATTERNS, (pattern) => each([1234567.891, -0.125], (n) => `(${n})|decimalformat("${pattern}")`)),
  ...each(DELTAS, (n) => each(["", "add_direction=true"], (how) => `timedelta(0, ${n})|timedeltaformat(${how})`)),
  'timedelta(0, 60)|timedeltaformat("day")',
  "timedelta(0, 3300)|timedeltaformat(threshold=1.1)",
];

const PYTHON = `
import datetime as d, json, sys, flask, flask_babel
locales, expressions, zone = json.load(sys.stdin)
app = flask.Flask("oracle")
app.config["BABEL_DEFAULT_TIMEZONE"] = zone
flask_babel.Babel(app)
data = dict(day=d.date(2026, 3, 5), timedelta=d.timedelta,
    moment=d.datetime(2026, 3, 5, 13, 7, 9, 120000, d.UTC), night=d.datetime(2026, 7, 31, 23, 30, 0, 0, d.UTC))
def answers(locale):
    with app.test_request_context(), flask_babel.force_locale(locale):
        return [app.jinja_env.from_string("{{ %s|safe }}" % text).render(data) for text in expressions]
json.dump([answers(locale) for locale in locales], sys.stdout)`;

const locales = process.argv.length > 2 ? process.argv.slice(2) : LOCALES;
const input = JSON.stringify([locales, EXPRESSIONS, TIME_ZONE]);
const expected = JSON.parse(execFileSync("python3", ["-c", PYTHON], { input }));
const env = new Environment({ extensions: ["i18n"], timeZone: TIME_ZONE, globals: { timedelta } });
const data = {
  day: plainDate(2026, 3, 5),
  moment: new Date("2026-03-05T13:07:09.120Z"),
  night: new Date("2026-07-31T23:30Z"),
};

const shown = (text) => text.replace(/[^\S ]|\p{Cf}/gu, (char) => `\\u{${char.codePointAt(0).toString(16)}}`);
const agreeing = locales.map((locale, row) => {
  const same = EXPRESSIONS.filter((expression, column) => {
    const [ours, theirs] = [env.fromString(`{{ ${expression} }}`).render(data, { locale }), expected[row][column]];
    if (ours !== theirs) console.log(`${locale}  ${expression}  Babel: ${shown(theirs)}  Jingu: ${shown(ours)}`);
    return ours === theirs;
  });
  return `${locale} ${same.length}`;
});
console.log(`Of ${EXPRESSIONS.length} cases, these agree: ${agreeing.join(", ")}`);
