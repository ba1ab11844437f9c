import { sep } from "node:path";
import { Lines } from "../../errors/lines.ts";
import { counted } from "../../errors/numbers.ts";
import { inputName, STDIN } from "../../files/input.ts";
import { writeAtomically } from "../../files/output.ts";
import { resolveSyntax } from "../../languages/jinja/syntax/options.ts";
import { conventions, findMessages } from "../../tooling/messages.ts";
import { Pot } from "../../tooling/pot.ts";
import { reportError } from "../report.ts";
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
  const agreed = conventions(flags.keyword ?? [], flags.commentTag ?? [], resolveSyntax(settings));
  const environment = await authoringEnvironment(settings);
  environment.addExtension("i18n");
  const pot = new Pot();
  for (const file of findTemplates(paths, flags)) {
    try {
      const text = readTemplate(file, settings)?.text ?? "";
      const name = inputName(file.path).replaceAll(sep, "/");
      const lines = new Lines(environment.preprocess(text, name, name));
      for (const message of findMessages(environment.parse(text, name, name), agreed)) {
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
