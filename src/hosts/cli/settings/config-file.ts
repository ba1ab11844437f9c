import { existsSync, statSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import { describeError, UsageError } from "../../../core/errors/describe.ts";
import type { PlainObject } from "../../../core/values/kinds.ts";
import { isPlainObject } from "../../../core/values/kinds.ts";
import { withPlainNewlines } from "../../../features/data/pieces.ts";
import { readText } from "../../../features/files/input.ts";
import { importUserModule } from "../plugins.ts";

export const MODULE_EXTENSIONS = [".js", ".mjs", ".cjs"];
const CONFIG_NAMES = ["", ".yaml", ".yml", ".json", ".toml", ...MODULE_EXTENSIONS].map((end) => `jingu.config${end}`);

/** The search ends at a repository's root, and at another user's folder: the file can name code to run. */
export function findConfig(folder: string): string | undefined {
  const found = CONFIG_NAMES.map((name) => join(folder, name)).filter((path) => existsSync(path));
  if (found.length > 1) throw new UsageError(`both ${found.join(" and ")} exist; keep one, or choose with --config`);
  const parent = join(folder, "..");
  if (found.length === 1 || existsSync(join(folder, ".git")) || resolve(parent) === resolve(folder)) return found[0];
  return statSync(parent).uid === statSync(folder).uid ? findConfig(parent) : undefined;
}

export async function readConfig(file: string, encoding: string | undefined): Promise<PlainObject> {
  const content = await parseConfig(file, encoding).catch((error) => {
    throw new UsageError(describeError(error));
  });
  if (content !== null && !isPlainObject(content)) throw new UsageError(`${file}: expected a mapping of settings`);
  return content ?? {};
}

async function parseConfig(file: string, encoding: string | undefined): Promise<unknown> {
  const extension = extname(file).toLowerCase();
  if (MODULE_EXTENSIONS.includes(extension)) return (await importUserModule(file)).default;
  const text = withPlainNewlines(readText(file, encoding));
  if (extension === ".json") return (await import("../../../features/data/json.ts")).parseJson(text, file);
  if (extension === ".toml") return (await import("../../../features/data/toml.ts")).parseToml(text, file);
  return (await import("../../../features/data/yaml.ts")).parseYaml(text, file);
}
