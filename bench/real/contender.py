"""Python Jinja2 on the job that it reads from standard input, as contender.mjs is for the others."""
import json
import sys
import time

job = json.load(sys.stdin)
passes = job["passes"]

start = time.process_time()
from jinja2 import ChainableUndefined, DictLoader, Environment

environment = Environment(
    loader=DictLoader(job["templates"]),
    cache_size=-1,
    undefined=ChainableUndefined,
    extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"],
)
loading = time.process_time() - start


def output_of(name, context):
    try:
        return environment.get_template(name).render(context)
    except Exception:
        return None


def time_passes(count):
    before = time.process_time()
    for _ in range(count):
        for name, context in job["renders"]:
            environment.get_template(name).render(context)
    return (time.process_time() - before) * 1000 / count


if passes == 0:
    result = {"outputs": [output_of(*render) for render in job["renders"]]}
else:
    result = {
        "times": {
            "loading the engine": loading * 1000,
            "first pass, with compiling": time_passes(1),
            f"each of the next {passes} passes": time_passes(passes),
            f"each of {passes} more": time_passes(passes),
        }
    }
json.dump(result, sys.stdout)
