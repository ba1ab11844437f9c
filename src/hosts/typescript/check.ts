/** `check --types`. The project's own compiler, of any version, gets each template's TypeScript as a file. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, parse, relative, resolve } from "node:path";
import { UsageError } from "../../core/errors/describe.ts";
import type { Diagnostic } from "../../core/errors/diagnostics.ts";
import { type Problem, Problems } from "../../tooling/checks/problems.ts";
import type { Document, Project } from "../../tooling/project.ts";
import { originOf } from "../../tooling/typescript/code.ts";
import { type Translation, type TypeScriptRules, translate } from "../../tooling/typescript/translate.ts";
import type { Target } from "../../tooling/typescript/writer.ts";

import { targetOf, withSlashes } from "./target.ts";

interface Config {
  readonly compilerOptions: Target["compilerOptions"] & { readonly rootDirs?: readonly string[] };
  readonly files?: readonly string[];
}

/** Nothing is written, whatever the project builds. */
const ONLY_CHECK = {
  noEmit: true,
  composite: false,
  incremental: false,
  declaration: false,
  declarationMap: false,
  emitDeclarationOnly: false,
  isolatedDeclarations: false,
  tsBuildInfoFile: null,
  declarationDir: null,
  noCheck: null,
};
/** Its first error shows that the compiler got as far as the types. Each other line asks for a built-in. */
const PROBE = "probe.ts";

/** The problems of the other checks with the compiler's, in order. Where the compiler knows better, it has the word. */
export function withTypeErrors(
  others: readonly Problem[],
  project: Project,
  rules: TypeScriptRules,
  documents: readonly Document[],
): Problem[] {
  const nameIn = ({ code, message }: Problem): string | undefined =>
    /^unknown-(filter|test)$/.test(code)
      ? `${code.slice("unknown-".length)} ${/'(.*?)'/.exec(message)?.[1]}`
      : undefined;
  const { problems, declared } = checkTypes(project, rules, documents, [
    ...new Set(others.flatMap((each) => nameIn(each) ?? [])),
  ]);
  const lines = new Set(problems.map(({ file, line }) => `${file}:${line}`));
  const isSettled = (other: Problem): boolean =>
    other.rule === "undeclared" ||
    declared.includes(nameIn(other) ?? "") ||
    (/^(arguments|javascript|missing-name|unknown-.*)$/.test(other.rule) && lines.has(`${other.file}:${other.line}`));
  const all = [...others.filter((other) => !isSettled(other)), ...problems];
  return all.sort((a, b) => (a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1));
}

