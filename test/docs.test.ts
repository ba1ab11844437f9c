import { execFile } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";

/**
 * Runs the examples of each page in order, in a scratch folder where the built package is installed.
 * - A fence with `file=path` is written to that file.
 * - A `js` block runs as a module, and each `console.log(x); // => text` in it must print that text.
 * - An `sh run` block runs in a shell, and a `text output` block after it is what it must print.
 */

const root = fileURLToPath(new URL("..", import.meta.url));
const inFolder = (folder, options) =>
  readdirSync(join(root, folder), options)
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name));
const pages = [...inFolder("."), ...inFolder("docs", { recursive: true })];
const run = promisify(execFile);

function blocksOf(markdown) {
  return [...markdown.matchAll(/^(`{3,})(.*)\n([\s\S]*?)^\1$/gm)].map(([, , info, code]) => ({
    info: info.trim(),
    code,
  }));
}

function write(path, text, mode) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode });
}

function makeProject() {
  const folder = mkdtempSync(join(tmpdir(), "jingu-docs-"));
  write(join(folder, "package.json"), '{ "type": "module" }');
  write(join(folder, ".bin/jingu"), `#!/bin/sh\nexec "${process.execPath}" "${root}dist/cli/main.js" "$@"\n`, 0o755);
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/jingu"));
  for (const name of readdirSync(join(root, "node_modules"))) {
    symlinkSync(join(root, "node_modules", name), join(folder, "node_modules", name));
  }
  return folder;
}

function withAssertions(code) {
  const checked = code.replace(/console\.log\((.*)\); \/\/ =>(?: (.*))?$/gm, (_, args, text = "") => {
    return `$assert.equal($format(${args}).replaceAll("\\n", "\\\\n"), ${JSON.stringify(text)});`;
  });
  expect(checked, "a `// =>` that is not on the line of its console.log").not.toContain("// =>");
  return `import $assert from "node:assert/strict"; import { format as $format } from "node:util"; ${checked}`;
}

const withoutCode = (page) => readFileSync(join(root, page), "utf8").replace(/^(`{3,})[\s\S]*?^\1$/gm, "");

function linksOf(page) {
  const prose = withoutCode(page).replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    page,
    path: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

/** As GitHub makes them from the headings. */
function anchorsOf(page) {
  return [...withoutCode(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

describe.each(pages)("%s", (page) => {
  const markdown = readFileSync(join(root, page), "utf8");
  const blocks = blocksOf(markdown);

  if (blocks.some(({ info }) => info === "js" || info === "sh run")) {
    test("its examples run as shown", async ({ onTestFinished }) => {
      const cwd = makeProject();
      onTestFinished(() => rmSync(cwd, { recursive: true }));
      const env = {
        ...process.env,
        PATH: [join(cwd, ".bin"), join(root, "node_modules/.bin"), process.env.PATH].join(delimiter),
      };
      for (const [index, { info, code }] of blocks.entries()) {
        const file = /\bfile=(\S+)/.exec(info)?.[1];
        if (file) write(join(cwd, file), code);
        else if (info === "js") {
          write(join(cwd, `example-${index}.js`), withAssertions(code));
          await run(process.execPath, [`example-${index}.js`], { cwd, env });
        } else if (info === "sh run") {
          const { stdout } = await run("bash", ["-e", "-c", code], { cwd, env });
          if (blocks[index + 1]?.info === "text output")
            expect(stdout.trimEnd()).toBe(blocks[index + 1].code.trimEnd());
        }
      }
    }, 180_000);
  }

  test("its links lead somewhere", () => {
    const isBroken = ({ path, anchor }) =>
      !existsSync(join(root, path)) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
    expect(linksOf(page).filter(isBroken)).toEqual([]);
  });
});

test("the README links to every page of the manual", () => {
  const linked = linksOf("README.md").map(({ path }) => path);
  expect(pages.filter((page) => page !== "README.md" && !linked.includes(page))).toEqual([]);
});

test("the links of the README and the manual work in the installed package", () => {
  const { files } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const isPacked = (path) => ["README.md", "LICENSE", ...files].some((entry) => `${path}/`.startsWith(`${entry}/`));
  const forContributors = ["CONTRIBUTING.md", "docs/architecture.md"];
  const links = pages.filter((page) => !forContributors.includes(page)).flatMap(linksOf);
  expect(links.filter(({ path }) => !isPacked(path))).toEqual([]);
});
