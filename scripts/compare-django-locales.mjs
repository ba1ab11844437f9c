// Compares dates, numbers and Django's own messages with the Django that the `python3` on the path has, in all its languages.
// node scripts/compare-django-locales.mjs [LANGUAGE…]   prints each difference, and fails if there is one
import { execFileSync } from "node:child_process";
import { DjangoEnvironment, plainDate } from "jingu/django";

const LOADS = "{% load humanize i18n l10n %}";
const NAMED_FORMATS = "DATE DATETIME SHORT_DATE SHORT_DATETIME YEAR_MONTH MONTH_DAY".split(" ");
const TEMPLATES = [
  "{{ day }}|{{ moment }}|{{ moment|time }}|{{ moment|unlocalize }}",
  ...NAMED_FORMATS.map((name) => `{{ moment|date:"${name}_FORMAT" }}`),
  '{% for month in months %}{{ month|date:"F E N M b D l" }},{% endfor %}',
  '{{ moment|date:"a A P" }} {{ noon|date:"a A P" }}',
  "{{ 1.5 }} {{ 1234567 }} {{ 1234567.891|floatformat:2 }} {{ 1234567.891|floatformat:'2g' }} {{ 1234567|intcomma }}",
  "{{ True|yesno }} {{ False|yesno }} {{ None|yesno }}",
  "{% for n in counts %}{{ n|filesizeformat }},{% endfor %}",
  "{% for month in months %}{{ month|timesince:moment }},{% endfor %}",
  '{{ "one two three"|truncatewords:1 }} {{ "one two three"|truncatechars:5 }}',
  '{% translate "Yes" %} {% translate "Not in any catalogue" %} {{ "de"|language_name_translated }}',
  "{% for n in counts %}{{ n|apnumber }} {{ n|ordinal }},{% endfor %}",
  "{% for n in counts %}{{ n|intword }},{% endfor %}",
  "{% for month in months %}{{ month|naturaltime }},{% endfor %}",
  "{{ noon|naturaltime }}",
  "{% language None %}{{ day }} {{ 1.5 }}{% endlanguage %}",
];

const PYTHON = `
import datetime as d, json, os, sys, django
from django.conf import settings
templates, languages = json.load(sys.stdin)
settings.configure(TIME_ZONE="UTC", INSTALLED_APPS=["django.contrib.humanize"],
    TEMPLATES=[{"BACKEND": "django.template.backends.django.DjangoTemplates"}])
django.setup()
from django.contrib.humanize.templatetags import humanize
from django.template import Context, Template
from django.utils import translation
at = lambda *fields: d.datetime(*fields, tzinfo=d.UTC)
class Frozen(d.datetime):
    now = classmethod(lambda cls, tz=None: at(2026, 3, 5, 14, 7))
humanize.datetime = Frozen
data = dict(day=d.date(2026, 3, 5), moment=at(2026, 3, 5, 14, 7), noon=at(2026, 3, 5, 12),
    months=[at(2025, month, month) for month in range(1, 13)], counts=[0, 1, 2, 5, 11, 21, 1536, 1000000, 2500000000])
folder = os.path.join(os.path.dirname(django.__file__), "conf", "locale")
languages = languages or sorted(translation.to_language(name) for name in os.listdir(folder) if name[0] != "_") + ["xx", "de-at"]
def answer(source, language):
    with translation.override(language):
        try: return Template(source).render(Context(data))
        except Exception: return None
json.dump([folder, {language: [answer(source, language) for source in templates] for language in languages}], sys.stdout)`;

const input = JSON.stringify([TEMPLATES.map((source) => LOADS + source), process.argv.slice(2)]);
const [djangoLocale, expected] = JSON.parse(execFileSync("python3", ["-c", PYTHON], { input }));
const moment = new Date("2026-03-05T14:07Z");
const env = new DjangoEnvironment({ djangoLocale, now: () => moment });
const data = {
  day: plainDate(2026, 3, 5),
  moment,
  noon: new Date("2026-03-05T12:00Z"),
  months: Array.from({ length: 12 }, (_, month) => new Date(Date.UTC(2025, month, month + 1))),
  counts: [0, 1, 2, 5, 11, 21, 1536, 1_000_000, 2_500_000_000],
};

let [cases, differences] = [0, 0];
for (const [locale, answers] of Object.entries(expected)) {
  for (const [index, source] of TEMPLATES.entries()) {
    // Django itself fails on a few broken translations.
    if (answers[index] === null) continue;
    const ours = env.fromString(LOADS + source).render(data, { locale });
    cases++;
    if (ours === answers[index]) continue;
    differences++;
    console.log(`${locale}  ${source}\n  Django: ${answers[index]}\n  Jingu:  ${ours}`);
  }
}
console.log(`${cases - differences} of ${cases} cases agree, in ${Object.keys(expected).length} languages`);
process.exitCode = Number(differences > 0);
