"""Reads templates and data as JSON, and writes Django's text for main.html with the time of one render."""

import json
import statistics
import sys
import timeit

import django
from django.conf import settings
from django.template import Context, Engine

settings.configure()
django.setup()
job = json.load(sys.stdin)
loader = ("django.template.loaders.cached.Loader", [("django.template.loaders.locmem.Loader", job["templates"])])
template = Engine(loaders=[loader]).get_template("main.html")


def render():
    return template.render(Context(job["data"]))


text = render()
seconds = statistics.median(timeit.repeat(render, number=5, repeat=7)) / 5
json.dump({"text": text, "microseconds": seconds * 1e6}, sys.stdout)
