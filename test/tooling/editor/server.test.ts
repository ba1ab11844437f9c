import { once } from "node:events";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { SAVED_AS } from "../commands/scratch.ts";
import { connect } from "./client.ts";

const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });

test("follows unsaved texts and the disk", async () => {
  const client = await connect({
    "templates/base.html": "{% block title %}{% endblock %}",
    "templates/page.html": '{% extends "base.html" %}{% block title %}{% include "parts/nav.html" %}{% endblock %}',
  });
  const [base, page] = ["templates/base.html", "templates/page.html"];
  await client.open(page);
  await client.settles(page, "missing-template");
  mkdirSync(join(client.cwd, "templates/parts"));
  client.write("templates/parts/nav.html", "");
  await client.settles(page);

  await client.open(base);
  await client.change(base, "{% block heading %}{% endblock %}");
  await client.settles(page, "unused-block");
  await client.close(base);
  await client.settles(page);
  client.write(base, "");
  await client.settles(page, "unused-block");
  rmSync(join(client.cwd, base));
  await client.settles(page, "missing-template");
  await client.open(base, "{% block title %}{% endblock %}");
  await client.settles(page);

  expect((await client.ask("completion", page, [0, 54])).map(({ label }) => label)).toEqual(["parts/nav.html"]);
  client.write("notes.js", '{% extends "base.html" %}{% block title %}{% endblock %}');
  client.write("templates/parts/nav.html", '{% extends "base.html" %}{% block title %}{% endblock %}');
  await client.open("templates/new.html", '{% extends "base.html" %}{% block title %}{% endblock %}');
  const users = async () =>
    (await client.ask("references", base, [0, 10], { context: { includeDeclaration: true } }))
      .map(({ uri }) => basename(uri))
      .sort();
  await expect.poll(users, { timeout: 20_000 }).toEqual(["base.html", "nav.html", "new.html", "page.html"]);
  await client.connection.sendRequest("shutdown");
  await client.connection.sendNotification("exit");
  expect(await once(client.server, "exit")).toEqual([0, null]);
});

test("counts UTF-16 units and CRLF, however a file is saved", async () => {
  const child = '{% extends "base.j2" %}\n😀{% block main %}{% endblock %}\n';
  const children = Object.fromEntries(Object.values(SAVED_AS).map((save, index) => [`${index}.j2`, save(child)]));
  const client = await connect({ ...children, "base.j2": "\r\n😀😀{% block main %}{{ a|uper }}{% endblock %}" });
  await client.open("base.j2");
  const [found] = await client.settles("base.j2", "unknown-filter");
  expect(found.range).toEqual(range(1, 25, 29));
  const [fix] = await client.ask("codeAction", "base.j2", undefined, {
    range: found.range,
    context: { diagnostics: [] },
  });
  expect(fix.edit.changes).toEqual({ [client.uriOf("base.j2")]: [{ range: found.range, newText: "upper" }] });
  const { changes } = await client.ask("rename", "base.j2", [1, 14], { newName: "body" });
  expect(changes).toEqual({
    [client.uriOf("base.j2")]: [{ range: range(1, 13, 17), newText: "body" }],
    ...Object.fromEntries(
      Object.keys(children).map((name) => [client.uriOf(name), [{ range: range(1, 11, 15), newText: "body" }]]),
    ),
  });
  await expect(client.ask("prepareRename", "base.j2", [1, 23])).rejects.toThrow("data from the application");
});

test("takes each project's settings, and reads them again when they change", async () => {
  const client = await connect({
    "a/jingu.config.yaml": "variableStartString: '[['\nvariableEndString: ']]'",
    "a/page.j2": "[[ a|uper ]]",
    "b/page.j2": "[[ a|uper ]]",
    "c/jingu.config.yaml": "asAnsible: true\nrole: app",
    "c/app/templates/app.j2": "{{ a|to_nice_yaml }}{% include 'part.j2' %}{% do a %}",
    "c/app/templates/part.j2": "",
  });
  for (const name of ["a/page.j2", "b/page.j2", "c/app/templates/app.j2"]) await client.open(name);
  await client.settles("a/page.j2", "unknown-filter");
  await client.settles("b/page.j2");
  await client.settles("c/app/templates/app.j2", "unknown-tag");
  client.write("a/jingu.config.yaml", "trimBlock: true");
  await client.settles("a/page.j2");
  expect(client.messages.at(-1)).toContain("'trimBlock' is not a setting");
});

