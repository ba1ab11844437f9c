"""Writes src/python/entity-table.ts from Python's own table, in the order that compresses best."""

from collections import defaultdict
from html.entities import html5
from pathlib import Path

names = defaultdict(list)
for name, text in sorted(html5.items()):
    if name.endswith(";"):
        names[tuple(map(ord, text))].append(name[:-1] + "!" * (name[:-1] in html5))

entries, last = [], 0
for first, *second in sorted(names):
    step = "" if first == last + 1 else str(first - last)
    entries.append(step + " ".join(names[(first, *second)]) + "".join(f"+{code}" for code in second))
    last = first

Path(__file__).parent.parent.joinpath("src/python/entity-table.ts").write_text(f"""// Written by scripts/entities.py.

/**
 * HTML's named references, by code point. Each entry has the step from the code point before, unless that is 1; its
 * names, with `!` where the semicolon may be left out; and `+` with a second code point, if there is one.
 */
export const ENTITY_TABLE: string =
  "{",".join(entries)}";
""")
