import { once } from "node:events";
import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { scratch } from "../../tooling/commands/scratch.ts";

const OUT = "--out 'out/{{ name }}.cfg'";
const jsonLines = (count, make) => Array.from({ length: count }, (_, n) => `${JSON.stringify(make(n))}\n`).join("");
const numbered = (count) => jsonLines(count, (n) => ({ name: `d${n}`, n }));

describe("records", () => {
  test.each([
    ["r.csv", "name,n\na,1\nb,2\n"],
    ["r.jsonl", '{"name": "a", "n": 1}\n{"name": "b", "n": 2}\n'],
    ["r.json", '[{"name": "a", "n": 1}, {"name": "b", "n": 2}]'],
    ["r.yaml", "name: a\nn: 1\n---\nname: b\nn: 2\n"],
    ["r.toml", '[[devices]]\nname = "a"\nn = 1\n[[devices]]\nname = "b"\nn = 2\n'],
  ])("come from %s", (file, text) => {
    const { jingu, texts } = scratch({ "t.j2": "{{ n }}", [file]: text });
    const stderr = expect.stringMatching(/^2 records: 2 written, 0 unchanged, 0 failed \(.* s\)\n$/);
    expect(jingu(`batch t.j2 --each ${file} ${OUT}`)).toMatchObject({ status: 0, stdout: "", stderr });
    expect(texts("out")).toEqual({ "a.cfg": "1", "b.cfg": "2" });
  });

  test.each([
    ["r.ini", { "r.ini": "[a]\nn = 1\n[b]\nn = 2\n" }],
    ["r", { "r/a.yml": "n: 1", "r/b.json": '{"n": 2}', "r/README.md": "no record" }],
  ])("have names in %s", (each, files) => {
    const { jingu, texts } = scratch({ "t.j2": "{{ n }}", ...files });
    jingu(`batch t.j2 --each ${each} --out out/{{record_name}}`);
    expect(texts("out")).toEqual({ a: "1", b: "2" });
  });

  test("lie over the shared data and under -D, and choose their template", () => {
    const { jingu, texts } = scratch({
      "t/x.j2": "x {{ v }}",
      "t/y.j2": "y {{ v }}",
      "all.yaml": "v: {a: 0, b: 0, c: 0}",
    });
    const input = "- {name: one, role: x, v: {a: 1, c: 1}}\n- {name: two, role: y}";
    jingu(`batch t/{{role}}.j2 all.yaml --each - ${OUT} -D v.c:=2`, input);
    expect(texts("out")).toEqual({ "one.cfg": "x {'a': 1, 'b': 0, 'c': 2}", "two.cfg": "y {'a': 0, 'b': 0, 'c': 2}" });
  });

  test.each([
    "{% do seen.append(n) %}",
    "{% set note = seen.append %}{% do note(n) %}",
    "{% set notes = [seen.append] %}{% do notes[0](n) %}",
    "{% set note = seen.append if seen is defined %}{% do note(n) %}",
    "{% do seen['app' ~ 'end'](n) %}",
  ])("do not see what %s did for another", (change) => {
    const { jingu, texts } = scratch({ "t.j2": `${change}{{ seen }}`, "s.yaml": "seen: []", "r.jsonl": numbered(2) });
    jingu(`batch t.j2 s.yaml --each r.jsonl ${OUT}`);
    expect(texts("out")).toEqual({ "d0.cfg": "[0]", "d1.cfg": "[1]" });
  });

  test("do not see what __setitem__ did for another", () => {
    const template = "{% do seen.__setitem__('k' ~ n, n) %}{{ seen }}";
    const { jingu, texts } = scratch({ "t.j2": template, "s.yaml": "seen: {}", "r.jsonl": numbered(2) });
    jingu(`batch t.j2 s.yaml --each r.jsonl ${OUT}`);
    expect(texts("out")).toEqual({ "d0.cfg": "{'k0': 0}", "d1.cfg": "{'k1': 1}" });
  });

  test("do not see what sort did for another", () => {
    const template = "{{ order }}{% do order.sort() %}";
    const { jingu, texts } = scratch({ "t.j2": template, "s.yaml": "order: [2, 1]", "r.jsonl": numbered(2) });
    jingu(`batch t.j2 s.yaml --each r.jsonl ${OUT}`);
    expect(texts("out")).toEqual({ "d0.cfg": "[2, 1]", "d1.cfg": "[2, 1]" });
  });

  test("are streamed: one is written before the input ends", async () => {
    const { start, cwd } = scratch({ "t.j2": "{{ n }}" });
    const child = start(`batch t.j2 --each - --format jsonl ${OUT}`);
    child.stdin.write(jsonLines(100, (n) => ({ name: `d${n}`, n, padding: "x".repeat(1000) })));
    await expect.poll(() => existsSync(join(cwd, "out/d0.cfg")), { timeout: 30_000 }).toBe(true);
    child.stdin.end();
    expect(await once(child, "exit")).toEqual([0, null]);
  });

  test("need no more heap than a few of them take", () => {
    const records = jsonLines(500, (n) => ({ name: `d${n}`, padding: "x".repeat(100_000) }));
    const { jingu, cwd } = scratch({ "t.j2": "{{ padding|length }}", "r.jsonl": records });
    vi.stubEnv("NODE_OPTIONS", "--max-old-space-size=40");
    jingu(`batch t.j2 --each r.jsonl ${OUT}`);
    vi.unstubAllEnvs();
    expect(readdirSync(join(cwd, "out"))).toHaveLength(500);
  });
});

