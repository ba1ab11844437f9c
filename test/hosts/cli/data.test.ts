import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { SAVED_AS, scratch } from "../../tooling/commands/scratch.ts";

/** `record.py` wrote these with Python's readers. */
const RECORDED = readFileSync(new URL("fixtures/readers.jsonl", import.meta.url), "utf8")
  .trimEnd()
  .split("\n")
  .map((line) => JSON.parse(line));

/** Reads all the files in one call. Gives each one's value as Python prints it, or else its error. */
function readAll(files, flags = "") {
  const names = Object.keys(files);
  const { jingu, texts } = scratch({
    "show.j2": "{{ record }}",
    ...Object.fromEntries(names.map((name, index) => [`in/${index}-${name}`, files[name]])),
  });
  const { stderr } = jingu(`batch show.j2 --each in --out out/{{record_name.split("-")[0]}} ${flags}`);
  const outputs = /: 0 written/.test(stderr) ? {} : texts("out");
  const errorOf = (index) => new RegExp(`^  in/${index}-(.*)`, "m").exec(stderr)?.[1];
  return Object.fromEntries(names.map((name, index) => [name, outputs[index] ?? errorOf(index)]));
}

const byName = (field, change = (value) => value) =>
  Object.fromEntries(RECORDED.map((file) => [file.name, change(file[field])]));

describe("values are those of Python's readers", () => {
  test("in clean files", () => {
    expect(readAll(byName("text"))).toEqual(byName("expected"));
  });

  test.each(Object.entries({ ...SAVED_AS, CR: (text) => text.replaceAll("\n", "\r") }))("in %s", (_, save) => {
    expect(readAll(byName("text", save))).toEqual(byName("expected"));
  });

  test("a time keeps its microseconds in every spelling", () => {
    const { jingu } = scratch({
      "t.j2": "{{ at }} {{ at.microsecond }} {{ at.strftime('%f') }} {{ clock }}",
      "a.yaml": "at: 2024-01-31 10:20:30.012345",
      "b.toml": "clock = 07:32:00.999999",
    });
    expect(jingu("render t.j2 a.yaml b.toml").stdout).toBe("2024-01-31 10:20:30.012345 12345 012345 07:32:00.999999");
  });
});

describe("tables as people save them", () => {
  const CLEAN = "{'rows': [{'name': 'sw1', 'site': 'Zürich'}, {'name': 'sw2', 'site': 'Köln'}]}";

  test("give the clean result", () => {
    const files = {
      "semicolons.csv": "name;site\nsw1;Zürich\nsw2;Köln\n",
      "tabs.csv": "name\tsite\nsw1\tZürich\nsw2\tKöln",
      "declared.csv": "sep=|\nname|site\nsw1|Zürich\nsw2|Köln\n",
      "empty-rows.csv": "\nname,site\n\nsw1,Zürich\n,\nsw2,Köln\n,\n\n",
      "empty-columns.csv": "name,site,,\nsw1,Zürich,,\nsw2,Köln,,\n",
      "title.csv": "Switches\n\nname,site\nsw1,Zürich\nsw2,Köln\n",
      "padded-title.csv": "Switches;\nname;site\nsw1;Zürich\nsw2;Köln\n",
      "title-apart.csv": "Switches\n\nname;site\nsw1;Zürich\nsw2;Köln\n",
      "spaces.csv": "name, site\nsw1, Zürich\nsw2, Köln\n",
      "UPPER.CSV": "name,site\nsw1,Zürich\nsw2,Köln\n",
    };
    expect(readAll(files)).toEqual(Object.fromEntries(Object.keys(files).map((name) => [name, CLEAN])));
  });

  test("a guessed title is noted, and a given header row is not", () => {
    const { jingu } = scratch({ "t.j2": "{{ {'rows': rows} }}", "a.csv": "All\nname,site\nsw1,Zürich\nsw2,Köln\n" });
    expect(jingu("render t.j2 a.csv").stderr).toContain("note: a.csv:1: took this line for a title");
    expect(jingu("render t.j2 a.csv --header-row 2 --delimiter ,")).toMatchObject({ stdout: CLEAN, stderr: "" });
  });

  test.each([
    ["command", "show run | include vlan", "show ip | brief"],
    ["command", "cd a;make", "cd b;make all"],
    ["command", "show version", "show run|include vlan", "show ip|brief"],
    ["name", "Smith, Ann", "Doe, Bo"],
    ["note", "a\tb", "c\td"],
  ])("one column of %s, such as %j, is not split on a guess", (name, ...cells) => {
    const { jingu } = scratch({ "t.j2": `{{ rows|join("/", "${name}") }}`, "a.csv": [name, ...cells, ""].join("\n") });
    const stderr = expect.stringMatching(/^a.csv:1:1: this line may be the header of one column.*--header-row 1 /);
    expect(jingu("render t.j2 a.csv")).toMatchObject({ status: 1, stdout: "", stderr });
    if (name !== "name") expect(jingu("render t.j2 a.csv --header-row 1").stdout).toBe(cells.join("/"));
  });

  test("a legacy encoding must be named, and then leaves UTF-8 files alone", () => {
    const text = "name,site\nsw1,Zürich\nsw2,Köln\n";
    const files = { "old.csv": Buffer.from(text, "latin1"), "new.csv": text };
    expect(readAll(files)["old.csv"]).toMatch(/^old.csv:2: the file is not valid UTF-8.*--encoding/);
    expect(readAll(files, "--encoding windows-1252")).toEqual({ "old.csv": CLEAN, "new.csv": CLEAN });
  });
});

