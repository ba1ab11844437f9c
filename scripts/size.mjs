// Prints what an application pays for the built package, and fails past a ceiling. `--files` shows where it goes.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { DictLoader, Environment } from "jingu";
import { page } from "../bench/workloads/page.mjs";

const PAGE = Object.fromEntries(Object.entries(page.jinja).map(([name, text]) => [`${name}.html`, text]));
const FILTERS = '{{ post.title|default("None")|truncate(40) }} {{ tags|sort|join(", ") }} {{ tags|length + 1 }}';

const precompiled = (options = "") => `import { allBuiltins, RuntimeEnvironment } from "jingu/runtime";
  import templates from "./page.mjs";
  export default new RuntimeEnvironment(templates, { ${options} }).getTemplate("main.html");`;

/** In kB of 1,000 bytes. A ceiling above its target stops a figure that misses from growing further. */
const BUNDLES = [
  { name: "portable core", code: 'export * from "jingu";', target: 60, ceiling: 115 },
  {
    name: "only Environment and DictLoader",
    code: 'export { DictLoader, Environment } from "jingu";',
    target: 92,
    ceiling: 110,
  },
  { name: "only ChatTemplate", code: 'export { ChatTemplate } from "jingu/chat";', target: 92, ceiling: 108 },
  {
    name: "only DjangoEnvironment",
    code: 'export { DjangoEnvironment } from "jingu/django";',
    target: 92,
    ceiling: 104,
  },
  { name: "only TemplateError", code: 'export { TemplateError } from "jingu";', ceiling: 2 },
  { name: "jingu/nunjucks", code: 'export { default } from "jingu/nunjucks";', target: 50, ceiling: 50 },
  { name: "jingu/django", code: 'export * from "jingu/django";', ceiling: 105 },
  { name: "precompiled page", code: precompiled(), target: 20, ceiling: 24 },
  { name: "  with five common filters", code: precompiled(), extra: FILTERS, ceiling: 30 },
  { name: "  with allBuiltins()", code: precompiled("builtins: allBuiltins()"), ceiling: 65 },
];

const folder = mkdtempSync(join(tmpdir(), "jingu-size-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
mkdirSync(join(folder, "node_modules"));
symlinkSync(fileURLToPath(new URL("..", import.meta.url)), join(folder, "node_modules/jingu"), "junction");

for (const { name, code, extra = "", target, ceiling } of BUNDLES) {
  const loader = new DictLoader({ ...PAGE, "nav.html": PAGE["nav.html"] + extra });
  new Environment({ loader }).compileTemplates(join(folder, "page.mjs"));
  const outfile = join(folder, "bundle.js");
  const { metafile } = await build({
    stdin: { contents: code, resolveDir: folder },
    outfile,
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
  });
  const size = gzipSync(readFileSync(outfile), { level: 9 }).length / 1000;
  const notes = [`ceiling ${ceiling}${size > ceiling ? " EXCEEDED" : ""}`];
  if (target) notes.unshift(`target ${target} ${size > target ? "missed" : "met"}`);
  console.log(`${name.padEnd(36)} ${size.toFixed(1).padStart(5)} kB  (${notes.join(", ")})`);
  if (size > ceiling) process.exitCode = 1;

  if (process.argv.includes("--files")) {
    const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
    for (const [file, { bytesInOutput }] of inputs.sort(([, a], [, b]) => b.bytesInOutput - a.bytesInOutput)) {
      if (bytesInOutput > 0) console.log(`  ${String(bytesInOutput).padStart(6)} B minified  ${file}`);
    }
  }
}
