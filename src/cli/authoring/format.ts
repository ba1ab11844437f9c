import { describeError, UsageError } from "../../errors/describe.ts";
import { counted } from "../../errors/numbers.ts";
import { inputName, STDIN } from "../../files/input.ts";
import { writeAtomically } from "../../files/output.ts";
import { type FormatOptions, formatTemplate, type Style } from "../../tooling/format/format.ts";
import { hasFormatPragma, hasIgnorePragma } from "../../tooling/format/pragmas.ts";
import { print } from "../print.ts";
import { EXIT_ERROR, reportError } from "../report.ts";
import { requireLanguage } from "../setting-list.ts";
import { resolveSettings, type Settings } from "../settings.ts";
import type { PathOptions } from "./arguments.ts";
import { encodeLike } from "./encoding.ts";
import { type HeaderReader, headerReader } from "./headers.ts";
import { findTemplates, readTemplate, type TemplateFile } from "./template-files.ts";

interface Flags extends PathOptions, Partial<Style> {
  readonly check?: boolean;
}

interface PrettierOptions extends FormatOptions {
  readonly requirePragma?: boolean;
  readonly checkIgnorePragma?: boolean;
}

type Prettier = typeof import("prettier");

export async function runFormat(paths: readonly string[], flags: Flags): Promise<void> {
  const settings = await resolveSettings(flags);
  requireLanguage(settings, "jingu format", "jinja");
  const files = findTemplates(paths, flags);
  const prettier = await import("prettier").catch(() => undefined);
  const readHeader = await headerReader(files, settings);
  let changed = 0;
  for (const file of files) {
    const options = { ...(await prettierOptions(prettier, file.path)), ...settings, ...flags };
    try {
      if (formatFile(file, settings, options, readHeader)) changed++;
    } catch (error) {
      reportError(error);
    }
  }
  if (!flags.check || changed === 0) return;
  process.stderr.write(`${counted(changed, "file")} would change; run jingu format without --check\n`);
  process.exitCode ||= EXIT_ERROR;
}

/** So that the command and the plugin agree in a project that uses both. */
export async function prettierOptions(prettier: Prettier | undefined, path: string): Promise<PrettierOptions> {
  try {
    return (await prettier?.resolveConfig(path, { editorconfig: true })) ?? {};
  } catch (error) {
    throw new UsageError(`cannot read Prettier's configuration for ${inputName(path)}: ${describeError(error)}`);
  }
}

export function isExempt(text: string, { requirePragma = false, checkIgnorePragma = true }: PrettierOptions): boolean {
  return (requirePragma && !hasFormatPragma(text)) || (checkIgnorePragma && hasIgnorePragma(text));
}

/** Whether the file was not yet formatted. */
function formatFile(
  file: TemplateFile,
  settings: Settings,
  options: PrettierOptions & Flags,
  readHeader: HeaderReader,
): boolean {
  const content = readTemplate(file, settings);
  if (!content) return false;
  const filename = inputName(file.path);
  const format = (text: string): string => {
    // Ansible keeps a byte-order mark, and sees no header behind one.
    const mark = content.bytes.toString("utf8", 0, 3) === "\ufeff" ? "\ufeff" : "";
    const { header, syntax } = readHeader(file, { text: mark + text, filename });
    const style = settings.asAnsible ? { ...options, ...syntax } : options;
    return header + formatTemplate({ text: text.slice(header.length), filename }, style);
  };
  const text = isExempt(content.text, options) ? content.text : format(content.text);
  const changes = text !== content.text;
  const bytes = changes ? encodeLike(content, text, settings.encoding) : content.bytes;
  if (!bytes) throw new Error(`${filename}: cannot be written back in ${settings.encoding}; save it as UTF-8`);
  if (file.path === STDIN && !options.check) print(bytes);
  else if (changes) {
    if (!options.check) writeAtomically(file.path, bytes);
    print(`${filename}\n`);
  }
  return changes;
}
