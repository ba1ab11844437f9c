import { sep } from "node:path";
import { Lines } from "../../errors/lines.ts";
import { counted } from "../../errors/numbers.ts";
import { inputName, STDIN } from "../../files/input.ts";
import { writeAtomically } from "../../files/output.ts";
import type { Environment } from "../../languages/jinja/environment.ts";
import { resolveSyntax } from "../../languages/jinja/syntax/options.ts";
import { conventions, findMessages, type Message } from "../../tooling/messages.ts";
import { Pot } from "../../tooling/pot.ts";
import { createEnvironment } from "../environment.ts";
import { reportError } from "../report.ts";
import { requireLanguage, type Settings } from "../setting-list.ts";
import { resolveSettings } from "../settings.ts";
import type { PathOptions } from "./arguments.ts";
import { authoringEnvironment } from "./disk-workspace.ts";
import { findTemplates, readTemplate } from "./template-files.ts";

interface Flags extends PathOptions {
  readonly output?: string;
  readonly keyword?: readonly string[];
  readonly commentTag?: readonly string[];
  readonly project?: string;
}

export async function runExtract(paths: readonly string[], flags: Flags): Promise<void> {
  const settings = await resolveSettings(flags);
  requireLanguage(settings, "jingu extract", "jinja", "django");
  const extract = await (settings.language === "django" ? djangoExtractor : jinjaExtractor)(settings, flags);
  const pot = new Pot();
  for (const file of findTemplates(paths, flags)) {
    try {
      const text = readTemplate(file, settings)?.text ?? "";
      const name = inputName(file.path).replaceAll(sep, "/");
      const { lines, messages } = extract(text, name);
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
  if (flags.output === undefined || flags.output === STDIN) process.stdout.write(pot.toText(flags.project));
  else {
    writeAtomically(flags.output, pot.toText(flags.project));
    process.stderr.write(`${counted(pot.size, "message")} in ${flags.output}\n`);
  }
}

/** Gives the messages of one template, and the lines that their offsets count in. */
type Extractor = (text: string, name: string) => { readonly lines: Lines; readonly messages: readonly Message[] };

async function jinjaExtractor(settings: Settings, { keyword = [], commentTag = [] }: Flags): Promise<Extractor> {
  const agreed = conventions(keyword, commentTag, resolveSyntax(settings));
  const environment = (await authoringEnvironment(settings)) as Environment;
  environment.addExtension("i18n");
  return (text, name) => ({
    lines: new Lines(environment.preprocess(text, name, name)),
    messages: findMessages(environment.parse(text, name, name), agreed),
  });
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