/** Also tells which of some built-ins, such as `filter money`, the application's types declare. */
function checkTypes(
  project: Project,
  rules: TypeScriptRules,
  documents: readonly Document[],
  builtins: readonly string[],
): { problems: Problem[]; declared: string[] } {
  const root = configFolder(dirname(resolve(documents[0]?.path ?? "-")));
  const tsc = compilerAt(root);
  const config = readConfig(tsc("--showConfig"), root);
  const target = targetOf(config.compilerOptions, ".js");
  // It lies in the project, so that packages are found. With `rootDirs`, so is all that a relative import names.
  const scratch = mkdtempSync(join(root, ".jingu-"));
  try {
    const top = parse(root).root;
    const modules = new Map<string, { document: Document; translation: Translation }>();
    const reached = new Set(documents);
    for (const document of reached) {
      if (!document.recovered) continue;
      for (const dependency of document.recovered.symbols.dependencies) {
        for (const other of project.targetsOf(dependency, document)) if (other) reached.add(other);
      }
      const translation = translate(project, rules, document, target);
      const path = join(scratch, `${relative(top, resolve(document.path))}.ts`);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, translation.text);
      modules.set(path, { document, translation });
    }
    const { rootDirs = [] } = config.compilerOptions;
    const own = (config.files ?? []).filter((file) => /\.[cm]?[jt]sx?$/.test(file)).map((file) => resolve(root, file));
    const typing = JSON.stringify(`${target.library}/tooling/typescript/prelude.js`);
    const questions = builtins.map(
      (each, index) =>
        `export type Q${index} = import(${typing}).Added${each
          .split(" ")
          .map((key) => `[${JSON.stringify(key)}]`)
          .join("")};`,
    );
    writeFileSync(join(scratch, PROBE), ['export const wrong: number = "";', ...questions].join("\n"));
    writeFileSync(
      join(scratch, "tsconfig.json"),
      JSON.stringify({
        extends: "../tsconfig.json",
        compilerOptions: {
          ...ONLY_CHECK,
          rootDir: top,
          rootDirs: [scratch, top, ...rootDirs.map((folder) => resolve(root, folder))],
        },
        files: [...own, ...modules.keys(), PROBE].map(withSlashes),
        include: [],
        contentMappers: [],
      }),
    );
    const output = tsc("--project", scratch);
    if (!output.includes(`${PROBE}(1,`))
      throw new UsageError(`TypeScript stopped before it checked the templates:\n${output.trim()}`);
    const errors = errorsByFile(output, root);
    const unanswered = new Set(errors.get(join(scratch, PROBE))?.map(({ line }) => line - 2));
    return {
      problems: [...modules].flatMap(([path, { document, translation }]) =>
        problemsOf(document, translation, errors.get(path) ?? []),
      ),
      declared: builtins.filter((_, index) => !unanswered.has(index)),
    };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function configFolder(start: string): string {
  for (const from of [start, resolve(".")]) {
    for (let folder = from; ; folder = dirname(folder)) {
      if (existsSync(join(folder, "tsconfig.json"))) return folder;
      if (dirname(folder) === folder) break;
    }
  }
  throw new UsageError("--types needs a tsconfig.json, in the folder of the templates or above it");
}

/** Runs the `tsc` that is installed for a folder, and gives what it prints. */
function compilerAt(folder: string): (...args: string[]) => string {
  let manifest: string;
  try {
    manifest = createRequire(join(folder, "tsconfig.json")).resolve("typescript/package.json");
  } catch {
    throw new UsageError(`--types needs TypeScript; run 'npm install --save-dev typescript' in ${folder}`);
  }
  return (...args) => {
    const command = [join(dirname(manifest), "bin/tsc"), ...args, "--pretty", "false"];
    const { stdout, stderr } = spawnSync(process.execPath, command, {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    return stdout + stderr;
  };
}

function readConfig(output: string, root: string): Config {
  // A project that has only templates so far has no inputs, which is no fault here.
  if (/^error TS18003:.*\s*$/.test(output)) return { compilerOptions: {} };
  if (!output.startsWith("{"))
    throw new UsageError(`TypeScript cannot read ${join(root, "tsconfig.json")}:\n${output.trim()}`);
  return JSON.parse(output);
}

interface CompilerError {
  readonly line: number;
  readonly column: number;
  readonly code: string;
  readonly message: string;
}

function errorsByFile(output: string, root: string): Map<string, CompilerError[]> {
  const errors = new Map<string, CompilerError[]>();
  for (const match of output.replaceAll("\r", "").matchAll(/^(\S.*?)\((\d+),(\d+)\): error (\w+): (.*(?:\n +.*)*)/gm)) {
    const [, file = "", line, column, code = "", message = ""] = match;
    const path = resolve(root, file);
    errors
      .set(path, errors.get(path) ?? [])
      .get(path)
      ?.push({ line: Number(line), column: Number(column), code, message });
  }
  return errors;
}

function problemsOf(document: Document, translation: Translation, errors: readonly CompilerError[]): Problem[] {
  const lineStarts = [
    0,
    ...[...translation.text.matchAll(/\r\n|[\r\n\u2028\u2029]/g)].map(({ index, 0: end }) => index + end.length),
  ];
  const found = errors.flatMap(({ line, column, code, message }): Diagnostic[] => {
    const span = originOf(translation, (lineStarts[line - 1] ?? 0) + column - 1);
    return span ? [{ ...span, code, message }] : [];
  });
  const problems = new Problems(document);
  for (const each of [...found, ...translation.problems]) problems.report("types", each.message, each, each.code);
  return problems.list();
}
