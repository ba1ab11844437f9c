#!/usr/bin/env python3
"""Compares the data readers with Python's on seeded random texts. Needs PyYAML, and `npm run build` first.

    python3 scripts/fuzz-data.py [CASES_PER_FORMAT] [SEED]
"""

import configparser
import csv
import io
import json
import pathlib
import random
import subprocess
import sys
import tomllib

import yaml

DIST = (pathlib.Path(__file__).parent.parent / "dist").resolve().as_uri()
READ_IN_NODE = """
import { readFileSync } from "node:fs";
const load = (path) => import(`${process.argv[1]}/${path}.js`);
const { repr } = await load("python/text");
const { DataError } = await load("core/errors/data-error");
const { readTable } = await load("features/data/table");
const readers = {
  yaml: (await load("features/data/yaml")).parseYaml,
  json: (await load("features/data/json")).parseJson,
  toml: (await load("features/data/toml")).parseToml,
  ini: (await load("features/data/ini")).parseIni,
  async csv(text) {
    const rows = [];
    for await (const some of readTable([text], { filename: "", usualDelimiter: ",", note() {} })) rows.push(...some);
    for (const { value } of rows) if (value instanceof DataError) throw value;
    return rows.map(({ value }) => value);
  },
};
const answers = [];
for (const [format, text] of JSON.parse(readFileSync(0, "utf8"))) {
  try {
    answers.push(repr(await readers[format](text)));
  } catch (error) {
    answers.push(error instanceof DataError ? `refused: ${error.message}` : `crashed: ${error.stack}`);
  }
}
console.log(JSON.stringify(answers));
"""

pick, chance = random.choice, lambda share: random.random() < share
KEYS = ["a", "b", "name", "10", "2", "007", "__proto__", "constructor", "x-y", "4294967296"]
TEXTS = ["", " ", "a b", "é", "😀", 'say "x"', "it's", "a,b", "a;b", "x: y", "#c", "a\nb", "a\n\n b\n", "\\n", "\t", "[1]"]
TEXTS += ["1.0", "10.0.0.1", "yes", "10 = 1", "{{ x }}", ':1.0,"1":', "long words " * 12]
SCALAR_PARTS = list("0011256789._:-+eExbo") + ["0x", "inf", "nan", "NaN", "y", "n", "on", "No", "null", "~", "2024-01-31"]
SCALAR_PARTS += ["T10:20:30", " 1:02:03.5", "Z", "+02:00", "00:11:22", "true", "12345678901234567890"]


def some(make, most=4):
    return [make() for _ in range(random.randint(0, most))]


def value(depth=3):
    if depth and chance(0.55):
        return some(lambda: value(depth - 1)) if chance(0.4) else dict(some(lambda: (pick(KEYS), value(depth - 1))))
    return pick([pick(TEXTS), pick(TEXTS), True, None, 0, -7, 2**53 + 1, 1.0, -0.0, 1e16, 1e-7, random.random()])


def damaged(text, marks):
    at = random.randint(0, len(text))
    return text[:at] + pick(marks) + text[at + random.randint(0, 1) :] if chance(0.3) else text


def yaml_text():
    if chance(0.4):
        return "k: " + "".join(some(lambda: pick(SCALAR_PARTS))) + "\n"
    if chance(0.2):
        entry = lambda: f"{pick(KEYS)}: {random.randint(1, 9)}"
        merges = lambda: pick(["<<: *p", "<<: *q", "<<: [*p, *q]", "<<: [*q, {a: 0}]", entry(), entry()])
        return f"p: &p {{{', '.join(some(entry))}}}\nq: &q {{{', '.join(some(entry))}}}\nr: {{{', '.join(some(merges))}}}\n"
    shared = value(1)
    styles = {"default_flow_style": pick([False, False, None, True]), "default_style": pick([None, None, '"', "'", "|", ">"])}
    return yaml.safe_dump([value(), shared, shared], sort_keys=False, allow_unicode=chance(0.5), width=pick([20, 80]), **styles)


