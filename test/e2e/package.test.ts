import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { EXPORTS } from "../../build/entries.mjs";
import { ROOT } from "../tooling/commands/scratch.ts";

const MANIFEST = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const ENTRIES = Object.keys(MANIFEST.exports)
  .filter((subpath) => !/client|package\.json/.test(subpath))
  .map((subpath) => `jingu${subpath.slice(1)}`);
const INSTALL = ["install", "--no-audit", "--no-fund", "--prefer-offline"];
const MINUTES = 60_000;

const home = mkdtempSync(join(tmpdir(), "jingu-package-"));
afterAll(() => rmSync(home, { recursive: true }));

/** What `npm run` tells its scripts would lead another npm back into the checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|config_(local_)?prefix)|NODE_(PATH|ENV))/.test(name)),
);

function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  expect(status, `${command} ${args.join(" ")}\n${error ?? ""}${stdout}${stderr}`).toBe(0);
  return stdout;
}

const tool = (name) => join(ROOT, "node_modules/.bin", name);

function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** A repository with the working tree as its one commit: nothing that is ignored, so nothing built. */
function repository() {
  const folder = join(home, "repository");
  const files = run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  run(folder, "git", "init", "--quiet");
  run(folder, "git", "add", "--all");
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  run(folder, "git", ...identity, "commit", "--quiet", "--message", "Test");
  return `git+${pathToFileURL(folder)}`;
}

const tarball = join(home, `jingu-${MANIFEST.version}.tgz`);
beforeAll(() => void run(ROOT, "npm", "pack", "--pack-destination", home));

test("publint finds nothing", () => void run(home, tool("publint"), "--strict", tarball));

test("the types resolve as the code does", () => {
  // The client's types have no code.
  run(home, tool("attw"), tarball, "--exclude-entrypoints", "./vite/client");
});

test(
  "installs beside old versions of its optional peers, and says at use which are too old",
  () => {
    const app = mkdtempSync(join(home, "old-"));
    write(app, { "package.json": '{ "private": true }' });
    const peers = ["express@4", "prettier@2", "fastify@3", "hono@2", "vite@4"];
    run(app, "npm", ...INSTALL, "--ignore-scripts", ...peers);
    run(app, "npm", ...INSTALL, "--ignore-scripts", tarball);
    write(app, {
      "use.mjs": `import express from "express";
        import Fastify from "fastify";
        import { Hono } from "hono";
        import { resolveConfig } from "vite";
        import { expressViews } from "jingu/express";
        import { fastifyViews } from "jingu/fastify";
        import { honoViews } from "jingu/hono";
        import jingu from "jingu/vite";
        import { Views } from "jingu/web";
        const [views, tell] = [new Views(), (error) => console.log(error.message)];
        expressViews(express(), views);
        await Fastify().register(fastifyViews, { views }).ready().catch(tell);
        await new Hono().use("*", honoViews(views)).onError((error, c) => c.text(tell(error))).request("http://localhost/");
        await resolveConfig({ configFile: false, plugins: [jingu()] }, "build").catch(tell);`,
    });
    const complaints = run(app, process.execPath, "use.mjs").match(/(?<=needs ).*/g);
    expect(complaints).toEqual(["Fastify 4 or later", "Hono 4 or later", "Vite 6 or later"]);
  },
  10 * MINUTES,
);

