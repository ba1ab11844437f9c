import { expect, test } from "vitest";
import { scratch } from "../commands/scratch.ts";
import { ENVIRONMENTS, editing, rewritten } from "./editor.ts";

const FILES = {
  "components/Card.jinja": "{#def title, is_open=false #}{{ title.text }}{{ is_open }}{{ site }}{{ content }}",
  "components/form/text-field.html": "<input {{ attrs.render() }}>",
};

function open(page) {
  return editing("jinja", { page, ...FILES }, ENVIRONMENTS.jinja({ extensions: ["components"] }));
}

test.each([
  ["<p><‸", ["Card", "Form.TextField"]],
  ["<Ca‸\n<p>", ["Card", "Form.TextField"]],
  ["<Card ‸", ["title", "is_open"]],
  ['<Card title="a" :i‸ />', ["is_open"]],
  ['<Card title="a ‸" />', undefined],
  ["<p ‸>", undefined],
])("completes %j", (page, labels) => {
  const { editor, at } = open(page);
  expect(editor.completions(...at)?.items.map(({ label }) => label)).toEqual(labels);
});

test.each([
  ["<Ca‸rd title='a' />", "components/Card.jinja", 0],
  ["<Form.TextField></Form.Te‸xtField>", "components/form/text-field.html", 0],
  ["<Card title='a' is-o‸pen />", "components/Card.jinja", 13],
])("goes from %j to the file", (page, path, start) => {
  const { editor, at } = open(page);
  expect(editor.definitions(...at)).toMatchObject([{ document: { path }, start }]);
});

test("shows a component's parameters", () => {
  const { editor, at } = open("<Ca‸rd />");
  expect(editor.hover(...at).markdown).toContain("<Card title is_open=false>");
});

test("renames a variable in arguments and content", () => {
  const { editor, workspace, at } = open('{% set ‸a = 1 %}<Card :title="a" b={{ a }} c="a">{{ a }}</Card>');
  const { page } = rewritten(workspace, editor.rename(...at, "z"), () => "z");
  expect(page).toBe('{% set z = 1 %}<Card :title="z" b={{ z }} c="a">{{ z }}</Card>');
});

test("answers at every place of a tag that is being typed", () => {
  const whole = '<Card :title="a.b" c={{ d }} e="f"><Form.TextField /></Card>';
  for (let end = 1; end < whole.length; end++) {
    const { editor, file, at } = open(`${whole.slice(0, end)}‸\n{{ x }}`);
    for (const query of ["completions", "hover", "definitions"]) editor[query](...at);
    if (end > 1) expect(editor.diagnostics(file), whole.slice(0, end)).not.toEqual([]);
  }
});

test("check and vars follow components", () => {
  const { jingu } = scratch({
    ...FILES,
    "bad.html": '<Crad />\n<Form.TextFeld />\n<Card is-opn title="{{ a }}" />\n<Card />',
    "good.html": '<Card :title="order"><Form.TextField name={{ field }} />{{ _slot }}{{ note }}</Card>',
  });
  const problems = JSON.parse(jingu("check . --extensions components --format json").stdout);
  expect(problems.map(({ file, line, severity, message }) => `${file}:${line} ${severity} ${message}`)).toEqual([
    "bad.html:1 error unknown component 'Crad'. Did you mean 'Card'?",
    "bad.html:2 error unknown component 'Form.TextFeld'. Did you mean 'Form.TextField'?",
    "bad.html:3 warning 'Card' has no parameter 'is_opn'. Did you mean 'is_open'?",
    expect.stringContaining("bad.html:3 warning a quoted argument is plain text"),
    "bad.html:4 error the component 'Card' needs the argument 'title'",
  ]);
  const needs = JSON.parse(jingu("vars good.html --extensions components --format json").stdout);
  expect(needs).toMatchObject({ variables: ["field", "note", "order"], globals: ["site"], complete: true });
  expect(needs.paths).toContain("order.text");
});
