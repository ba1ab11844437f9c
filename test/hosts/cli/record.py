"""Writes fixtures/readers.jsonl: data files, each with what Python's reader makes of it. Needs PyYAML and python-dotenv."""

import configparser
import csv
import io
import json
import pathlib
import tomllib

import dotenv
import yaml


def read_ini(text):
    parser = configparser.ConfigParser(interpolation=None)
    parser.read_string(text)
    return {name: dict(section) for name, section in parser.items() if section}


READERS = {
    "yaml": yaml.safe_load,
    "json": json.loads,
    "jsonl": lambda text: [json.loads(line) for line in text.splitlines() if line],
    "toml": tomllib.loads,
    "csv": lambda text: list(csv.DictReader(io.StringIO(text))),
    "tsv": lambda text: list(csv.DictReader(io.StringIO(text), delimiter="\t")),
    "ini": read_ini,
    "env": lambda text: dict(dotenv.dotenv_values(stream=io.StringIO(text), interpolate=False)),
}

FILES = {
    "text.yaml": "v: [y, n, E1, 1e3, 09, 0o17, 00:11:22:33:44:55, 10.0.0.1, 1.2.3, 'yes', \"1\", 1/0/1]",
    "scalars.yaml": "v: [yes, No, on, OFF, ~, null, 010, 0x1F, 0b11, 1_000, 1:30, 65000:10, 1.0, .5, 1.0e+3, -.inf]",
    "big.yaml": "v: [9007199254740993, -123456789012345678901234567890]",
    "keys.yaml": "{30: c, 10: a, '20': b, 1.5: d, no: e, ~: f, __proto__: g, constructor: h}",
    "repeated.yaml": "a: 1\nb: 2\na: 3\n",
    "merges.yaml": "p: &p {a: 1, b: 2}\nq: &q {b: 3, c: 4}\nr: {z: 0, <<: [*p, *q], a: 9}\n",
    "anchor-uses.yaml": "a: &a 1\nv: [" + "*a, " * 150 + "]\n",
    "blocks.yaml": "a: |\n  one\n   two\nb: >-\n  one\n  two\n\n  three\nc: |+\n  kept\n\nd: plain\n  folded\n",
    "dates.yaml": "v: [2024-01-31, 2024-01-31 10:20:30, 2024-01-31T10:20:30.123456Z, 2024-01-31t01:02:03.5-05:30]",
    "tags.yaml": "v: [!!str 1, !!float 1, !!int '7', !!binary aGk=, !!set {a}, !!omap [a: 1]]",
    "loose-brackets.yaml": "a:\n  b: [\n1,\n2\n]\n  c: 'one\ntwo'\n",
    "list.yaml": "---\n- 1\n- {a: é}\n...\n",
    "numbers.json": '{"v": [1.0, 1e3, -0, -0.0, 1.5, 9007199254740993, 1e400, NaN]}',
    "keys.json": '{"30": 1, "10": 2, "b": 3, "__proto__": {"a": 1}, "b": 4}',
    "strings.json": '{"v": ["\\u00e9\\n", "\\ud83d\\ude00", ": 1.0,"]}',
    "lines.jsonl": '{"a": 1.0}\n\n{"2": 1, "1": 2}\n[3]',
    "values.toml": 'v = [1, 1.0, 0x1F, 1_000, 9007199254740993, true, "a\\tb", \'c\\d\', inf]',
    "tables.toml": '[vlans]\n30 = "c"\n10 = "a"\n[[ports]]\nname.short = "e1"\n[[ports]]\nv = {2 = 1, 1 = 2}\n',
    "dates.toml": "v = [2024-01-31, 2024-01-31T10:20:30, 2024-01-31 10:20:30.123456Z, 2024-01-31t01:02:03.000007+02:00]",
    "cells.csv": 'name,30,10\n007,1.0,\n"a,b","say ""x""","two\nlines"\n19" rack, padded ,true\n',
    "one-column.csv": "name\na b\nc\n",
    "cells.tsv": "name\tnote\na\tb, c; d\n",
    "sections.ini": "[DEFAULT]\nmtu = 1500\n; note\n[Edge]\nName: a = b\nload = 5%\nlist =\n  x\n  y\n[10]\nmtu=9000\n",
    "names.env": "# note\nA=1\nexport B = two words # note\nC=\"a\\nb # c\"\nD='$A \\n'\nE=\nF=a#b\nG=\"two\nlines\"\n",
}

with open(pathlib.Path(__file__).parent / "fixtures/readers.jsonl", "w", encoding="utf-8") as out:
    for name, text in FILES.items():
        value = READERS[name.split(".")[1]](text)
        expected = repr({"rows": value} if isinstance(value, list) else value)
        print(json.dumps({"name": name, "text": text, "expected": expected}, ensure_ascii=False), file=out)
