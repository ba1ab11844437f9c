import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, SAVED_AS, scratch } from "./scratch.ts";

test("formats in place, and lists what changed", () => {
  const { jingu, read } = scratch({ "a.j2": "{{a}}\n", "b.html": "{{ b }}" });
  expect(jingu("format .")).toMatchObject({ status: 0, stdout: "a.j2\n", stderr: "" });
  expect(String(read("a.j2"))).toBe("{{ a }}\n");
  expect(jingu("format --check .")).toMatchObject({ status: 0, stdout: "", stderr: "" });
});

test("--check writes nothing", () => {
  const { jingu, read } = scratch({ "a.j2": "{{a}}" });
  expect(jingu("format --check a.j2")).toMatchObject({ status: 1, stdout: "a.j2\n" });
  expect(String(read("a.j2"))).toBe("{{a}}");
});

test("a file that does not parse is left alone, and stops no other", () => {
  const { jingu, read } = scratch({ "a.j2": "{{a}}\n{{b c}}", "b.j2": "{{b}}" });
  expect(jingu("format .")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^a\.j2:2:5: expected/) });
  expect([read("a.j2"), read("b.j2")].map(String)).toEqual(["{{a}}\n{{b c}}", "{{ b }}"]);
});

test("in folders, code, images and other people's files are left alone", () => {
  const others = { "a.c": "{{1,2}}", "node_modules/a.j2": "{{a}}", ".git/a.j2": "{{a}}", "notes.md": "{{a}}" };
  const image = Buffer.from("\x89PNG\0\0{{\xff\xfe\xd8\xd8\xd8", "latin1");
  const { jingu } = scratch({ ...others, "templates/a.css": "{{a}}", "templates/a.png": image });
  expect(jingu("format --check .").stdout).toBe("templates/a.css\n");
  expect(jingu("format --check --ext md .").stdout).toBe("notes.md\n");
  expect(jingu("format templates")).toMatchObject({ status: 0, stderr: "" });
});

test.each(Object.entries(SAVED_AS))("keeps %s", (_, save) => {
  const { jingu, read } = scratch({ "a.j2": save("é\n{{f(first,'ü')}}\n") });
  expect(jingu("format --print-width 12 a.j2").status).toBe(0);
  expect(read("a.j2")).toEqual(save('é\n{{ f(\n  first,\n  "ü"\n) }}\n'));
});

test.each([
  ["windows-1252", "\x80\xe9"],
  ["shift_jis", "\x95\x5c\x93\xfa"],
])("keeps %s, once told", (encoding, bytes) => {
  const { jingu, read } = scratch({ "a.j2": Buffer.from(`${bytes} {{'${bytes}'}}`, "latin1") });
  expect(jingu("format a.j2")).toMatchObject({ status: 1, stderr: expect.stringContaining("--encoding") });
  expect(jingu(`format a.j2 --encoding ${encoding}`).status).toBe(0);
  expect(read("a.j2").toString("latin1")).toBe(`${bytes} {{ "${bytes}" }}`);
});

test("flags win over Prettier's configuration, and jingu.config gives the syntax", () => {
  const { jingu } = scratch({
    ".prettierrc": '{ "singleQuote": true, "printWidth": 10 }',
    "jingu.config.json": '{ "variableStartString": "<<", "variableEndString": ">>" }',
  });
  expect(jingu("format -", '<<f("a",b)>>').stdout).toBe("<< f(\n  'a',\n  b\n) >>");
  expect(jingu("format - --print-width 80", '<<f("a",b)>>').stdout).toBe("<< f('a', b) >>");
});

test("Prettier's requirePragma applies", () => {
  const { jingu } = scratch({
    ".prettierrc": '{ "requirePragma": true }',
    "a.j2": "{{a}}",
    "b.j2": "{# @format #}{{a}}",
  });
  expect(jingu("format a.j2 b.j2").stdout).toBe("b.j2\n");
});

test("works where Prettier is not installed", () => {
  const { cwd } = scratch({ "node_modules/.keep": "" });
  for (const part of ["dist", "package.json"]) cpSync(join(ROOT, part), join(cwd, part), { recursive: true });
  for (const name of readdirSync(join(ROOT, "node_modules"))) {
    if (name !== "prettier") symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name), "junction");
  }
  const { jingu } = scratch({ ".prettierrc": '{ "singleQuote": true }' }, join(cwd, "dist/cli/main.js"));
  expect(jingu("format -", "{{'a'}}")).toMatchObject({ status: 0, stdout: '{{ "a" }}' });
});

test.each(["format", "format none.j2", "format . --print-width wide", "format . --ext none"])(
  "%s is a usage error",
  (line) => {
    expect(scratch({ "a.j2": "" }).jingu(line).status).toBe(2);
  },
);
