import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../../tooling/commands/scratch.ts";

/** Runs the command of an example's README on a copy that stands at `place`. */
function build(name, place) {
  const folder = scratch({});
  cpSync(join(ROOT, "examples", name), join(folder.cwd, place), {
    recursive: true,
    filter: (path) => !/out$/.test(path),
  });
  const [, call] = /^jingu (.*)/m.exec(folder.read(join(place, "README.md")));
  return { ...folder, result: folder.jingu(call) };
}

test("examples/switch gives what Python Jinja2 wrote", () => {
  const { result, read } = build("switch", "examples/switch");
  expect(result).toMatchObject({ status: 0, stdout: String(read("examples/switch/expected.cfg")) });
});

test("examples/network gives what Ansible wrote, and passes jingu check", () => {
  const { result, texts, jingu } = build("network", ".");
  expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining("6 records: 6 written") });
  expect(texts("out")).toEqual(texts("expected"));
  expect(jingu("check templates")).toMatchObject({ status: 0, stdout: "" });
});