describe.each([
  ["a tarball", () => tarball],
  ["a git URL", repository],
])("installed from %s", (_, source) => {
  const app = mkdtempSync(join(home, "app-"));
  const node = (type, code) => run(app, process.execPath, `--input-type=${type}`, "-e", code);
  const jingu = (line) => run(app, "npx", "--no", "jingu", ...line.split(" "));

  beforeAll(() => {
    write(app, { "package.json": '{ "private": true }', "t/hi.j2": "Hi {{ name|upper }}\n", "data.yaml": "name: al" });
    run(app, "npm", ...INSTALL, source());
  }, 10 * MINUTES);

  test("brings no optional peer", () => {
    const peers = Object.keys(MANIFEST.peerDependencies);
    expect(peers.filter((name) => existsSync(join(app, "node_modules", name)))).toEqual([]);
  });

  test("npx jingu renders", () => {
    expect(jingu("render t/hi.j2 data.yaml")).toBe("Hi AL\n");
    expect(run(app, "npx", "--no", "--", "jingu", "--version")).toBe(`${MANIFEST.version}\n`);
  });

  test("each entry can be imported and required, and is the same either way", () => {
    const list = (load) => `for (const name of ${JSON.stringify(ENTRIES)})
      console.log(name, Object.keys(${load}(name)).filter((key) => key !== "__esModule").join());`;
    const imported = node("module", list("await import"));
    expect(imported.match(/^\S+(?= \w)/gm)).toEqual(ENTRIES);
    expect(node("commonjs", list("require"))).toBe(imported);
  });

  test("the portable entries bundle without Node's modules", () => {
    const portable = ENTRIES.filter((name) => EXPORTS.find((entry) => entry.name === name).portable);
    write(app, { "all.mjs": portable.map((name, index) => `export * as e${index} from "${name}";`).join("\n") });
    run(app, tool("esbuild"), "all.mjs", "--bundle", "--format=esm", "--external:prettier", "--outfile=bundle.mjs");
    const code = `import { e0 } from "./bundle.mjs";
      console.log(e0.renderString("{{ 1 + 1 }}"), new e0.Markup("&lt;").unescape(), "FileSystemLoader" in e0);`;
    expect(node("module", code)).toBe("2 < false\n");
  });

  test("precompiled templates load", () => {
    jingu("compile t -o compiled --no-autoescape");
    const code = `const { Environment, ModuleLoader } = require("jingu");
      console.log(new Environment({ loader: new ModuleLoader("compiled") }).getTemplate("hi.j2").render({ name: "al" }));`;
    expect(node("commonjs", code)).toBe("Hi AL\n");
  });

  test("worker threads start", () => {
    write(app, {
      "pool.mjs": `import { Pool } from "jingu/pool";
        const pool = new Pool({ searchPath: "t", threads: 1 });
        console.log(await pool.render("hi.j2", { name: "al" }));
        await pool.close();`,
    });
    expect(run(app, process.execPath, "pool.mjs")).toBe("Hi AL\n");
  });

  test("its declarations are whole, and those of the core need no others", () => {
    const compilerOptions = { module: "nodenext", target: "es2023", strict: true, noEmit: true, types: [] };
    const selfContained = ENTRIES.filter((name) => !/express|fastify|hono|vite|prettier/.test(name));
    write(app, {
      "tsconfig.json": JSON.stringify({ compilerOptions, files: ["typed.mts"] }),
      "typed.mts": `/// <reference types="jingu/vite/client" />
        ${selfContained.map((name) => `import "${name}";`).join("\n")}
        import { Environment, FileSystemLoader } from "jingu";
        import { RuntimeEnvironment } from "jingu/runtime";
        import templates from "./all-templates.mjs";
        import page from "./page.html?jinja";
        const env = new Environment({ loader: new FileSystemLoader("t") });
        export const names: string[] = env.compileTemplates("out");
        export const text: string = page.render() + new RuntimeEnvironment(templates).getTemplate("hi.j2").render();
        // @ts-expect-error
        env.getTemplate<{ name: string }>("hi.j2").render({ name: 1 });`,
    });
    jingu("compile t -o all-templates.mjs --no-autoescape");
    run(app, tool("tsc"));
  });
});

