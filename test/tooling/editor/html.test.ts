import { expect, test } from "vitest";
import { connect } from "./client.ts";

test.each(["jinja", "django"])("helps with the HTML of %s, also between tags", async (language) => {
  const lines = [
    "{% if a > b %}<ta{% endif %}",
    '<input {% if a > b %}dis{% endif %} id={{ a }} type="">',
    "{# <ta #}<nav>{{ a|upper }}</nav>",
    "<ul>{% for a in b %}</{% endfor %}",
  ];
  const client = await connect({ "a.html": lines.join("\n"), "a.txt": "<ta" }, { flags: `--language ${language}` });
  await Promise.all(["a.html", "a.txt"].map((name) => client.open(name)));
  const labels = async (position, name = "a.html") =>
    (await client.ask("completion", name, position)).map(({ label }) => label);
  expect(await labels([0, 17])).toContain("table");
  expect(await labels([1, 53])).toContain("checkbox");
  expect(await labels([3, 22])).toContain("/ul");
  expect([await labels([2, 6]), await labels([0, 3], "a.txt")]).toEqual([[], []]);
  expect(await labels([2, 21])).not.toContain("table");
  // This client takes no snippets.
  expect((await client.ask("completion", "a.html", [1, 24])).find(({ label }) => label === "name").textEdit).toEqual({
    range: { start: { line: 1, character: 21 }, end: { line: 1, character: 24 } },
    newText: 'name=""',
  });
  expect((await client.ask("hover", "a.html", [2, 11])).contents.value).toContain("navigation links");
});

test("formatting indents where the settings say so", async () => {
  const client = await connect({ "a.html": "<p>\n{{a}}\n</p>", "jingu.config.json": '{ "indentHtml": true }' });
  await client.open("a.html");
  const [edit] = await client.ask("formatting", "a.html", [0, 0], { options: { tabSize: 2, insertSpaces: true } });
  expect(edit.newText).toBe("<p>\n  {{ a }}\n</p>");
});