describe.each([1, 3])("on %i threads", (jobs) => {
  test("a failing record is named, in order, and stops no other", () => {
    const { jingu, texts } = scratch({ "t.j2": "{{ 6 // (n % 50) }}", "r.jsonl": `${numbered(120)}{"name": \n` });
    const { status, stderr } = jingu(`batch t.j2 --each r.jsonl ${OUT} -j ${jobs}`);
    expect(status).toBe(1);
    expect(stderr.match(/^\S.*failed/gm)).toEqual([
      "d0 (r.jsonl:1) failed",
      "d50 (r.jsonl:51) failed",
      "d100 (r.jsonl:101) failed",
      "r.jsonl:121 failed",
      "121 records: 117 written, 0 unchanged, 4 failed",
    ]);
    expect(stderr.match(/^ {2}t.j2:1:4: .*zero/gm)).toHaveLength(3);
    expect(texts("out")).toMatchObject({ "d1.cfg": "6", "d102.cfg": "3" });
  });

  test("values keep their types, and plugins load", () => {
    const values = "[1.0, 9007199254740993, {2: a, 1: b}, 2024-01-31 10:20:30.000007]";
    const { jingu, texts } = scratch({
      "t.j2": "{{ own|join(' ')|mark }} {{ own == shared }}",
      "s.yaml": `shared: ${values}`,
      "r.yaml": Array.from({ length: 20 }, (_, n) => `- {name: d${n}, own: ${values}}\n`).join(""),
      "p.mjs": "export const mark = async (text) => text + '!';",
    });
    expect(jingu(`batch t.j2 s.yaml --each r.yaml ${OUT} --plugin p.mjs -q -j ${jobs}`).stderr).toBe("");
    const expected = "1.0 9007199254740993 {2: 'a', 1: 'b'} 2024-01-31 10:20:30.000007! True";
    expect(Object.values(texts("out"))).toEqual(Array(20).fill(expected));
  });

  test("--check prints diffs and writes nothing", () => {
    const files = { "d0.cfg": "0\n", "d1.cfg": "old\n" };
    const { jingu, texts } = scratch({
      "t.j2": "{{ n }}\n",
      "r.jsonl": numbered(3),
      "out/d0.cfg": files["d0.cfg"],
      "out/d1.cfg": files["d1.cfg"],
    });
    const { status, stdout, stderr } = jingu(`batch t.j2 --each r.jsonl ${OUT} --check -j ${jobs}`);
    expect(stdout).toBe(
      "--- out/d1.cfg\n+++ out/d1.cfg\n@@ -1,1 +1,1 @@\n-old\n+1\n--- /dev/null\n+++ out/d2.cfg\n@@ -0,0 +1,1 @@\n+2\n",
    );
    expect(stderr).toContain("3 records: 2 would change, 1 unchanged, 0 failed");
    expect([status, texts("out")]).toEqual([1, files]);
  });
});

test("a worker that dies fails one record", () => {
  const { jingu } = scratch({
    "t.j2": "{{ n|risky }}",
    "r.jsonl": numbered(30),
    "p.mjs": `import { isMainThread } from "node:worker_threads";
      const crash = () => new Promise(() => setTimeout(() => { throw new Error("gone"); }));
      export const risky = (n) => (n === 0 && !isMainThread ? crash() : n);`,
  });
  const { status, stderr } = jingu(`batch t.j2 --each r.jsonl ${OUT} --plugin p.mjs -j 2`);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^d0 \(r.jsonl:1\) failed:\n {2}the worker thread died: gone\n30 records: 29 written/);
});

describe("an output path is refused", () => {
  test("where it leaves the folder, names no file or is taken", () => {
    const names = ["a", "sub/b", "../up", "/abs", "link/c", "", "x\ny", "./a", "soft"];
    const records = JSON.stringify(names.map((name) => ({ name })));
    const { jingu, cwd, texts } = scratch({
      "t.j2": "{{ name }}",
      "r.json": records,
      "out/.keep": "",
      "other/f": "old",
    });
    symlinkSync("../other", join(cwd, "out/link"));
    symlinkSync("../other/f", join(cwd, "out/soft.cfg"));
    const { status, stderr } = jingu(`batch t.j2 --each r.json ${OUT}`);
    expect(stderr.match(/(?<=^ {2}).*/gm)).toEqual([
      'the output path "out/../up.cfg" leaves out/',
      'the output path "out//abs.cfg" leaves out/',
      'the output path "out/link/c.cfg" leaves out/ through a symbolic link',
      'the output path "out/.cfg" has no file name',
      'the output path "out/x\\ny.cfg" holds a control character',
      "the output path out/a.cfg is already that of another record (r.json, record 1)",
      "cannot write out/soft.cfg: it is a symbolic link, which could lead anywhere",
    ]);
    expect([status, texts("other"), texts("out/sub")]).toEqual([1, { f: "old" }, { "b.cfg": "sub/b" }]);
    expect(readdirSync(cwd)).toEqual(["other", "out", "r.json", "t.j2"]);
  });

  test("where it is an input", () => {
    const { jingu, texts, read } = scratch({ "t.j2": "text", "r/t.yaml": "n: 1" });
    for (const out of ["r/{{record_name}}.yaml", "{{record_name}}.j2"]) {
      expect(jingu(`batch t.j2 --each r --out ${out}`).stderr).toContain("is an input");
    }
    expect([texts("r"), String(read("t.j2"))]).toEqual([{ "t.yaml": "n: 1" }, "text"]);
  });
});

