import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { compile, expectErrors, fixtureProject, JINGU, makeProject, run, TSC } from "../hosts/typescript/project.ts";

const STRICTEST = {
  noUnusedLocals: true,
  noUnusedParameters: true,
  noPropertyAccessFromIndexSignature: true,
  exactOptionalPropertyTypes: true,
  noImplicitReturns: true,
  allowUnreachableCode: false,
  verbatimModuleSyntax: true,
  skipLibCheck: false,
  lib: ["esnext", "dom"],
};

function install(version) {
  const folder = mkdtempSync(join(tmpdir(), "jingu-typescript-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  execFileSync("npm", ["install", "--prefix", folder, "--ignore-scripts", "--no-audit", `typescript@${version}`]);
  return join(folder, "node_modules/typescript");
}

test.for([
  [5, "jinja"],
  [6, "django"],
  [7, "nunjucks"],
])("check --types finds the same with TypeScript %i", { timeout: 180_000 }, ([version, language]) => {
  const { folder, expected } = fixtureProject(language, version < 7 ? { typescript: install(version) } : {});
  const before = readdirSync(folder);
  const { stdout, stderr, status } = run(folder, JINGU, "check", "templates", "--types", "--format", "json");
  expect([stderr, status]).toEqual(["", 1]);
  const errors = {};
  for (const { file, line, message, severity } of JSON.parse(stdout)) {
    if (severity === "error") errors[`${file}:${line}`] = (errors[`${file}:${line}`] ?? "") + message;
  }
  expectErrors(errors, expected);
  expect(readdirSync(folder)).toEqual(before);
});

test.for(["django", "nunjucks"])("tsc reports the mistakes of %s templates", { timeout: 120_000 }, (language) => {
  const { folder, expected } = fixtureProject(language);
  expectErrors(compile(folder), expected);
});

test("the application's data must meet a declaration", { timeout: 120_000 }, () => {
  const page = '{#import type { User } from "../models.js" #}\r\n{#def user: User | null, n: int, note?: str #}\r\n';
  const folder = makeProject({
    "templates/page.html": `\ufeff${page}😀{% block count %}{{ n }}{% endblock %}{{ user.name if user }}\r\n😀{{ n.x }}`,
    "templates/wide.html": Buffer.from(`\ufeff${page}{{ n.y }}`, "utf16le"),
    "main.ts": `import { Environment } from "jingu";
      import { Views } from "jingu/web";
      import type { User } from "./models.js";
      declare module "jingu" { interface TemplateRoutes { home: string } }
      declare const user: User;
      const [page, views] = [new Environment().getTemplate("page.html"), new Views({})];
      page.render({ user, n: 1, extra: true });
      page.renderAsync({ user: Promise.resolve(null), n: 1, note: undefined });
      page.renderBlock("count", { n: 1 });
      views.render("page.html", { n: 1 }, { blocks: ["count"] });
      views.urlFor("home");
      page.render({ user: false, n: 1 });
      page.render({ user: { name: "Ada" }, n: 1 });
      page.render({ user });
      page.render({ user: Promise.resolve(user), n: 1 });
      page.renderBlock("count", { n: "1" });
      views.render("page.html", { user, n: 1 }, { blocks: ["cont"] });
      views.render("page.html", { user, n: 1, note: 2 });
      views.urlFor("hom");`,
  });
  expect(run(folder, JINGU, "types", "templates", "-o", "generated/templates.d.ts").stderr).toBe("");
  const errors = compile(folder);
  const lines = [12, 13, 14, 15, 16, 17, 18, 19].map((line) => `main.ts:${line}`);
  expect(Object.keys(errors)).toEqual([...lines, "templates/page.html:4", "templates/wide.html:3"]);
  expect(errors["templates/page.html:4"]).toContain("(4,8)");
});

test("the strictest options add no error", { timeout: 120_000 }, () => {
  const { folder, expected } = fixtureProject("jinja", { compilerOptions: STRICTEST });
  const errors = Object.entries(compile(folder)).filter(([place]) => !place.startsWith("models.ts"));
  expect(errors.filter(([place]) => !expected[place])).toEqual([]);
  expect(errors).toHaveLength(Object.keys(expected).length);
});

test("TypeScript's language server works in a template", { timeout: 120_000 }, async () => {
  const lines = [
    '{#import type { Row, User } from "../models.js" #}{#def user: User, rows: Row[] #}',
    "{% if user.name %}{{ user.name.upper() }}{% endif %}",
    '{% for row in rows|sort(attribute="owner.name") %}{{ row.owner.name }}{% endfor %}',
  ];
  const folder = makeProject({ "templates/page.html": lines.join("\n") });
  const server = spawn(process.execPath, [TSC, "--lsp", "--stdio"], { cwd: folder });
  onTestFinished(() => server.stdin.end());
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  connection.onRequest(() => null);
  connection.listen();
  const uriOf = (name) => pathToFileURL(join(folder, name)).href;
  const ask = (method, name, line, character, more = {}) =>
    connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: uriOf(name) },
      position: { line, character },
      ...more,
    });
  await connection.sendRequest("initialize", {
    processId: null,
    rootUri: uriOf(""),
    capabilities: { textDocument: { synchronization: { dynamicRegistration: true } } },
    initializationOptions: { runExternalCode: true },
  });
  await connection.sendNotification("initialized", {});
  const page = "templates/page.html";
  for (const [name, languageId] of [
    ["models.ts", "typescript"],
    [page, "html"],
  ]) {
    const text = readFileSync(join(folder, name), "utf8");
    await connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri: uriOf(name), languageId, version: 1, text },
    });
    // The server takes a template only once it has loaded the project that maps it.
    await ask("hover", "models.ts", 6, 3);
  }

  expect(JSON.stringify(await ask("hover", page, 1, 12))).toMatch(/name: string.*What the user is called/);
  expect(JSON.stringify(await ask("hover", page, 1, 7))).toContain("user: User");
  expect(await ask("definition", page, 1, 12)).toMatchObject([
    { uri: uriOf("models.ts"), range: { start: { line: 6 } } },
  ]);
  for (const from of [
    [page, 1, 12],
    ["models.ts", 6, 3],
  ]) {
    const { changes } = await ask("rename", ...from, { newName: "label" });
    expect(changes[uriOf("models.ts")]).toHaveLength(1);
    const places = changes[uriOf(page)].map(({ range: { start, end } }) =>
      lines[start.line].slice(start.character, end.character),
    );
    expect(places).toEqual(["name", "name", "name", "name"]);
  }

  // A row holds a date, so the template sees it through a mapped type.
  const { changes } = await ask("rename", page, 2, 58, { newName: "author" });
  expect([changes[uriOf("models.ts")].length, changes[uriOf(page)].length]).toEqual([1, 2]);

  const contentChanges = [{ text: `${lines[0]}\n{{ user. }}\n{{ user.ni }}` }];
  await connection.sendNotification("textDocument/didChange", {
    textDocument: { uri: uriOf(page), version: 2 },
    contentChanges,
  });
  for (const place of [
    [1, 8],
    [2, 10],
  ]) {
    const { items } = await ask("completion", page, ...place);
    expect(items.map(({ label }) => label.replace("?", "")).sort()).toEqual([
      "address",
      "isAdmin",
      "name",
      "nickname",
      "tags",
    ]);
  }
});
