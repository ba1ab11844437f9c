#!/usr/bin/env python3
"""Gives Django's answer to test cases, one JSON object a line.

    django-oracle.py FILE...    writes the answers into these fixture files
    django-oracle.py            answers standard input on standard output

django-cases.mjs describes a case.
"""

import json
import sys
from datetime import UTC, datetime
from pathlib import Path

import django
from django.conf import settings
from django.core.cache import cache
from django.template import Context, Engine, TemplateDoesNotExist
from django.test import override_settings
from django.urls import path
from django.utils.safestring import mark_safe

ANSWER_FIELDS = ("output", "error", "line", "python")
TAGGED = {
    "$markup": mark_safe,
    "$float": float,
    "$int": int,
    "$map": dict,
    "$date": lambda text: datetime.fromisoformat(text).astimezone(UTC),
}
LIBRARIES = {name: f"django.templatetags.{name}" for name in ("static", "i18n", "l10n", "tz", "cache")}
LIBRARIES["humanize"] = "django.contrib.humanize.templatetags.humanize"


def revive(fields):
    tag = next(iter(fields), None)
    return TAGGED[tag](fields[tag]) if tag in TAGGED else fields


def render(case):
    options = case.get("options", {})
    autoescape = options.get("autoescape", True)
    engine = Engine(
        loaders=[("django.template.loaders.cached.Loader", [("django.template.loaders.locmem.Loader", case.get("templates", {}))])],
        libraries=LIBRARIES,
        autoescape=autoescape,
        string_if_invalid=options.get("stringIfInvalid", ""),
    )
    patterns = [path(route, print, name=name) for name, route in options.get("urls", {}).items()]
    cache.clear()
    with override_settings(
        TIME_ZONE=options.get("timeZone", "UTC"),
        USE_THOUSAND_SEPARATOR=options.get("useThousandSeparator", False),
        ROOT_URLCONF=type("Urls", (), {"urlpatterns": patterns}),
    ):
        context = json.loads(json.dumps(case.get("context", {})), object_hook=revive)
        return "".join(engine.from_string(case["template"]).render(Context(context, autoescape=autoescape)))


def describe(error):
    # Only the parser adds a token to an error.
    if hasattr(error, "token"):
        return {"error": "TemplateSyntaxError", "line": error.token.lineno}
    return {"error": "TemplateNotFound" if isinstance(error, TemplateDoesNotExist) else "TemplateRuntimeError"}


def answer(line):
    case = {key: value for key, value in json.loads(line).items() if key not in ANSWER_FIELDS}
    try:
        case["output"] = render(case)
    except Exception as error:
        case.update(describe(error), python=type(error).__name__)
    return json.dumps(case, ensure_ascii=False) + "\n"


def main():
    settings.configure(INSTALLED_APPS=["django.contrib.staticfiles"], STATIC_URL="/static/")
    django.setup()
    for file in map(Path, sys.argv[1:]):
        lines = filter(None, file.read_text("utf-8").split("\n"))
        file.write_text("".join(map(answer, lines)), "utf-8")
    if len(sys.argv) == 1:
        sys.stdout.writelines(map(answer, sys.stdin))


main()
