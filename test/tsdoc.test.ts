import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseSync } from "rolldown/utils";
import { expect, test } from "vitest";
import { ROOT } from "./tooling/commands/scratch.ts";

/** These read the declarations of the built package, which are what an editor shows. */

const modules = new Map();

function moduleAt(path) {
  const file = path.replace(/\.[jt]s$/, ".d.ts");
  if (!modules.has(file)) {
    const text = readFileSync(file, "utf8");
    const { program, comments } = parseSync(file, text);
    const docs = comments.filter(({ value }) => value.startsWith("*"));
    modules.set(file, {
      body: program.body,
      docs,
      resolve: ({ value }) => (value.startsWith(".") ? moduleAt(join(dirname(file), value)) : undefined),
      docOf: (node) => docs.find(({ end }) => end <= node.start && !text.slice(end, node.start).trim())?.value,
    });
  }
  return modules.get(file);
}

const nameOf = (node) => (node.id ?? node.declarations?.[0].id)?.name;

/** Follows imports and re-exports to the declaration of a name. Gives nothing for a name of another package. */
function find(module, name) {
  // A class can share its name with an interface that adds members to it.
  const isClass = (statement) => statement.declaration?.type === "ClassDeclaration";
  for (const statement of (module?.body ?? []).toSorted((a, b) => isClass(b) - isClass(a))) {
    const node = statement.declaration ?? statement;
    const isDefault = name === "default" && statement.type === "ExportDefaultDeclaration";
    if (isDefault && node.type === "Identifier" && !module.docOf(statement)) return find(module, node.name);
    if (isDefault || nameOf(node) === name || statement.exported?.name === name) {
      return { module, node, doc: module.docOf(statement) };
    }
  }
  for (const { specifiers = [], source, type } of module?.body ?? []) {
    const specifier = specifiers.find(({ exported, local }) => (exported ?? local).name === name);
    const original = specifier && (specifier.imported ?? specifier.local).name;
    if (specifier && (source || original !== name)) return find(source ? module.resolve(source) : module, original);
    const found = type === "ExportAllDeclaration" && find(module.resolve(source), name);
    if (found) return found;
  }
}

function exportsOf(module) {
  return module.body.flatMap((statement) => {
    if (statement.type === "ExportDefaultDeclaration") return ["default"];
    if (statement.type === "ExportAllDeclaration") {
      return statement.exported?.name ?? exportsOf(module.resolve(statement.source));
    }
    if (statement.type !== "ExportNamedDeclaration") return [];
    return statement.declaration ? nameOf(statement.declaration) : statement.specifiers.map((s) => s.exported.name);
  });
}

/** The public members of a class by name, each with its own comment or the one that it inherits. */
function membersOf(found) {
  const alias = found?.node.declarations?.[0].id.typeAnnotation?.typeAnnotation.exprName?.name;
  if (alias) return membersOf(find(found.module, alias));
  if (found?.node.type !== "ClassDeclaration") return new Map();
  const { module, node } = found;
  const members = membersOf(node.superClass && find(module, node.superClass.name));
  for (const member of node.body.body) {
    const isPublic = member.key?.type === "Identifier" && !member.computed && !member.accessibility;
    if (!isPublic || member.kind === "constructor") continue;
    members.set(member.key.name, module.docOf(member) ?? members.get(member.key.name));
  }
  return members;
}

const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const docs = new Map();
for (const [subpath, target] of Object.entries(exports)) {
  if (!target.node) continue;
  const module = moduleAt(join(ROOT, target.node.module));
  for (const name of exportsOf(module)) {
    const found = find(module, name);
    const label = `jingu${subpath.slice(1)}: ${name}`;
    docs.set(label, found?.doc);
    for (const [member, doc] of membersOf(found)) docs.set(`${label}.${member}`, doc);
  }
}

test("every exported name has TSDoc, and so has every public member of an exported class", () => {
  expect(docs.size).toBeGreaterThan(500);
  expect([...docs].filter(([, doc]) => !doc).map(([name]) => name)).toEqual([]);
});

/** What an editor would show wrongly in a comment. */
function faultsIn(comment) {
  const text = comment.replace(/^\s*\* ?/gm, "").trim();
  const [prose, ...examples] = text.split(/^@example\b/m);
  const words = prose.replace(/`[^`]*`|\{@link [^}]*\}/g, "code");
  const isBalanced = (code) => code.split(/[([{]/).length === code.split(/[)\]}]/).length;
  return Object.entries({
    "has no text ahead of its tags": !/^[^@]/.test(words),
    "has an @ that starts a tag within a line": / @\w/.test(words),
    "has a backtick that is not closed": words.includes("`"),
    "has text that Markdown takes for HTML or emphasis": /<\/?\w|\*\S|\b__?\w+_\b/.test(words),
    "has code on the line of @example, where it is taken for a title": examples.some((code) => !code.startsWith("\n")),
    "has an example that is cut short": !examples.every(isBalanced),
  }).flatMap(([fault, isThere]) => (isThere ? fault : []));
}

test.each([
  "* Finds it. @example find({\n * a: 1 })",
  "* @example\n * find();",
  "* Finds it.\n * @example find()",
  "* Finds it.\n * @example\n * find({",
  "* As @fastify/flash leaves it. ",
  "* Finds `it. ",
  "* Gives <template> or __proto__. ",
])("the comment %j counts as mangled", (comment) => expect(faultsIn(comment)).toHaveLength(1));

test("no comment is mangled", () => {
  const dist = join(ROOT, "dist");
  const files = readdirSync(dist, { recursive: true }).filter((file) => file.endsWith(".d.ts"));
  const comments = files.flatMap((file) => moduleAt(join(dist, file.replace(/\.d\.ts$/, ".js"))).docs);
  expect(comments.length).toBeGreaterThan(docs.size / 2);
  expect(comments.flatMap(({ value }) => faultsIn(value).map((fault) => `/*${value}*/ ${fault}`))).toEqual([]);
});

test.each([
  "jingu: Environment",
  "jingu: Environment.getTemplate",
  "jingu: Environment.fromString",
  "jingu: Environment.addFilter",
  "jingu: Environment.addTest",
  "jingu: Environment.addGlobal",
  "jingu: Environment.parse",
  "jingu: Template.render",
  "jingu: Template.renderAsync",
  "jingu: Template.renderBlock",
  "jingu: Template.stream",
  "jingu: renderString",
  "jingu/sandbox: SandboxedEnvironment",
  "jingu/chat: ChatTemplate",
  "jingu/web: Views",
  "jingu/express: expressViews",
  "jingu/fastify: fastifyViews",
  "jingu/hono: honoViews",
  "jingu/ansible: AnsibleEnvironment",
  "jingu/django: DjangoEnvironment",
  "jingu/nunjucks: configure",
  "jingu/pool: Pool",
  "jingu/runtime: RuntimeEnvironment",
])("%s has an example", (name) => {
  expect(docs.get(name)).toContain("@example");
});
