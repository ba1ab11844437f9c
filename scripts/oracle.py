#!/usr/bin/env python3
"""Gives Python Jinja2's answer to test cases, one JSON object a line.

    oracle.py FILE...    writes the answers into these fixture files
    oracle.py            answers standard input on standard output

scripts/differential/cases.mjs describes a case.
"""

import json
import re
import sys
import warnings
from datetime import datetime, timedelta, timezone
from pathlib import Path
from zoneinfo import ZoneInfo

import jinja2
from jinja2 import sandbox
from markupsafe import Markup

ANSWER_FIELDS = ("output", "error", "line", "python")
TAGGED = {"$markup": Markup, "$float": float, "$int": int, "$map": dict}
ENVIRONMENTS = {"sandboxed": sandbox.SandboxedEnvironment, "immutable": sandbox.ImmutableSandboxedEnvironment}


def revive(fields, zone):
    tag = next(iter(fields), None)
    if tag == "$date":
        return datetime.fromisoformat(fields[tag]).astimezone(zone)
    if tag == "$import":
        return {"timedelta": timedelta, "timezone": timezone}[fields[tag]]
    return TAGGED[tag](fields[tag]) if tag in TAGGED else fields


def render(case):
    options = {re.sub("(?=[A-Z])", "_", key).lower(): value for key, value in case.get("options", {}).items()}
    options["undefined"] = getattr(jinja2, options.get("undefined", "Undefined"))
    options["extensions"] = ["jinja2.ext." + name for name in options.get("extensions", [])]
    zone = ZoneInfo(options.pop("time_zone")) if "time_zone" in options else timezone.utc
    make = ENVIRONMENTS.get(options.pop("sandbox", None), jinja2.Environment)
    env = make(loader=jinja2.DictLoader(case.get("templates", {})), **options)
    if hasattr(env, "install_null_translations"):
        env.install_null_translations(newstyle=True)
    context = json.loads(json.dumps(case.get("context", {})), object_hook=lambda fields: revive(fields, zone))
    return env.from_string(case["template"]).render(context)


def describe(error):
    found = {"error": "TemplateRuntimeError"}
    if isinstance(error, jinja2.TemplateSyntaxError):
        found = {"error": "TemplateSyntaxError", "line": error.lineno}
    for kind in (jinja2.TemplateNotFound, jinja2.UndefinedError, sandbox.SecurityError):
        if isinstance(error, kind):
            found = {"error": kind.__name__}
    return {**found, "python": type(error).__name__}


def answer(line):
    case = {key: value for key, value in json.loads(line).items() if key not in ANSWER_FIELDS}
    try:
        case["output"] = render(case)
    except Exception as error:
        case.update(describe(error))
    text = json.dumps(case, ensure_ascii=False)
    return re.sub("[\ud800-\udfff]", lambda lone: f"\\u{ord(lone[0]):04x}", text) + "\n"


def main():
    warnings.simplefilter("ignore")
    for path in map(Path, sys.argv[1:]):
        lines = filter(None, path.read_text("utf-8").split("\n"))
        path.write_text("".join(map(answer, lines)), "utf-8")
    if len(sys.argv) == 1:
        sys.stdout.writelines(map(answer, sys.stdin))


main()