const leaving = (mark) => `import { writeFileSync } from "node:fs"; writeFileSync("${mark}", ""); console.log("hi");`;
const WITH_CODE = {
  "plugin.mjs": `${leaving("plugin-ran")} export const money = String;`,
  "prettier.config.mjs": `${leaving("prettier-ran")} export default { singleQuote: true };`,
  "a/jingu.config.mjs": `${leaving("config-ran")} export default { plugins: ["../plugin.mjs"] };`,
  "b/jingu.config.yaml": "plugins: [../plugin.mjs]",
  "c/shop.mjs": `${leaving("library-ran")} throw new Error("broken");`,
  "c/jingu.config.yaml": "language: django\nlibraries: { shop: shop.mjs }",
  "c/page.html": "{% load shop %}{{ a|money:1 }}",
  "a/page.j2": '{{"a"|money}}',
  "b/page.j2": '{{"a"|money}}',
};

test.each([false, true])("runs the project's code only if it is trusted: %s", async (trusted) => {
  const client = await connect(WITH_CODE, { trusted });
  for (const page of ["a/page.j2", "b/page.j2"]) {
    await client.open(page);
    await client.settles(page, ...(trusted ? [] : ["unknown-filter"]));
    const [{ newText }] = await client.ask("formatting", page, undefined, {
      options: { tabSize: 2, insertSpaces: true },
    });
    expect(newText).toBe(trusted ? "{{ 'a'|money }}" : '{{ "a"|money }}');
  }
  await client.open("c/page.html");
  await client.settles("c/page.html");
  for (const mark of ["library-ran", "plugin-ran", "prettier-ran", "config-ran"])
    expect(existsSync(join(client.cwd, mark))).toBe(trusted);
  expect(client.messages.filter((message) => message.includes("was not run"))).toHaveLength(trusted ? 0 : 3);
  expect(client.messages.some((message) => message.includes("broken"))).toBe(trusted);
});

test.each([
  ["no folder is open", null, ""],
  ["the files lie outside the open folder", "open", ""],
  ["a link leads out of the open folder", "open", "open/link/"],
])("a trusted editor runs no code if %s", async (_, root, prefix) => {
  const outside = Object.entries(WITH_CODE).map(([name, text]) => [`outside/${name}`, text]);
  const above = { "prettier.config.mjs": WITH_CODE["prettier.config.mjs"], "open/page.j2": "{{a}}" };
  const client = await connect({ ...Object.fromEntries(outside), ...above }, { trusted: true, root });
  symlinkSync(join(client.cwd, "outside"), join(client.cwd, "open/link"), "junction");
  const options = { tabSize: 2, insertSpaces: true };
  for (const page of ["a/page.j2", "b/page.j2", "c/page.html"]) {
    const name = (prefix || "outside/") + page;
    await client.open(name, WITH_CODE[page]);
    await client.settles(name, ...(page.endsWith(".j2") ? ["unknown-filter"] : []));
    if (page.endsWith(".j2")) await client.ask("formatting", name, undefined, { options });
  }
  await client.open("open/page.j2");
  expect(await client.ask("formatting", "open/page.j2", undefined, { options })).toHaveLength(1);
  const marks = ["library-ran", "plugin-ran", "prettier-ran", "config-ran"];
  expect(marks.filter((mark) => existsSync(join(client.cwd, mark)))).toEqual([]);
  expect(client.messages.filter((message) => message.includes("was not run"))).toHaveLength(3);
});
