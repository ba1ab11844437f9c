import { spawnSync } from "node:child_process";
import { linkSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT, scratch } from "../../tooling/commands/scratch.ts";

/** Runs a line of the shell, in which `jingu` is the command. */
function shell(cwd, line) {
  const script = `jingu() { "${process.execPath}" "${join(ROOT, "dist/cli/main.js")}" "$@"; }; ${line}`;
  return spawnSync("sh", ["-c", script], { cwd, encoding: "utf8" });
}

describe.skipIf(process.platform === "win32")("output that does not all arrive", () => {
  const names = Array.from({ length: 200 }, (_, index) => `{{ _("message ${index}") ~ variable${index}|nope }}\n`);
  const FILES = { "big.j2": "{{ 'x' * 9000 }}", "t/a.html": names.join(""), "r.json": '[{"id": 1}]' };

  test.each([
    "render big.j2 > out",
    "render big.j2 -o out",
    "render big.j2 -o new --check > out",
    "batch big.j2 --each r.json --out {{id}}",
    "batch big.j2 --each r.json --out {{id}} --check > out",
    "check t > out",
    "vars t/a.html > out",
    "types t > out",
    "extract t > out",
    "format - < t/a.html > out",
    "compile t --filters nope -o out.mjs",
    "render --help > out",
  ])("fails %s", (line) => {
    const stderr = expect.stringMatching(/cannot write .*: file too large/);
    expect(shell(scratch(FILES).cwd, `ulimit -f 2; jingu ${line}`)).toMatchObject({ status: 1, stderr });
  });

  test("/dev/stdout is appended to, not replaced", () => {
    const { cwd, read } = scratch({ "t.j2": "new", log: "old " });
    shell(cwd, "jingu render t.j2 -o /dev/stdout >> log");
    expect(String(read("log"))).toBe("old new");
  });
});

describe("an input is never written over", () => {
  const FILES = {
    "main.j2": "a{% include 'part.j2' %}",
    "part.j2": "part",
    "look.j2": "{{ lookup('file', 'part.j2') }}!",
    "data.yml": "a: 1",
    "jingu.config": "plugins: [p.mjs]",
    "p.mjs": "export { f } from './f.mjs';",
    "f.mjs": "export const f = () => 1;",
    hosts: "h",
    "host_vars/h.yml": "a: 1",
    "role/defaults/main.yml": "a: 1",
    word: "word",
    "t/a.js": "{{ 1 }}",
  };

  test.each([
    ["render main.j2 -o", "part.j2"],
    ["render main.j2 --language django -o", "part.j2"],
    ["render main.j2 --language nunjucks -o", "part.j2"],
    ["render main.j2 -o", "symbolic"],
    ["render main.j2 -o", "hard"],
    ["render main.j2 data.yml -o", "data.yml"],
    ["render main.j2 -o", "jingu.config"],
    ["render main.j2 -o", "p.mjs"],
    ["render main.j2 -o", "f.mjs"],
    ["render look.j2 --as-ansible -o", "part.j2"],
    ["render main.j2 --as-ansible -i hosts -o", "host_vars/h.yml"],
    ["render main.j2 --as-ansible --role role -o", "role/defaults/main.yml"],
    ["render main.j2 --as-ansible --vault-password-file word -o", "word"],
    ["batch main.j2 -i hosts --out host_vars/{{inventory_hostname}}.yml -D", "host_vars/h.yml", "=1"],
    ["extract main.j2 -o", "main.j2"],
    ["compile t -o", "t/a.js"],
  ])("%s %s", (line, target, rest = "") => {
    const { cwd, jingu, read } = scratch(FILES);
    symlinkSync("part.j2", join(cwd, "symbolic"));
    linkSync(join(cwd, "part.j2"), join(cwd, "hard"));
    const before = read(target);
    const { status, stderr } = jingu(`${line} ${target}${rest}`);
    expect([status === 0, stderr]).toEqual([false, expect.stringContaining(`${target} is an input`)]);
    expect(read(target)).toEqual(before);
  });

  test.each([1, 2])("nor one that only a later record reads, with %i threads", (jobs) => {
    const { cwd, jingu, texts } = scratch({
      "t.j2": "{% if part %}{% include part %}{{ nope }}{% endif %}new",
      "r.csv": "name,part\na,\nb,\nc,out/a\n",
      "out/a": "old",
      "out/b": "old",
    });
    const { stderr } = jingu(`batch t.j2 --each r.csv --out out/{{name}} -j ${jobs}`);
    expect(stderr).toMatch(/a \(r.csv:2\) failed:\n.*out\/a is an input.*1 written, 0 unchanged, 2 failed/s);
    expect(texts("out")).toEqual({ a: "old", b: "new" });
    expect(readdirSync(cwd)).toEqual(["out", "r.csv", "t.j2"]);
  });

  test("but an earlier output among the templates is", () => {
    const { jingu } = scratch({ "templates/a.html": "{{ _('a') }}" });
    for (const line of ["extract templates -o templates/a.pot", "types templates -o templates/a.d.ts"]) {
      expect([jingu(line).status, jingu(line).status]).toEqual([0, 0]);
    }
  });
});

describe("nothing that is given is dropped", () => {
  const FILES = { "t.j2": "{{ port|default(1) }}", "a.yml": "a: 1", hosts: "h" };

  test("--format without a data file reads standard input", () => {
    const { jingu, texts } = scratch(FILES);
    expect(jingu("render t.j2 --format yaml", "port: 80").stdout).toBe("80");
    expect(jingu("render t.j2 --format env --as-ansible", "port=80").stdout).toBe("80");
    jingu("batch t.j2 -i hosts --out out/{{inventory_hostname}} -f json", '{"port": 80}');
    expect(texts("out")).toEqual({ h: "80" });
  });

  test.each([
    ["render - --format yaml", "only one input can be standard input"],
    ["render t.j2 - --as-ansible -i -", "only one input can be standard input"],
    ["render t.j2 --delimiter ;", "--delimiter needs a table"],
    ["render t.j2 a.yml --header-row 2", "--header-row needs a table"],
    ["render t.j2 --as-ansible --role a --role b", "--role takes one value, but got 'a' and 'b'"],
    ["render t.j2 -o a --output=b", "--output takes one value"],
    ["batch t.j2 --each a.yml --each b.yml --out {{a}}", "--each takes one value"],
    ["batch t.j2 -i hosts -l a -l b --out {{a}}", "--limit takes one value"],
    ["check t.j2 --config a --config b", "--config takes one value"],
  ])("%s is refused", (line, message) => {
    expect(scratch(FILES).jingu(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
