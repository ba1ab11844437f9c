// Tries the built library and command on whichever runtime runs this file: `node`, `deno run -A` or `bun`.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Environment, FileSystemLoader } from "jingu";
import { ChatTemplate } from "jingu/chat";
import { Pool } from "jingu/pool";
import { SandboxedEnvironment } from "jingu/sandbox";

const COMMAND = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const RUNTIME_FLAGS = process.versions.deno ? ["run", "-A"] : [];
const FOREVER = "{% for i in range(99999) %}{% for j in range(99999) %}{% endfor %}{% endfor %}";
const RECORDS = 200;

// Inside the package, so that a precompiled module finds `jingu/runtime`.
const modules = mkdtempSync(fileURLToPath(new URL("../../dist/smoke-", import.meta.url)));
const folder = mkdtempSync(join(tmpdir(), "jingu-smoke-"));
const read = (name) => readFileSync(join(folder, name), "utf8");

function jingu(line, { input = "", status = 0 } = {}) {
  const args = [...RUNTIME_FLAGS, COMMAND, ...(Array.isArray(line) ? line : line.split(" "))];
  const run = spawnSync(process.execPath, args, { cwd: folder, input, encoding: "utf8", timeout: 60_000 });
  assert.equal(run.status, status, `jingu ${line} ended with ${run.signal ?? run.status}: ${run.stderr}`);
  return run.stdout + run.stderr;
}

mkdirSync(join(folder, "views"));
for (const [name, text] of Object.entries({
  "views/page.html": "<p>{{ name }}</p>",
  "message.j2": "{{_('Hello')}}",
  "broken.j2": "{{ name|uper }}",
  "filters.j2": "{{ name|hash('md5') }} {{ [name]|to_yaml }}",
  "data.yaml": "name: <é>",
  "hosts.ini": "[web]\nalpha name=a",
  "records.csv": ["name", ...Array.from({ length: RECORDS }, (_, index) => `n${index}`)].join("\n"),
  "setup.mjs": `export default (env) => {
    env.addGlobal("exit", () => globalThis.process.exit(1));
    env.addGlobal("crash", () => new Promise(() => setTimeout(() => { throw new Error("stray"); })));
  };`,
})) {
  writeFileSync(join(folder, name), text);
}

async function withPool(options, use) {
  const templates = { share: "{{ 100 // n }}", forever: FOREVER, exit: "{{ exit() }}", crash: "{{ crash() }}" };
  const pool = new Pool({ templates, threads: 2, ...options });
  try {
    await use(pool);
    assert.equal(await pool.render("share", { n: 4 }), "25");
  } finally {
    await pool.close();
  }
}