test("shards split the records, and refuse a path that another shard has", () => {
  const { jingu, texts } = scratch({ "t.j2": "{{ n }}", "r.jsonl": `${numbered(5)}{"name": "d0", "n": 9}\n` });
  const statuses = [1, 2].map(
    (part) => jingu(`batch t.j2 --each r.jsonl -o ${part}/{{name}} --shard ${part}/2`).status,
  );
  expect([statuses, texts("1"), texts("2")]).toEqual([[0, 1], { d0: "0", d2: "2", d4: "4" }, { d1: "1", d3: "3" }]);
});

test("a closed pipe stops no record", async () => {
  const { start, texts } = scratch({ "t.j2": "{{ 1 // (n % 2) }}", "r.jsonl": numbered(400) });
  const child = start(`batch t.j2 --each r.jsonl ${OUT}`);
  child.stderr.destroy();
  expect(await once(child, "exit")).toEqual([1, null]);
  expect(Object.keys(texts("out"))).toHaveLength(200);
});

test("a terminal gets a progress bar, which the summary replaces", () => {
  const { jingu } = scratch({
    "t.j2": "",
    "r.json": '[{"name": "a"}, {"name": "b"}]',
    "terminal.mjs": "export default () => { process.stderr.isTTY = true; process.env.TERM = 'xterm'; };",
  });
  const drawn = jingu(`batch t.j2 --each r.json ${OUT} --plugin terminal.mjs`).stderr.split("\r\x1b[K");
  expect(drawn[1]).toBe("[############------------] 50% 1 record");
  expect(drawn.at(-1)).toMatch(/^2 records: 2 written/);
});

test.each([
  [OUT, "give the records with --each"],
  ["--each r.json --out same.cfg", "--out must differ from record to record"],
  [`--each r.json ${OUT} --shard 3/2`, "Give a part from 1/n to n/n"],
  [`--each none.csv ${OUT}`, "cannot read none.csv"],
])("batch t.j2 %s exits 2", (flags, cause) => {
  const { jingu } = scratch({ "t.j2": "", "r.json": "[]" });
  expect(jingu(`batch t.j2 ${flags}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

test.each(["{{ seen|note(n) }}", "{{ {'list': seen}|noteIn(n) }}"])("a plugin's change in %s is undone", (call) => {
  const { jingu, texts } = scratch({
    "t.j2": `${call} {{ seen }}`,
    "p.mjs": "export const note = (list, n) => list.push(n), noteIn = ({ list }, n) => list.push(n);",
    "s.yaml": "seen: []",
    "r.jsonl": numbered(2),
  });
  jingu(`batch t.j2 s.yaml --each r.jsonl ${OUT} --plugin p.mjs`);
  expect(texts("out")).toEqual({ "d0.cfg": "1 [0]", "d1.cfg": "1 [1]" });
});

test.each([
  ["r.csv", ""],
  ["r.jsonl", "\ufeff\n"],
  ["r.yaml", "# nothing\n"],
  ["r.toml", ""],
])("an empty %s is an error", (file, text) => {
  const { jingu } = scratch({ "t.j2": "", [file]: text });
  const stderr = `${file}: the file of records is empty\n`;
  expect(jingu(`batch t.j2 --each ${file} ${OUT}`)).toMatchObject({ status: 1, stderr });
});

test.each([
  ["SIGINT", 1],
  ["SIGTERM", 3],
])("%s in the middle of a write leaves no temporary file, on %i threads", async (signal, jobs) => {
  const plugin = `
    import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    import { isMainThread } from "node:worker_threads";
    export default () => {
      const { renameSync } = fs;
      fs.renameSync = (from, to) => {
        if (isMainThread === ${jobs === 1}) {
          process.kill(process.pid, "${signal}");
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
        }
        renameSync(from, to);
      };
      syncBuiltinESMExports();
    };`;
  const { start, cwd } = scratch({ "t.j2": "{{ n }}", "p.mjs": plugin, "r.jsonl": numbered(500) });
  const child = start(`batch t.j2 --each r.jsonl ${OUT} --plugin p.mjs -j ${jobs}`);
  expect(await once(child, "exit")).toEqual([null, signal]);
  expect(readdirSync(join(cwd, "out")).filter((name) => !name.endsWith(".cfg"))).toEqual([]);
});