def json_text():
    if chance(0.3):
        number = "".join(some(lambda: pick(list("0019.-eE+") + ["9" * 15, "0" * 15]), 6))
        return pick(["%s", "[%s]", '{"a": %s }', "[1,\n%s\n]"]) % number
    text = json.dumps(value(), indent=pick([None, 1]), ensure_ascii=chance(0.5))
    return damaged(text.replace('"2"', pick(['"2"', '"\\u0032"'])), list(',:"\\ []{}0.') + [""])


def toml_text():
    key = lambda: ".".join(pick(["%s", "%s", '"%s"', "'%s'"]) % pick(KEYS) for _ in range(pick([1, 1, 2])))
    scalars = ["1", "1.0", "1e3", "0x1F", "1_000", "-inf", "true", "9007199254740993", "2024-01-31", "'''\n1 = ['''", '""""a""""']
    scalars += ["2024-01-31T10:20:30", "2024-01-31 10:20:30.25Z", "2024-01-31T01:20:30-05:30"]

    def item(depth=2):
        if depth and chance(0.2):
            return "[" + pick([", ", ", # 1 = [\n"]).join(some(lambda: item(depth - 1))) + "]"
        if depth and chance(0.2):
            return "{" + ", ".join(some(lambda: f"{key()} = {item(depth - 1)}", 3)) + "}"
        return pick(scalars) if chance(0.7) else json.dumps(pick(TEXTS), ensure_ascii=False)

    return "\n".join(some(lambda: pick([f"[{key()}]", f"[[{key()}]]", "# it's"] + [f"{key()} = {item()}"] * 5), 6))


def ini_text():
    line = lambda: pick([f"[{pick(KEYS)}]", "[DEFAULT]", "", "; c", "  # c", "  more", "\tx = 1", "word"] + [entry()] * 8)
    entry = lambda: pick(["", "", " "]) + pick(KEYS + ["Key A"]) + pick(["=", " = ", ": "]) + pick(TEXTS + ["5%", "a ; b"])
    return "[s]\n" + "\n".join(some(line, 8))


def csv_text():
    names = random.sample(KEYS, random.randint(2, 4))
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n", quoting=pick([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    writer.writerows([names] + some(lambda: ["x"] + [pick(TEXTS) for _ in names[1:]]))
    return out.getvalue()


def read_ini(text):
    parser = configparser.ConfigParser(interpolation=None)
    parser.read_string(text)
    order = sorted(parser, key=lambda name: ("\n" + text).find(f"\n[{name}]"))
    return {name: dict(parser[name]) for name in order if name != "DEFAULT" or "\n[DEFAULT]" in text}


FORMATS = {
    "yaml": (yaml_text, yaml.safe_load),
    "json": (json_text, json.loads),
    "toml": (toml_text, tomllib.loads),
    "ini": (ini_text, read_ini),
    "csv": (csv_text, lambda text: list(csv.DictReader(io.StringIO(text)))),
}


def main(count=2000, seed=1):
    random.seed(seed)
    cases = [(name, make()) for name, (make, _) in FORMATS.items() for _ in range(count)]
    node = ["node", "--input-type=module", "-e", READ_IN_NODE, DIST]
    answers = json.loads(subprocess.run(node, input=json.dumps(cases), stdout=subprocess.PIPE, text=True, check=True).stdout)
    differences = []
    for (name, text), ours in zip(cases, answers):
        try:
            theirs = repr(FORMATS[name][1](text))
        except Exception as error:
            theirs = f"refused: {error}"
        if ours != theirs and not (ours.startswith("refused") and theirs.startswith("refused")):
            differences.append(f"{name} {text!r}\n  Python: {theirs}\n  Jingu:  {ours}")
    print("\n".join(sorted(differences, key=len)[:20]))
    print(f"{len(differences)} of {len(cases)} texts are read differently")
    return 1 if differences else 0


sys.exit(main(*map(int, sys.argv[1:])))
