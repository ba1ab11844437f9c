import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { Environment } from "../dist/languages/jinja/environment.js";
import { tooling } from "../dist/languages/jinja/tooling/index.js";
import { Editor } from "../dist/tooling/editor/editor.js";
import { MemoryWorkspace } from "../dist/tooling/memory-workspace.js";
import { section } from "./cold-start.mjs";
import { printTable } from "./timing.mjs";

const COMMAND = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const [APPS, TEMPLATES, EDITS] = [20, 2000, 40];
const [BASE, PAGE] = ["templates/base.html", "app0/templates/app0/page0.html"];

/** Twenty applications, each with a layout over one base, and pages of about 1 kB that import macros. */
function projectFiles() {
  const files = {
    [BASE]: '<title>{% block title %}{% endblock %}</title>{% include "nav.html" %}{% block main %}{% endblock %}\n',
    "templates/nav.html": "{{ active }} {{ user.email }}",
    "templates/forms.html": "{% macro field(name, size=20) %}<input name={{ name }} size={{ size }}>{% endmacro %}",
  };
  for (let app = 0; app < APPS; app++) files[`app${app}/templates/app${app}/layout.html`] = '{% extends "base.html" %}';
  for (let page = TEMPLATES - Object.keys(files).length - 1; page >= 0; page--) {
    const app = `app${page % APPS}`;
    files[`${app}/templates/${app}/page${page}.html`] = `{% extends "${app}/layout.html" %}
{% from "forms.html" import field %}{% set active = "${app}" %}
{% block main %}
{{ user.name }} {{ field("name") }}
${section(1)}${section(2)}{% endblock %}\n`;
  }
  return files;
}

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const repeated = (count, make) => Array.from({ length: count }, (_, place) => make(place)).join("\n");
const FIELD = "{% macro field(x=1) %}{{ x }}{% endmacro %}";

/** Each gives templates with so many uses of `x`, whose first `x` is the one to rename. */
const RENAMES = {
  "a variable's reads": (count) => ({ page: `{% set x = 1 %}${repeated(count, () => "{{ x }}")}` }),
  "its assignments": (count) => ({ page: repeated(count, () => "{% set x = 1 %}") }),
  "its reads in loops": (count) => ({
    page: `{% set x = 1 %}${repeated(count, () => "{% for a in b %}{{ x }}{% endfor %}")}`,
  }),
  "its reads in blocks": (count) => ({
    page: `{% set x = 1 %}${repeated(count, (place) => `{% block b${place} %}{{ x }}{% endblock %}`)}`,
  }),
  "loops around an include": (count) => ({
    part: repeated(count / 2, () => "{{ x }}"),
    page: repeated(count / 2, () => '{% for x in b %}{% include "part" %}{% endfor %}'),
  }),
  "keywords of a macro": (count) => ({ page: FIELD + repeated(count, () => "{{ field(x=2) }}") }),
  "keywords in as many templates": (count) => ({
    forms: FIELD,
    ...Object.fromEntries(
      Array.from({ length: count }, (_, place) => [`page${place}`, '{% from "forms" import field as f %}{{ f(x=2) }}']),
    ),
  }),
};

/** In this process, and with the templates parsed already. Four times the uses should take four times as long. */
async function renames() {
  const counts = [1000, 4000, 16_000];
  const rows = [];
  for (const [name, make] of Object.entries(RENAMES)) {
    const row = [name];
    for (const count of counts) {
      const workspace = new MemoryWorkspace(make(count));
      const editor = new Editor(new Environment(), tooling, workspace);
      const [[first, text]] = workspace.texts;
      const rename = () => assert.ok(editor.rename(workspace.fileOf(first), text.indexOf("x"), "y").length >= count);
      const times = [];
      for (let round = 0; round < 4; round++) times.push(await timed(rename));
      row.push(Math.min(...times));
    }
    rows.push(row);
  }
  printTable("A rename, by the number of uses", ["of", ...counts.map((count) => `ms, ${count}`)], rows);
}

/** The real command, over its standard streams. */
export async function languageServer() {
  const files = projectFiles();
  const root = mkdtempSync(join(tmpdir(), "jingu-editor-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  const uriOf = (name) => pathToFileURL(join(root, name)).href;
  const start = performance.now();
  const server = spawn(process.execPath, [COMMAND, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const waiting = new Map();
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.listen();

  let version = 0;
  const diagnosed = (name) => new Promise((resolve) => waiting.set(uriOf(name), resolve));
  const send = (method, name, fields, rest) =>
    connection.sendNotification(`textDocument/${method}`, {
      textDocument: { uri: uriOf(name), version: ++version, ...fields },
      ...rest,
    });
  const open = (name) =>
    Promise.all([diagnosed(name), send("didOpen", name, { languageId: "jinja", text: files[name] })]);
  const change = (name, text) => send("didChange", name, {}, { contentChanges: [{ text }] });
  const ask = (method, line, character, rest) =>
    connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: uriOf(PAGE) },
      position: { line, character },
      ...rest,
    });
  const references = async () =>
    assert.equal(
      (await ask("references", 2, 10, { context: { includeDeclaration: true } })).length,
      TEMPLATES - APPS - 2,
    );
  const afterEdit = (query) => async (round) => {
    await change(PAGE, files[PAGE] + round);
    await query();
  };

  try {
    await connection.sendRequest("initialize", { processId: process.pid, rootUri: uriOf(""), capabilities: {} });
    await open(PAGE);
    const rows = [["start to the first diagnostics", performance.now() - start, undefined]];
    await references();
    rows.push(["start to references over all templates", performance.now() - start, undefined]);
    await open(BASE);
    for (const [name, work] of Object.entries({
      async "an edit to its diagnostics"(round) {
        const [found] = await Promise.all([diagnosed(PAGE), change(PAGE, `${files[PAGE]}{{ a|uper${round} }}`)]);
        assert.equal(found.length, 1);
      },
      "an edit to completion of names": afterEdit(async () => assert.ok((await ask("completion", 3, 3)).length > 0)),
      "an edit to completion of fields": afterEdit(async () => assert.equal((await ask("completion", 3, 8)).length, 2)),
      "an edit to a block's references": afterEdit(references),
      async "a parent's edit to its child's diagnostics"(round) {
        const [found] = await Promise.all([diagnosed(PAGE), change(BASE, round % 2 ? files[BASE] : "")]);
        assert.equal(found.length, round % 2 ? 0 : 1);
      },
    })) {
      const times = [];
      for (let round = 0; round < EDITS; round++) times.push(await timed(() => work(round)));
      times.sort((a, b) => a - b);
      rows.push([name, times[EDITS >> 1], times.at(-1)]);
    }
    printTable(`The language server on ${TEMPLATES} templates`, ["from", "ms, median", "slowest"], rows);
  } finally {
    connection.dispose();
    server.stdin.end();
    rmSync(root, { recursive: true });
  }
  await renames();
}
