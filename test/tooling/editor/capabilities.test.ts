import { expect, test } from "vitest";
import { CAPABILITIES, connect } from "./client.ts";

const PAGE = "page.j2";
const TEXT = [
  "{% block outer %}{% block inner %}{% endblock %}{% endblock %}",
  "{{ a|uper }}",
  "{{ a|format(1) }}{{ a|center(1, 2) }}",
  "{{ ran }}{{ a|form }}",
].join("\n");
const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });

async function answersFor(capabilities) {
  const client = await connect({ [PAGE]: TEXT }, { capabilities });
  await client.open(PAGE);
  await expect.poll(() => client.published(PAGE), { timeout: 20_000 }).toBeDefined();
  const item = async (label, at) => (await client.ask("completion", PAGE, at)).find((each) => each.label === label);
  const fixes = (only) =>
    client.ask("codeAction", PAGE, undefined, { range: range(1, 5, 9), context: { diagnostics: [], only } });
  return {
    client,
    uri: client.uriOf(PAGE),
    hover: (await client.ask("hover", PAGE, [2, 6])).contents,
    global: await item("range", [3, 6]),
    filter: await item("format", [3, 18]),
    format: await client.ask("signatureHelp", PAGE, [2, 12]),
    center: await client.ask("signatureHelp", PAGE, [2, 32]),
    symbols: await client.ask("documentSymbol", PAGE),
    rename: await client.ask("rename", PAGE, [0, 10], { newName: "b" }),
    fixes: await fixes(),
    refactorings: await fixes(["refactor"]),
  };
}

test("a client that claims nothing gets only the plainest answers", async () => {
  const { client, uri, ...got } = await answersFor({});
  const summary = "value % args, or value % kwargs";
  expect(client.offered.renameProvider).toBe(true);
  expect(Object.keys(client.offered).filter((key) => /codeAction|executeCommand|workspace/.test(key))).toEqual([]);
  expect(client.published(PAGE)).not.toHaveProperty("version");
  expect(got.hover).toEqual({ kind: "plaintext", value: `format(*args, **kwargs)\n${summary}` });
  expect([got.global.kind, got.filter.documentation]).toEqual([6, summary]);
  expect(got.format.signatures).toEqual([
    {
      label: "format(*args, **kwargs)",
      parameters: [{ label: "*args" }, { label: "**kwargs" }],
      documentation: summary,
    },
  ]);
  expect(got.center.activeParameter).toBe(1);
  expect(got.symbols).toEqual([
    { name: "outer", kind: 3, location: { uri, range: range(0, 0, 62) } },
    { name: "inner", kind: 3, location: { uri, range: range(0, 17, 48) }, containerName: "outer" },
  ]);
  expect(got.rename).toEqual({ changes: { [uri]: [{ range: range(0, 9, 14), newText: "b" }] } });
  expect(got.fixes).toEqual([]);
  expect(client.requests).toEqual([]);
});

test("a client gets what it claims, and is asked to watch files", async () => {
  const { client, uri, ...got } = await answersFor(CAPABILITIES);
  const summary = { kind: "markdown", value: "`value % args`, or `value % kwargs`" };
  const versioned = (edit) => ({ documentChanges: [{ textDocument: { uri, version: 1 }, edits: [edit] }] });
  expect(client.offered).toMatchObject({
    renameProvider: { prepareProvider: true },
    codeActionProvider: { codeActionKinds: ["quickfix"] },
    workspace: { workspaceFolders: { supported: true } },
  });
  expect(client.published(PAGE).version).toBe(1);
  expect(got.hover.kind).toBe("markdown");
  expect([got.global.kind, got.filter.documentation]).toEqual([21, summary]);
  expect(got.format.signatures).toMatchObject([
    { parameters: [{ label: [7, 12] }, { label: [14, 22] }], documentation: summary },
  ]);
  expect(got.center.activeParameter).toBe(null);
  expect(got.symbols).toMatchObject([{ name: "outer", children: [{ name: "inner" }] }]);
  expect(got.rename).toEqual(versioned({ range: range(0, 9, 14), newText: "b" }));
  expect(got.fixes).toMatchObject([
    { isPreferred: true, edit: versioned({ range: range(1, 5, 9), newText: "upper" }) },
  ]);
  expect(got.refactorings).toEqual([]);
  expect(client.requests).toMatchObject([
    {
      method: "client/registerCapability",
      params: {
        registrations: [
          { method: "workspace/didChangeWatchedFiles", registerOptions: { watchers: [{ globPattern: "**/*" }] } },
        ],
      },
    },
  ]);
});

test("a client that takes only commands gets its quick fix through one", async () => {
  const hover = { contentFormat: ["plaintext", "markdown"] };
  const { client, uri, ...got } = await answersFor({ workspace: { applyEdit: true }, textDocument: { hover } });
  expect(got.hover.kind).toBe("plaintext");
  expect(client.offered.executeCommandProvider.commands).toEqual([got.fixes[0].command]);
  await client.connection.sendRequest("workspace/executeCommand", got.fixes[0]);
  const edit = { changes: { [uri]: [{ range: range(1, 5, 9), newText: "upper" }] } };
  expect(client.requests).toEqual([{ method: "workspace/applyEdit", params: { edit } }]);
});

test("hears from the client of a template in a folder that had none", async () => {
  const files = { [PAGE]: '{% include "deep/down/part.j2" %}', "deep/down/notes.md": "" };
  const client = await connect(files, { capabilities: CAPABILITIES });
  await client.open(PAGE);
  await client.settles(PAGE, "missing-template");
  client.write("deep/down/part.j2", "");
  const changes = [{ uri: client.uriOf("deep/down/part.j2"), type: 1 }];
  await client.connection.sendNotification("workspace/didChangeWatchedFiles", { changes });
  expect(await client.settles(PAGE)).toEqual([]);
});
