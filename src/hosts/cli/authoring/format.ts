import { markedEncoding } from "../../../core/engine/loaders/decode.ts";
import { describeError, UsageError } from "../../../core/errors/describe.ts";
import { counted } from "../../../core/errors/numbers.ts";
import { encodingOfInput, inputName, STDIN } from "../../../features/files/input.ts";
import { writeAtomically } from "../../../features/files/output.ts";
import { languageNamed } from "../../../languages/index.ts";
import { requirePart } from "../../../tooling/language-tooling.ts";
import { hasFormatPragma, hasIgnorePragma } from "../../../tooling/pragmas.ts";
import type { Style } from "../../../tooling/style.ts";
import { print } from "../print.ts";
import { EXIT_ERROR, reportError } from "../report.ts";
import { resolveToolSettings } from "../settings/resolve.ts";
import type { Settings } from "../settings/schema.ts";
import { flagNamed } from "../settings/schema.ts";
import { headerReader } from "./headers.ts";
import type { FileContent } from "./template-files.ts";
import { findTemplates, readTemplate, type TemplateFile } from "./template-files.ts";

interface Flags extends Partial<Style> {
  readonly check?: boolean;
}

interface PrettierOptions extends Partial<Style> {
  readonly requirePragma?: boolean;
  readonly checkIgnorePragma?: boolean;
}

type Prettier = typeof import("prettier");

export async function runFormat(paths: readonly string[], flags: Flags): Promise<void> {
  const settings = await resolveToolSettings(flags);
  const tooling = await languageNamed(settings.language).loadTooling();
  const formatTemplate = requirePart(tooling.format, "jingu format", settings.language);
  const fixed = tooling.fixedStyle?.find((name) => flags[name] !== undefined);
  if (fixed) throw new UsageError(`${flagNamed(fixed)} cannot be used with ${settings.language}`);
  const files = findTemplates(paths, settings);
  const prettier = await import("prettier").catch(() => undefined);
  const readHeader = await headerReader(files, settings);
  let changed = 0;
  for (const file of files) {
    const options = { ...(await prettierOptions(prettier, file.path)), ...settings, ...flags };
    const format = ({ text, bytes }: FileContent, filename: string): string => {
      if (isExempt(text, options)) return text;
      // Ansible keeps a byte-order mark, and sees no header behind one.
      const mark = bytes.toString("utf8", 0, 3) === "\ufeff" ? "\ufeff" : "";
      const { header, syntax } = readHeader(file, { text: mark + text, filename });
      const name = file.path === STDIN ? undefined : filename;
      return header + formatTemplate({ text: text.slice(header.length), name, filename }, { ...options, ...syntax });
    };
    try {
      if (await formatFile(file, settings, flags, format)) changed++;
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
async function formatFile(
  file: TemplateFile,
  settings: Settings,
  { check }: Flags,
  format: (content: FileContent, filename: string) => string,
): Promise<boolean> {
  const content = readTemplate(file, settings);
  if (!content) return false;
  const filename = inputName(file.path);
  const text = format(content, filename);
  const changes = text !== content.text;
  const bytes = changes ? await encodeLike(content, text, settings.encoding) : content.bytes;
  if (!bytes) throw new Error(`${filename}: cannot be written back in ${settings.encoding}; save it as UTF-8`);
  if (file.path === STDIN && !check) print(bytes);
  else if (changes) {
    if (!check) writeAtomically(file.path, bytes);
    print(`${filename}\n`);
  }
  return changes;
}

/** `text` as the original was saved. Nothing where the encoder would not give back the original's own bytes. */
async function encodeLike(original: FileContent, text: string, named: string | undefined): Promise<Buffer | undefined> {
  const { encode } = (await import("iconv-lite")).default;
  const marked = markedEncoding(original.bytes);
  const encoding = marked ?? encodingOfInput(original.bytes, named);
  const encoded = (part: string): Buffer => encode(part, encoding, { addBOM: marked !== undefined });
  return encoded(original.text).equals(original.bytes) ? encoded(text) : undefined;
}