const CHECKS = {
  async "both back ends, and streams"() {
    for (const backend of ["interpreter", "compiler"]) {
      const page = new Environment({ loader: new FileSystemLoader(join(folder, "views")), backend }).getTemplate(
        "page.html",
      );
      assert.equal(page.render({ name: "<" }), "<p>&lt;</p>");
      assert.equal(await new Response(page.stream({ name: Promise.resolve(1) }).toReadableStream()).text(), "<p>1</p>");
    }
  },
  "the sandbox"() {
    const render = (source) => () => new SandboxedEnvironment().fromString(source).render();
    assert.throws(render(FOREVER), { name: "TemplateLimitError" });
    assert.throws(render("{{ ''.constructor.name }}"), { name: "SecurityError" });
  },
  "a long conversation"() {
    const content = "x".repeat(500_000);
    assert.equal(
      new ChatTemplate("{{ messages[0].content }}.").apply([{ content }], { continue_final_message: true }),
      content,
    );
  },
  "the pool": () =>
    withPool({}, async (pool) => {
      const [good, bad] = await pool.renderBatch("share", [{ n: 5 }, { n: 0 }]);
      assert.deepEqual([good.output, bad.error.name], ["20", "TemplateRuntimeError"]);
    }),
  "a render that hangs in the pool": () =>
    withPool({ timeoutMs: 1000 }, (pool) => assert.rejects(pool.render("forever"), { name: "TemplateLimitError" })),
  "a thread that exits or dies": () =>
    withPool({ setup: join(folder, "setup.mjs"), async: true, timeoutMs: 10_000 }, async (pool) => {
      await assert.rejects(pool.render("exit"), /process\.exit/);
      // Bun itself crashes when a thread dies: see docs/library/runtimes.md.
      if (!process.versions.bun) await assert.rejects(pool.render("crash"), { name: "WorkerCrashError" });
    }),
  "jingu render"() {
    assert.equal(jingu("render views/page.html data.yaml"), "<p>&lt;é&gt;</p>");
    assert.equal(jingu("render - -D n:=2 --sandbox", { input: "{{ n * 2 }}" }), "4");
    assert.match(jingu("render filters.j2 -D name=a --ansible"), /^0cc175b9c0f1b6a831c399e269772661 \[a\]/);
  },
  "jingu batch"() {
    const batch = "batch views/page.html --each records.csv -o out/{{name}} --jobs 2";
    jingu(batch);
    for (let index = 0; index < RECORDS; index++) assert.equal(read(`out/n${index}`), `<p>n${index}</p>`);
    jingu(`${batch} --check`);
    jingu("batch views/page.html -i hosts.ini -o {{inventory_hostname}}");
    assert.equal(read("alpha"), "<p>a</p>");
  },
  "jingu check, vars, types, extract and format"() {
    assert.match(jingu("check broken.j2", { status: 1 }), /upper/);
    assert.match(jingu("vars views/page.html"), /name/);
    assert.match(jingu("types views"), /"page.html": \{/);
    assert.match(jingu("extract message.j2"), /msgid "Hello"/);
    jingu("format message.j2");
    assert.equal(read("message.j2"), '{{ _("Hello") }}');
  },
  async "jingu lsp"() {
    const server = spawn(process.execPath, [...RUNTIME_FLAGS, COMMAND, "lsp", "--stdio"], { timeout: 60_000 });
    const send = (message) => {
      const body = JSON.stringify({ jsonrpc: "2.0", ...message });
      server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
    };
    const uri = pathToFileURL(join(folder, "broken.j2")).href;
    send({ id: 1, method: "initialize", params: { rootUri: pathToFileURL(folder).href, capabilities: {} } });
    send({ method: "textDocument/didOpen", params: { textDocument: { uri, version: 1, text: read("broken.j2") } } });
    let output = "";
    for await (const chunk of server.stdout) {
      output += chunk;
      if (output.includes("Did you mean")) server.stdin.end();
    }
    assert.match(output, /Did you mean 'upper'/);
  },
  async "jingu compile"() {
    jingu(["compile", "views", "-o", join(modules, "views.mjs")]);
    const { default: compiled } = await import(pathToFileURL(join(modules, "views.mjs")).href);
    const { RuntimeEnvironment } = await import("jingu/runtime");
    assert.equal(new RuntimeEnvironment(compiled).getTemplate("page.html").render({ name: 1 }), "<p>1</p>");
  },
  "system errors"() {
    assert.match(
      jingu("render views/page.html missing.yaml", { status: 2 }),
      /missing\.yaml: no such file or directory\n$/,
    );
    assert.match(jingu("render views/page.html data.yaml/a.yaml", { status: 2 }), /a\.yaml: not a directory\n$/);
    assert.match(jingu("check missing.j2", { status: 2 }), /missing\.j2: no such file or directory\n$/);
    assert.match(jingu("render views/page.html data.yaml -o data.yaml/a/b", { status: 1 }), /b: not a directory\n$/);
  },
};

for (const [name, check] of Object.entries(CHECKS)) {
  try {
    await check();
    console.log(`ok    ${name}`);
  } catch (error) {
    console.log(`FAIL  ${name}\n${error.stack}`);
    process.exitCode = 1;
  }
}
for (const path of [folder, modules]) rmSync(path, { recursive: true });
