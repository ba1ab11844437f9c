import { once } from "node:events";
import { chmodSync, existsSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { SAVED_AS, scratch } from "../../tooling/commands/scratch.ts";

describe("data", () => {
  test("later files merge over earlier ones, and -D over all", () => {
    const { jingu } = scratch({
      "t.j2": "{{ ntp }} {{ vlans }} {{ rows }}",
      "a.YML": "ntp: {server: a, port: 123, keys: [1, 2]}\nvlans: {10: staff}",
      "b.json": '{"ntp": {"server": "b", "keys": [3]}}',
      "c.csv": "port\n1\n",
    });
    expect(jingu("render t.j2 a.YML b.json c.csv -D ntp.port=4 -D ntp.keys.0:=1.0 -D vlans.10=a=b").stdout).toBe(
      "{'server': 'b', 'port': '4', 'keys': [1.0]} {10: 'a=b'} [{'port': '1'}]",
    );
  });

  test("-D takes __proto__ for a key like any other", () => {
    const { jingu } = scratch({ "t.j2": "{{ a }} {{ {}.b is defined }}" });
    expect(jingu("render t.j2 -D a.__proto__.b=1").stdout).toBe("{'__proto__': {'b': '1'}} False");
  });

  test("standard input holds data or the template", () => {
    const { jingu } = scratch({ "t.j2": "{{ a }}", "a.conf": "a = 2" });
    expect(jingu("render t.j2 -", "a: 1e3").stdout).toBe("1e3");
    expect(jingu("render t.j2 -", '{"a": 1e3}').stdout).toBe("1000.0");
    expect(jingu("render t.j2 - --format TOML", "a = 1").stdout).toBe("1");
    expect(jingu("render - a.conf -f toml", "{{ a * 2 }}").stdout).toBe("4");
  });

  test("the environment shows only with --env, and under the files", () => {
    vi.stubEnv("SITE", "ams");
    vi.stubEnv("RACK", "7");
    const { jingu } = scratch({ "t.j2": "{{ SITE }} {{ RACK }} {{ env.RACK }}", ".env": "RACK=9" });
    expect(jingu("render t.j2 .env --env").stdout).toBe("ams 9 7");
    expect(jingu("render t.j2 .env").stderr).toContain("'SITE' is undefined");
    vi.unstubAllEnvs();
  });
});

describe("templates", () => {
  test("have Ansible's filters, the syntax extensions and their last newline", () => {
    const { jingu } = scratch({
      "t.j2":
        "{% set xs = [] %}{% for n in [n * 2 for n in range(9)] %}{% if n > 2 %}{% break %}{% endif %}" +
        "{% do xs.append(n) %}{% endfor %}{{ xs|map(n => n + 1)|list }} {{ '10.0.0.0/8'|ipaddr('netmask') }} {{ _('a') }}\n",
    });
    expect(jingu("render t.j2")).toMatchObject({ status: 0, stdout: "[1, 3] 255.0.0.0 a\n", stderr: "" });
  });

  test("find others beside them and in the search path", () => {
    const { jingu } = scratch({ "a/t.j2": "{% include 'x' %}{% include 'y' %}", "a/x": "1", "b/x": "2", "b/y": "3" });
    expect(jingu("render a/t.j2 -I b").stdout).toBe("13");
    expect(jingu("render t.j2 -I b -I a").stdout).toBe("23");
  });

  test.each(Object.entries(SAVED_AS))("may be saved as %s", (_, save) => {
    const { jingu } = scratch({ "t.j2": save("é\n{% include 'x' %}"), x: save("ü {{ 1 }}\n") });
    expect(jingu("render t.j2").stdout).toBe("é\nü 1\n");
  });
});

describe("faults", () => {
  test("give the place, an excerpt and no stack trace", () => {
    const { jingu } = scratch({ "t.j2": "a\n{{ hostnme }}\n" });
    const stderr = "t.j2:2:4: 'hostnme' is undefined\n  2 | {{ hostnme }}\n    |    ^^^^^^^\n";
    expect(jingu("render t.j2")).toMatchObject({ status: 1, stdout: "", stderr });
  });

  test.each([
    ["t.j2 a.json", "a.json:1:7: expected a value"],
    ["t.j2 one.yaml", "one.yaml:1:1: expected a mapping or a list"],
    ["syntax.j2", "syntax.j2:1:"],
    ["t.j2 -o . --check", "cannot read .: "],
  ])("render %s exits 1", (call, start) => {
    const { jingu } = scratch({ "t.j2": "", "syntax.j2": "{% if %}", "a.json": '{"a": }', "one.yaml": "1" });
    const { status, stderr } = jingu(`render ${call}`);
    expect([status, stderr.slice(0, start.length)]).toEqual([1, start]);
  });

  test.each([
    ["", "missing required argument"],
    ["none.j2", "cannot read none.j2"],
    ["t.j2 --colour", "unknown option"],
    ["t.j2 a.txt", "give --format"],
    ["t.j2 -D a", "-D takes name=value"],
    ["t.j2 --check", "--check needs --output"],
    ["t.j2 -o ./t.j2", "is an input"],
    ["- -", "only one input"],
  ])("render %s exits 2", (call, cause) => {
    const { jingu } = scratch({ "t.j2": "", "a.txt": "" });
    expect(jingu(`render ${call}`)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
  });
});

describe("output", () => {
  test("keeps the file's mode and a link to it, and makes missing folders", () => {
    const { jingu, cwd, texts } = scratch({ "t.j2": "new", "out/real": "old" });
    chmodSync(join(cwd, "out/real"), 0o751);
    symlinkSync("real", join(cwd, "out/link"));
    expect(jingu("render t.j2 -o out/link")).toMatchObject({ status: 0, stdout: "" });
    expect(texts("out")).toEqual({ link: "new", real: "new" });
    expect(lstatSync(join(cwd, "out/link")).isSymbolicLink()).toBe(true);
    expect(statSync(join(cwd, "out/real")).mode & 0o777).toBe(0o751);
    jingu("render t.j2 -o a/b/c");
    expect(texts("a/b")).toEqual({ c: "new" });
  });

  test("stays whole when the render fails, and untouched when it is the same", () => {
    const { jingu, cwd, texts } = scratch({ "t.j2": "a{{ x }}", "out/file": "a1" });
    const { ino, mtimeMs } = statSync(join(cwd, "out/file"));
    expect(jingu("render t.j2 -o out/file").status).toBe(1);
    expect(jingu("render t.j2 -o out/file -D x=1").status).toBe(0);
    expect(texts("out")).toEqual({ file: "a1" });
    expect(statSync(join(cwd, "out/file"))).toMatchObject({ ino, mtimeMs });
  });

  test("--check prints a diff and writes nothing", () => {
    const { jingu, cwd, read } = scratch({ "t.j2": "a\n{{ x }}\n", out: "a\n1\n" });
    expect(jingu("render t.j2 -o out --check -D x=1")).toMatchObject({ status: 0, stdout: "" });
    const stdout = "--- out\n+++ out\n@@ -1,2 +1,2 @@\n a\n-1\n+2\n";
    expect(jingu("render t.j2 -o out --check -D x=2")).toMatchObject({ status: 1, stdout });
    expect(jingu("render t.j2 -o new --check -D x=2").status).toBe(1);
    expect([String(read("out")), readdirSync(cwd)]).toEqual(["a\n1\n", ["out", "t.j2"]]);
  });

  test("a closed pipe is no error", async () => {
    const child = scratch({ "t.j2": "{{ 'line\\n' * 1000000 }}" }).start("render t.j2");
    child.stdout.once("data", () => child.stdout.destroy());
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
    expect([status, stderr]).toEqual([0, []]);
  });
});

test("--watch follows data, includes and plugins, and outlives a fault", async () => {
  const { start, read, write, cwd } = scratch({
    "t.j2": "{{ a|mark }} {% include 'part' %}",
    "a.yaml": "a: 1",
    "p.mjs": "export const mark = (a) => a + '!';",
  });
  let log = "";
  start("render t.j2 a.yaml --plugin p.mjs -o out --watch").stderr.on("data", (text) => {
    log += text;
  });
  const until = (read) => expect.poll(read, { timeout: 30_000 });
  const output = () => existsSync(join(cwd, "out")) && String(read("out"));
  await until(() => log).toContain("'part' not found");
  write("part", "x");
  await until(output).toBe("1! x");
  write("a.yaml", "a: [");
  await until(() => log).toContain("a.yaml:1:");
  expect(output()).toBe("1! x");
  write("a.yaml", "a: 2");
  await until(output).toBe("2! x");
  write("p.mjs", "export const mark = (a) => a + '?';");
  await until(output).toBe("2? x");
});

test.each(["render", "batch", "check", "vars", "extract", "format", "compile"])("%s --help has an example", (name) => {
  const stdout = expect.stringMatching(new RegExp(`Examples?:\\n +jingu ${name} `));
  expect(scratch({}).jingu(`${name} --help`)).toMatchObject({ status: 0, stdout });
});
