import { sep } from "node:path";
import { Lines } from "../../errors/lines.ts";
import { counted } from "../../errors/numbers.ts";
import { inputName } from "../../files/input.ts";
import { writeAtomically } from "../../files/output.ts";
import type { Environment } from "../../languages/jinja/environment.ts";
import { resolveSyntax } from "../../languages/jinja/syntax/options.ts";
import { conventions, findMessages, type Message } from "../../tooling/messages.ts";
import { Pot } from "../../tooling/pot.ts";
import { createEnvironment } from "../environment.ts";
import { outputFile, print } from "../print.ts";
import { reportError } from "../report.ts";
import { requireLanguage, type Settings } from "../setting-list.ts";
import { resolveSettings } from "../settings.ts";
import type { PathOptions } from "./arguments.ts";
import { authoringEnvironment } from "./disk-workspace.ts";
import { headerReader } from "./headers.ts";
import { findTemplates, readTemplate, type TemplateFile } from "./template-files.ts";

interface Flags extends PathOptions {
  readonly output?: string;
  readonly keyword?: readonly string[];
  readonly commentTag?: readonly string[];
  readonly project?: string;
}

export async function runExtract(paths: readonly string[], flags: Flags): Promise<void> {
  const settings = await resolveSettings(flags);
  requireLanguage(settings, "jingu extract", "jinja", "django");
  const files = findTemplates(paths, flags);
  const extract = await (settings.language === "django" ? djangoExtractor : jinjaExtractor)(settings, flags, files);
  const pot = new Pot();
  const output = outputFile(flags.output);
  for (const file of files) {
    // In a `templates` folder every file counts, and so would the catalogue of an earlier run.
    if (file.folder !== undefined && file.path.endsWith(".pot")) continue;
    try {
      const text = readTemplate(file, settings)?.text ?? "";
      const name = inputName(file.path).replaceAll(sep, "/");
      const { lines, messages } = extract(text, name, file);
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

/** Gives the messages of one template, and the lines that their offsets count in. */
type Extractor = (
  text: string,
  name: string,
  file: TemplateFile,
) => { readonly lines: Lines; readonly messages: readonly Message[] };

async function jinjaExtractor(
  settings: Settings,
  { keyword = [], commentTag = [] }: Flags,
  files: readonly TemplateFile[],
): Promise<Extractor> {
  const agreed = conventions(keyword, commentTag, resolveSyntax(settings));
  // Ansible's rules rewrite every call, and `_` would no longer be found.
  const environment = (await authoringEnvironment({ ...settings, asAnsible: false })) as Environment;
  environment.addExtension("i18n");
  const readHeader = await headerReader(files, settings);
  return (text, name, file) => {
    const { header, syntax } = readHeader(file, { text, filename: name });
    const body = text.slice(header.length);
    const reader = settings.asAnsible ? environment.overlay(syntax) : environment;
    return {
      lines: new Lines(reader.preprocess(body, name, name)),
      messages: findMessages(reader.parse(body, name, name), { ...agreed, syntax }),
    };
  };
}

async function djangoExtractor(settings: Settings, { keyword, commentTag }: Flags): Promise<Extractor> {
  if (keyword || commentTag) requireLanguage(settings, keyword ? "--keyword" : "--comment-tag", "jinja");
  const { messagesOf } = await import("../../languages/django/messages.ts");
  const { options } = await createEnvironment(settings);
  return (text, name) => ({
    lines: new Lines(text),
    messages: messagesOf({ text, name, filename: name }, options as object),
  });
}
