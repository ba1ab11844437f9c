import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../tooling/commands/scratch.ts";

/** Neovim is set up by the very lines that the manual gives. */
const [, INIT] = /```lua\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/tools/editors.md"), "utf8"));

test.each([
  ["jinja", "truncate(20)"],
  ["nunjucks", "truncate(20)"],
  ["django", "truncatechars:20"],
])("Neovim edits a %s project", (language, call) => {
  const lines = (block, output) => ['{% extends "base.j2" %}', `😀{% block ${block} %}😀${output}`, "{% endblock %}"];
  const { cwd } = scratch({
    "init.lua": INIT,
    "bin/jingu": `#!/bin/sh\nexec "${process.execPath}" "${ROOT}dist/cli/main.js" "$@"\n`,
    "package.json": "{}",
    "jingu.config.yaml": `language: ${language}`,
    "templates/base.j2": "{{ user.email }}\n😀{% block main %}{% endblock %}\n",
    "templates/page.j2": `${lines("main", `{{user.name|uper|${call}}}`).join("\r\n")}\r\n`,
  });
  chmodSync(join(cwd, "bin/jingu"), 0o755);
  const formats = language === "jinja";
  const env = {
    PATH: join(cwd, "bin") + delimiter + process.env.PATH,
    HOME: join(cwd, ".home"),
    ...(formats && { FORMATS: "1" }),
  };
  const args = ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-l", join(ROOT, "test/e2e/neovim.lua")];
  const run = spawnSync(process.env.NVIM_PROGRAM ?? "nvim", args, { cwd, env, encoding: "utf8", timeout: 120_000 });
  if (run.error?.code === "ENOENT") throw new Error("install Neovim 0.11 or later, or set NVIM_PROGRAM to its path");
  expect(run.status, run.stderr).toBe(0);
  expect(run.stderr).not.toContain("Jingu:");

  const output = `user.name|upper|${call}`;
  expect(JSON.parse(run.stdout)).toEqual({
    typo: ["uper"],
    hover: expect.stringContaining("In upper case"),
    signature: expect.stringMatching(/^truncate.*length/),
    definition: ["base.j2:2"],
    references: ["base.j2:2", "page.j2:2"],
    outline: ["main"],
    fields: ["name", "email"],
    page: lines("content", formats ? `{{ ${output} }}` : `{{${output}}}`).join("\n"),
    base: "{{ user.email }}\n😀{% block content %}{% endblock %}",
    orphan: [expect.stringContaining("content")],
  });
});
