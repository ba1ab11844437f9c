import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { templateText } from "../../../../core/engine/template-text.ts";
import { quote } from "../../../../core/ir/operations.ts";
import type { Extension } from "../../syntax/parser.ts";
import { Environment } from "../drop-in.ts";
import { renderError } from "../errors.ts";
import type { NamedCode, PrecompileOptions } from "../functions.ts";
import { patchable } from "../patching.ts";
import type { ConfigureOptions } from "../settings.ts";
import { absent } from "./absent.ts";
import { readText } from "./loaders.ts";

/** The body of a function that gives a `PrecompiledScript`. As in Nunjucks, the environment that runs it says whether to escape. */
function compile(
  text: string,
  _asyncFilters?: readonly string[] | null,
  extensions?: readonly Extension[] | null,
  name?: string | null,
  options?: ConfigureOptions | null,
): string {
  if (options?.contextualEscaping)
    throw new TypeError("precompile does not support 'contextualEscaping'; use 'jingu compile' or the Vite plugin");
  const env = new Environment([], { ...options, autoescape: true });
  env.extensionsList = [...(extensions ?? [])];
  const { frontEnd } = env.engine;
  try {
    const lowered = frontEnd.lower(frontEnd.parse({ text, name: name ?? undefined }));
    return `return{forJingu:function(jingu){"use strict";return${templateText(lowered, [])}}};`;
  } catch (error) {
    throw renderError(error, name ?? undefined);
  }
}

/** Its `compile` gives the code of one template. */
export const compiler = /* @__PURE__ */ patchable("compiler", {
  compile,
  Compiler: /* @__PURE__ */ absent("compiler.Compiler"),
});

function codeOf(text: string, path: string, { env }: PrecompileOptions): NamedCode {
  const name = path.replaceAll("\\", "/");
  return { name, template: compile(text, null, env?.extensionsList, name, env?.opts) };
}

/** A script that puts the templates where each new environment looks for them. */
function globalScript(templates: readonly NamedCode[], { asFunction }: PrecompileOptions): string {
  const scriptOf = ({ name, template }: NamedCode): string =>
    `(function() {(window.nunjucksPrecompiled = window.nunjucksPrecompiled || {})[${quote(name)}] = ` +
    `(function() {\n${template}\n})();\n` +
    (asFunction ? `return function(ctx, cb) { return nunjucks.render(${quote(name)}, ctx, cb); }\n` : "") +
    "})();\n";
  return templates.map(scriptOf).join("");
}

/** The files that `include` matches, outside the folders that `exclude` matches. */
function namesIn(root: string, options: PrecompileOptions, folder = ""): string[] {
  const matches = (name: string, patterns: PrecompileOptions["include"] = []): boolean =>
    patterns.some((pattern) => name.match(pattern));
  return readdirSync(join(root, folder)).flatMap((entry) => {
    const name = folder + entry;
    if (!statSync(join(root, name)).isDirectory()) return matches(name, options.include) ? name : [];
    return matches(`${name}/`, options.exclude) ? [] : namesIn(root, options, `${name}/`);
  });
}

function compileFolder(root: string, options: PrecompileOptions): NamedCode[] {
  return namesIn(root, options).flatMap((name) => {
    try {
      return codeOf(readText(join(root, name)), name, options);
    } catch (error) {
      if (!options.force) throw error;
      console.error(error);
      return [];
    }
  });
}

/** Compiles a template's text into a script for a `PrecompiledLoader`. */
export function precompileString(text: string, options: PrecompileOptions = {}): string {
  if (!options.name) throw new Error('the "name" option is required when compiling a string');
  return (options.wrapper ?? globalScript)([codeOf(text, options.name, options)], options);
}

/** Compiles a file, or a folder's files that `include` matches, into a script for a `PrecompiledLoader`. */
export function precompile(path: string, options: PrecompileOptions = {}): string {
  if (options.isString) return precompileString(path, options);
  const templates = statSync(path).isDirectory()
    ? compileFolder(path, options)
    : [codeOf(readText(path), options.name || path, options)];
  return (options.wrapper ?? globalScript)(templates, options);
}
