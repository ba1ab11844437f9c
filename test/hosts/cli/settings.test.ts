import { describe, expect, test } from "vitest";
import { SAVED_AS, scratch } from "../../tooling/commands/scratch.ts";

const BLOCK = "  {% if true %}\na\n  {% endif %}\n";

test.each([
  ["--trim-blocks --lstrip-blocks", BLOCK, "a\n"],
  ["--no-keep-trailing-newline", "a\n", "a"],
  ["--ansible-newlines", "{% if true %}\na{% endif %}\n", "a\n"],
  ["--newline-sequence crlf", "a\nb", "a\r\nb"],
  ["--undefined chainable", "[{{ a.b }}]", "[]"],
  ["--undefined debug", "{{ a }}", "{{ a }}"],
  ["--autoescape", "{{ '<' }}", "&lt;"],
  ["--no-ansible", "{{ 'ipaddr' is filter }}", "False"],
  ["--variable-start-string [[ --variable-end-string ]]", "{{ [[ 1 ]] }}", "{{ 1 }}"],
  ["--line-statement-prefix % --line-comment-prefix ##", "% if true\na ## b\n% endif\n", "a\n"],
])("%s", (flags, source, stdout) => {
  expect(scratch({ "t.j2": source }).jingu(`render t.j2 ${flags}`)).toMatchObject({ status: 0, stdout });
});

test("--sandbox bounds a template", () => {
  const { jingu } = scratch({ "t.j2": "{% for n in range(5000) %}{% endfor %}done" });
  expect(jingu("render t.j2 --sandbox").stdout).toBe("done");
  const stderr = expect.stringMatching(/^t.j2:1:.*steps/);
  expect(jingu("render t.j2 --sandbox --sandbox-limit steps=100")).toMatchObject({ status: 1, stderr });
  expect(jingu("render t.j2 --sandbox --sandbox-limit rangeLength=9").stderr).toContain("the range is too big");
  expect(jingu("render t.j2 --sandbox-limit steps=100").status).toBe(2);
});

describe("--plugin", () => {
  test.each([
    ["p.mjs", "export const twice = (n) => 2 * n;"],
    ["p.mjs", "export const filters = { twice: async (n) => 2 * n };"],
    ["p.mjs", "export default (env) => env.addFilter('twice', (n) => 2 * n);"],
    ["p.cjs", "module.exports = { filters: { twice: (n) => 2 * n } };"],
  ])("%s with %s", (name, code) => {
    expect(scratch({ "t.j2": "{{ 2|twice }}", [name]: code }).jingu(`render t.j2 --plugin ${name}`).stdout).toBe("4");
  });

  test("an error in a filter has the template's position", () => {
    const { jingu } = scratch({ "t.j2": "{{ 2|no }}", "p.mjs": "export function no() { throw new Error('never'); }" });
    const stderr = expect.stringMatching(/^t.j2:1:\d+: never\n.*\n.*\^\n$/);
    expect(jingu("render t.j2 --plugin p.mjs")).toMatchObject({ status: 1, stderr });
  });
});

describe("jingu.config", () => {
  const YAML = "# café\ntrimBlocks: true\nlstripBlocks: true\n";

  test.each([
    ["jingu.config", YAML],
    ["jingu.config.json", '{"trimBlocks": true, "lstripBlocks": true}'],
    ["jingu.config.toml", "trimBlocks = true\nlstripBlocks = true"],
    ["jingu.config.mjs", "export default { trimBlocks: true, lstripBlocks: true };"],
  ])("may be %s", (name, content) => {
    expect(scratch({ "t.j2": BLOCK, [name]: content }).jingu("render t.j2").stdout).toBe("a\n");
  });

  test.each(
    Object.entries({
      ...SAVED_AS,
      CR: (text) => text.replaceAll("\n", "\r"),
      "Windows-1252": (text) => Buffer.from(text, "latin1"),
    }),
  )("may be saved as %s", (_, save) => {
    const { jingu } = scratch({ "t.j2": BLOCK, "jingu.config.yaml": save(YAML) });
    expect(jingu("render t.j2 --encoding windows-1252").stdout).toBe("a\n");
  });

  test("yields to flags", () => {
    const { jingu } = scratch({ "t.j2": BLOCK, "jingu.config.yaml": YAML });
    expect(jingu("render t.j2 --no-lstrip-blocks").stdout).toBe("  a\n  ");
    expect(jingu("render t.j2 --no-config").stdout).toBe("  \na\n  \n");
  });

  test("names paths from its own folder, for every subcommand", () => {
    const { jingu } = scratch({
      "t.j2": "{% include 'part' %}",
      "site/lib/part": "{{ 2|twice }}",
      "site/p.mjs": "export const twice = (n) => 2 * n;",
      "site/c.yaml": "searchPath: lib\nplugins: [p.mjs]",
    });
    expect(jingu("render t.j2 --config site/c.yaml").stdout).toBe("4");
    expect([jingu("check t.j2 --config site/c.yaml").status, jingu("check t.j2").status]).toEqual([0, 1]);
  });

  test.each([
    ["trim_blocks: true", "'trim_blocks' is not a setting. Did you mean 'trimBlocks'?"],
    ["trimBlocks: 1", "'trimBlocks' takes true or false"],
    ["searchPath: none", "the search path names none, which is not a folder"],
  ])("refuses %s", (content, cause) => {
    const { jingu } = scratch({ "t.j2": "", "jingu.config.yaml": content });
    expect(jingu("render t.j2")).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });
});
