"""Prints the example as Python Jinja2 renders it, with the defaults of `jingu render`."""

import pathlib
import sys

import jinja2
import yaml

here = pathlib.Path(__file__).parent
environment = jinja2.Environment(
    loader=jinja2.FileSystemLoader(here / "templates"), undefined=jinja2.StrictUndefined, keep_trailing_newline=True
)
data = yaml.safe_load((here / "switch.yaml").read_text())
sys.stdout.write(environment.get_template("switch.cfg.j2").render(data))
