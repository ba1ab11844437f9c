import { expect, test } from "vitest";
import { scratch } from "./scratch.ts";

const HEADER = "#jinja2:variable_start_string:'[%', variable_end_string:'%]'\n";
const FILES = {
  "t/a.j2": "{{.Go}} [%b+1%] [%_('two')%]",
  "t/main.j2": `${HEADER}{{literal}} [%a+1%] [%_('one')%]{% include "a.j2" %}`,
  "t/plain.j2": "{{c}}",
};

test("format obeys the header, also in what its template includes", () => {
  const { jingu, texts } = scratch(FILES);
  expect(jingu("format t --as-ansible").status).toBe(0);
  expect(texts("t")).toEqual({
    "a.j2": '{{.Go}} [% b + 1 %] [% _("two") %]',
    "main.j2": `${HEADER}{{literal}} [% a + 1 %] [% _("one") %]{% include "a.j2" %}`,
    "plain.j2": "{{ c }}",
  });
  expect(jingu("format - --as-ansible", `${HEADER}\n[% 1 + %]`).stderr).toMatch(/^<stdin>:3:/);
});

test("without --as-ansible, format leaves a template with delimiters of its own alone", () => {
  const { jingu } = scratch({});
  expect(jingu("format -", FILES["t/main.j2"]).stdout).toBe(FILES["t/main.j2"]);
  expect(jingu("format -", "#jinja2:trim_blocks:False\n{{a}}").stdout).toBe("#jinja2:trim_blocks:False\n{{ a }}");
});

test("so do check, vars, types and extract", () => {
  const { jingu } = scratch(FILES);
  expect(jingu("check t --as-ansible")).toMatchObject({ status: 0, stdout: "" });
  expect(jingu("vars t/main.j2 --as-ansible --global _")).toMatchObject({ status: 0, stdout: "a\nb\n" });
  const types = jingu("types t --as-ansible");
  expect([types.stderr, /\bb\b/.test(types.stdout), types.stdout.includes("literal")]).toEqual(["", true, false]);
  expect(jingu("extract t --as-ansible").stdout).toMatch(/a.j2:1\nmsgid "two".*main.j2:2\nmsgid "one"/s);
});
