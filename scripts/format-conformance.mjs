#!/usr/bin/env node
// Holds the formatter to its promises over every template of the conformance cases. After a build:
//
//   node scripts/format-conformance.mjs CONFORMANCE_FOLDER
//
// In each style, a formatted template must not change when it is formatted again, must be what the Prettier plugin
// gives, and must have the original's tokens under every whitespace option. The folder's own runner then renders the
// formatted cases, and compares them with Python's answers for the originals.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { format } from "prettier";
import { TemplateSyntaxError } from "../dist/core/errors/errors.js";
import plugin from "../dist/hosts/prettier.js";
import { tokenize } from "../dist/languages/jinja/syntax/lexer.js";
import { resolveSyntax } from "../dist/languages/jinja/syntax/options.js";
import { formatTemplate } from "../dist/languages/jinja/tooling/format/format.js";

const STYLES = [{}, { printWidth: 20, useTabs: true, singleQuote: true }];
const WHITESPACE = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => ({
  trimBlocks: Boolean(bits & 1),
  lstripBlocks: Boolean(bits & 2),
  keepTrailingNewline: Boolean(bits & 4),
}));

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error("usage: node scripts/format-conformance.mjs CONFORMANCE_FOLDER");
  process.exit(2);
}

function tokensOf(text, options) {
  return JSON.stringify(tokenize(text, resolveSyntax(options)).map(({ type, value }) => [type, value]));
}

async function brokenPromise(text, formatted, options) {
  if (formatTemplate({ text: formatted }, options) !== formatted) return "formatting twice changes more";
  const byPlugin = await format(text, { ...options, parser: "jinja", plugins: [plugin] });
  if (byPlugin !== formatted.replace(/\r\n?/g, "\n")) return "the plugin gives another text";
  const differs = WHITESPACE.find((whitespace) => {
    const syntax = { ...options, ...whitespace };
    return tokensOf(text, syntax) !== tokensOf(formatted, syntax);
  });
  return differs && `the tokens differ under ${JSON.stringify(differs)}`;
}

async function formatCase(test, style, tally) {
  const options = { ...test.options, ...style };
  const report = (problem, text) => {
    tally.failed++;
    console.log(`FAIL ${test.id}: ${problem}\n  ${JSON.stringify(text.slice(0, 300))}`);
  };
  const formatOne = async (text, mustParse) => {
    tally.templates++;
    try {
      const formatted = formatTemplate({ text }, options);
      const problem = await brokenPromise(text, formatted, options);
      if (problem) report(problem, text);
      if (formatted !== text) tally.changed++;
      return formatted;
    } catch (error) {
      if (mustParse || !(error instanceof TemplateSyntaxError)) report(error.message, text);
      else tally.refused++;
      return text;
    }
  };
  const template = await formatOne(test.template, !test.error);
  const templates = {};
  for (const [name, text] of Object.entries(test.templates ?? {})) templates[name] = await formatOne(text, false);
  // Breaking a tag moves the lines after it.
  return { ...test, template, templates, line: template === test.template ? test.line : undefined };
}

for (const style of STYLES) {
  const tally = { templates: 0, changed: 0, refused: 0, failed: 0 };
  const scratch = mkdtempSync(join(tmpdir(), "jingu-format-"));
  for (const suite of readdirSync(join(folder, "cases"))) {
    const lines = [];
    for (const line of readFileSync(join(folder, "cases", suite), "utf8")
      .trimEnd()
      .split("\n")) {
      lines.push(JSON.stringify(await formatCase(JSON.parse(line), style, tally)));
    }
    writeFileSync(join(scratch, suite), lines.join("\n"));
  }
  console.log(`style ${JSON.stringify(style)}: ${JSON.stringify(tally)}`);
  const { status } = spawnSync(process.execPath, [join(folder, "run.mjs"), "--cases", scratch], { stdio: "inherit" });
  rmSync(scratch, { recursive: true });
  if (tally.failed > 0 || status !== 0) process.exitCode = 1;
}