function expectRefusals(cases) {
  const results = readAll(Object.fromEntries(cases.map(([start, text]) => [start.split(":")[0], text])));
  expect(Object.values(results)).toEqual(cases.map(([start]) => expect.stringContaining(start)));
}

test("a fault names its place and cause", () => {
  expectRefusals([
    ["tab.yaml:2:1: YAML is indented with spaces", "a:\n\tb: 1\n"],
    ["open.yaml:2:4: the quote is not closed", 'a: 1\nb: "x\nc: 2\nd: 3\n'],
    ["next.yaml:2:4: the quote is not closed", "a: 1\nb: 'x\nc: 2\nd: 'y'\n"],
    ["doubled.yaml:1:4: the quote is not closed", "a: 'x''"],
    ["escaped.yaml:1:4: the quote is not closed", 'a: "x\\"'],
    ["inner.yaml:2:7: the quote is not closed", 'a: [\n  {n: "x},\n  {n: "y"}\n]\n'],
    ["later.yaml:3:4: the quote is not closed", 'a: [1,\n2]\nb: "x\nc: 1\n'],
    ["list.yaml:2:4: this '[' is not closed", "a: 1\nb: [1, 2\nc: 3\nd: [4]\n"],
    ["item.yaml:2:3: this '{' is not closed", "a: [\n  {n: 1,\n  {n: 2}\n]\n"],
    ["commas.yaml:4:3: unexpected ,", "a: [1,\n2]\nb: [1,\n2,,3]\n"],
    ["first.yaml:1:4: a value that holds ': '", 'a: b: c\nd: "x\n'],
    ["tag.yaml:1:9: the tag '!Ref' is not supported", "a: !Ref b\n"],
    ["code.yaml:1:25: the tag '!!python/name:os.sep'", "a: !!python/name:os.sep b\n"],
    ["two.yaml:2:1: a second YAML document", "a: 1\n---\na: 2\n"],
    ["braces.yaml:1:5: a value that starts with '{{' needs quotes", "a: {{ b }}\n"],
    ["day.yaml:1:4: this is not a valid timestamp", "a: 2023-02-29\n"],
    ["circle.yaml:1:8: the alias stands inside", "a: &a [*a]\n"],
    ["comma.json:1:9: JSON allows no comma before '}'", '{"a": 1,}'],
    ["lines.json:2:1: a second value starts here; is this JSON Lines?", "{}\n{}\n"],
    ["fence.json:1:1: expected a value, found '`'; remove the Markdown code fence", "```json\n{}\n```\n"],
    ["plain.jsonl:1:1: JSON Lines holds a whole value on each line", "[\n1\n]\n"],
    ["space.toml:1:4: invalid value; the line holds a no-break space", "a =\u00a01\n"],
    ["wide.csv:3:1: the header has 2 cells and this row has 3", "a,b\n1,2\n1,2,3\n"],
    ["twice.csv:1:1: the header names 'a' twice", "a,a\n1,2\n"],
    ["quote.csv:2:1: this row has a quote that is not closed", 'a,b\n1,"2\n3,4\n'],
    ["word.ini:2:1: expected 'key = value'", "[a]\nword\n"],
    ["quote.env:1:3: the quote is not closed", 'A="b\n'],
  ]);
});

describe("limits", () => {
  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);

  test("on nesting and on aliases", () => {
    const levels = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]\n`);
    expectRefusals([
      ["deep.json:1:501: the data is nested more than 500 levels deep", nested(100_000)],
      ["deep.yaml:1:502: the data is nested more than 500 levels deep", nested(100_000)],
      ["deep.toml:1:503: the data is nested more than 500 levels deep", `a=${nested(100_000)}`],
      ["dots.toml: the data is nested more than 500 levels deep", `${"a.".repeat(600)}a=1`],
      ["aliases.yaml:24:12: the aliases expand to more than 20,000,000 values", `a0: &a0 x\n${levels.join("")}`],
    ]);
  });

  test("leave data just below them alone", () => {
    const expected = `{'rows': ${nested(500)}}`;
    expect(readAll({ "a.json": nested(500), "a.yaml": nested(500) })).toEqual({
      "a.json": expected,
      "a.yaml": expected,
    });
  });

  test.each([
    ["a.yaml", 32],
    ["a.json", 256],
  ])("on the size of %s", (name, mebibytes) => {
    const { jingu, cwd } = scratch({ "t.j2": "", [name]: "" });
    truncateSync(join(cwd, name), mebibytes * 2 ** 20 + 1);
    const stderr = `${name}: the file is larger than the limit of ${mebibytes} MiB\n`;
    expect(jingu(`render t.j2 ${name}`)).toMatchObject({ status: 1, stderr });
  });

  test("on a streamed line", () => {
    const { jingu } = scratch({ "t.j2": "", "a.jsonl": Buffer.alloc(65 * 2 ** 20, "1") });
    const stderr = "a.jsonl:1: the line is longer than the limit of 64 MiB\n";
    expect(jingu("batch t.j2 --each a.jsonl --out {{record}}")).toMatchObject({ status: 1, stderr });
  });
});