describe("in other tools", () => {
  const app = join(home, "tools");
  const node = (cwd, ...args) => run(cwd, process.execPath, ...args);

  /** Uses each part that loads something late, or from a file. `load` is how the program gets an entry. */
  const uses = (load) => `async function uses() {
    const [jingu, { AnsibleExtension }, { ChatTemplate }, { DjangoEnvironment }, nunjucks] =
      [${["", "/ansible", "/chat", "/django", "/nunjucks"].map((entry) => `${load}("jingu${entry}")`)}];
    const safe = new jingu.Markup("<b>");
    const env = new jingu.Environment({ autoescape: true, backend: "compiler", extensions: [AnsibleExtension] });
    let error;
    try { new ChatTemplate("{% if %}"); } catch (thrown) { error = thrown; }
    return [
      jingu.loadCatalogues(${JSON.stringify(join(app, "locale"))}).get("de").gettext("Yes"),
      await env.fromString("{{ safe }} {{ ('a: 1'|from_yaml).a }} {{ '&euro;'|striptags }}").renderAsync({ safe }),
      new DjangoEnvironment().fromString("{{ safe }}").render({ safe }),
      nunjucks.renderString("{{ safe }}", { safe }),
      error instanceof jingu.TemplateSyntaxError,
      require("jingu").Markup === jingu.Markup,
    ].join();
  }`;
  const USED = "Ja,<b> 1 €,<b>,<b>,true,true";

  const usesFiles = (load) => `async function usesFiles() {
    const [{ Environment, ModuleLoader, Markup }, { Pool }] = [${load}("jingu"), ${load}("jingu/pool")];
    const env = new Environment({ loader: new ModuleLoader("compiled"), autoescape: true });
    const pool = new Pool({ searchPath: "t", threads: 1 });
    const pooled = await pool.render("hi.j2", { name: "al" }).finally(() => pool.close());
    return [env.getTemplate("hi.j2").render({ name: new Markup("<b>") }), pooled].join();
  }`;
  const USED_FILES = "Hi <B>,Hi AL";

  beforeAll(() => {
    write(app, {
      "package.json": '{ "private": true }',
      "locale/de.po": 'msgid "Yes"\nmsgstr "Ja"\n',
      "t/hi.j2": "Hi {{ name|upper }}",
    });
    run(app, "npm", ...INSTALL, "--ignore-scripts", tarball, "jest@30", "typescript@5");
    run(app, "npx", "--no", "jingu", "compile", "t", "-o", "compiled", "--autoescape");
  }, 10 * MINUTES);

  test("Jest needs no configuration", () => {
    write(app, {
      "jingu.test.js": `${uses("require")} ${usesFiles("require")}
        test.each(${JSON.stringify(ENTRIES)})("%s", (name) => expect(Object.keys(require(name))).not.toEqual([]));
        test("renders", async () => expect(await uses()).toBe("${USED}"));
        test("loads files", async () => expect(await usesFiles()).toBe("${USED_FILES}"));`,
    });
    run(app, "npx", "--no", "jest");
  });

  test.each([
    ["node10", "commonjs"],
    ["node16", "node16"],
    ["bundler", "esnext"],
  ])("TypeScript 5 finds the types by %s", (moduleResolution, module) => {
    const compilerOptions = { moduleResolution, module, target: "es2023", strict: true, noEmit: true, types: [] };
    const selfContained = ENTRIES.filter((name) => !/express|fastify|hono|vite|prettier/.test(name));
    write(app, {
      "tsconfig.json": JSON.stringify({ compilerOptions, files: ["typed.ts"] }),
      "typed.ts": `/// <reference types="jingu/vite/client" />
        ${selfContained.map((name, index) => `import * as e${index} from "${name}";`).join("\n")}
        import { Environment, FileSystemLoader } from "jingu";
        import nunjucks from "jingu/nunjucks";
        import { SandboxedEnvironment } from "jingu/sandbox";
        const env: Environment = new SandboxedEnvironment({ loader: new FileSystemLoader("t") });
        export const text: string = nunjucks.renderString("", {});
        // @ts-expect-error
        env.getTemplate<{ name: string }>("hi.j2").render({ name: 1 });`,
    });
    node(app, "node_modules/typescript/bin/tsc");
  });

  test("import and require share their classes", () => {
    const require = 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);';
    write(app, { "both.mjs": `${require} ${uses("await import")} console.log(await uses());` });
    expect(node(app, "both.mjs")).toBe(`${USED}\n`);
  });

  // With conditions of its own, esbuild no longer asks for "module".
  describe.each([[[]], [["--conditions=production"]]])("a server bundle from esbuild %j", (flags) => {
    describe.each(["cjs", "esm"])("as %s", (format) => {
      const name = `server.${format === "esm" ? "mjs" : "cjs"}`;
      function bundle(code, folder) {
        write(app, { "server.js": code });
        const output = [`--format=${format}`, `--outfile=${join(folder, name)}`];
        run(app, tool("esbuild"), "server.js", "--bundle", "--platform=node", ...output, ...flags);
      }

      test("runs with no package installed", () => {
        const bare = mkdtempSync(join(home, "bare-"));
        bundle(`${uses("await import")} uses().then(console.log);`, bare);
        expect(node(bare, name)).toBe(`${USED}\n`);
      });

      test.skipIf(flags.length > 0 && format === "esm")("finds the threads and modules that lie in files", () => {
        bundle(`${usesFiles("await import")} usesFiles().then(console.log);`, app);
        expect(node(app, name)).toBe(`${USED_FILES}\n`);
      });
    });
  });
});
