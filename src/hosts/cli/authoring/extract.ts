import { sep } from "node:path";
import { Lines } from "../../../core/errors/lines.ts";
import { counted } from "../../../core/errors/numbers.ts";
import { inputName } from "../../../features/files/input.ts";
import { writeAtomically } from "../../../features/files/output.ts";
import type { Environment } from "../../../languages/jinja/environment.ts";
import { requirePart } from "../../../tooling/language-tooling.ts";
import { Pot } from "../../../tooling/pot.ts";
import { outputFile, print } from "../print.ts";
import { reportError } from "../report.ts";
import { resolveToolSettings } from "../settings/resolve.ts";
import { headerReader } from "./headers.ts";
import { findTemplates, readTemplate } from "./template-files.ts";
import { loadTools } from "./tools.ts";

interface Flags {
  readonly output?: string;
  readonly keyword?: readonly string[];
  readonly commentTag?: readonly string[];
  readonly project?: string;
}

export async function runExtract(paths: readonly string[], flags: Flags): Promise<void> {
  const settings = await resolveToolSettings(flags);
  // Ansible's rules rewrite every call, and `_` would no longer be found.
  const { tooling, environment } = await loadTools({ ...settings, asAnsible: false });
  const markers = { functions: flags.keyword ?? [], commentTags: flags.commentTag ?? [] };
  const extract = requirePart(tooling.extractor, "jingu extract", settings.language)(markers);
  const files = findTemplates(paths, settings);
  const readHeader = await headerReader(files, settings);
  const pot = new Pot();
  const output = outputFile(flags.output);
  for (const file of files) {
    // In a `templates` folder every file counts, and so would the catalogue of an earlier run.
    if (file.folder !== undefined && file.path.endsWith(".pot")) continue;
    try {
      const text = readTemplate(file, settings)?.text ?? "";
      const name = inputName(file.path).replaceAll(sep, "/");
      const { header, syntax } = readHeader(file, { text, filename: name });
      const reader = syntax ? (environment as Environment).overlay(syntax) : environment;
      const { text: parsed, messages } = extract({ text: text.slice(header.length), name, filename: name }, reader);
      const lines = new Lines(parsed);
      for (const message of messages) {
        const place = `${name}:${lines.at(message.offset).lineno}`;
        const objection = pot.add(message, place);
        if (objection) process.stderr.write(`${place}: warning: ${objection}\n`);
      }
    } catch (error) {
      reportError(error);
    }
  }
  // Merging a catalogue that lacks a file's messages would discard their translations.
  if (process.exitCode) return;
  if (output === undefined) print(pot.toText(flags.project));
  else {
    writeAtomically(output, pot.toText(flags.project));
    process.stderr.write(`${counted(pot.size, "message")} in ${output}\n`);
  }
}
