"""The job of `jingu batch` as a careful Python user would write it: with_jinja2.py TEMPLATES RECORDS OUT"""

import json
import os
import sys

import jinja2

templates, records, out = sys.argv[1:]
environment = jinja2.Environment(
    loader=jinja2.FileSystemLoader(templates),
    undefined=jinja2.StrictUndefined,
    keep_trailing_newline=True,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
os.makedirs(out, exist_ok=True)
with open(records, encoding="utf-8") as lines:
    for line in lines:
        device = json.loads(line)
        text = environment.get_template(device["role"] + ".j2").render(device)
        with open(f"{out}/{device['inventory_hostname']}.cfg", "w", encoding="utf-8") as file:
            file.write(text)
