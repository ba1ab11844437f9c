import { isUtf8 } from "node:buffer";
import { basename, dirname, posix } from "node:path";
import { fail } from "../../../../core/errors/errors.ts";
import { isMapping } from "../../../../core/values/kinds.ts";
import { DEFAULT_SYNTAX, resolveSyntax } from "../../../../languages/jinja/syntax/options.ts";
import { encode } from "../../../../python/encodings.ts";
import { dumpJson } from "../../../../python/json.ts";
import { toText } from "../../../../python/text.ts";
import { bytesOfText } from "../../algorithms/binary-text.ts";
import { managedText, templateVariables } from "../../play/variables.ts";
import { SYNTAX_NAMES } from "../../templating/header.ts";
import { Computed } from "../../templating/scope.ts";
import { Unknown } from "../../templating/unknown.ts";
import { isFile, shownPath } from "../reading/documents.ts";
import { normalPath } from "../running/disks.ts";
import { type Module, type Outcome, type TaskCall, targetOf } from "../running/task-call.ts";
import { orUnknown, orUnknownUnder } from "../running/values.ts";
import { machineModule } from "./machine.ts";

const FILE_ARGUMENTS =
  "src dest attr attributes backup checksum content decrypt directory_mode follow force group local_follow mode owner remote_src selevel serole setype seuser unsafe_writes validate";
const TEMPLATE_ARGUMENTS = `${FILE_ARGUMENTS} block_end_string block_start_string comment_end_string comment_start_string lstrip_blocks newline_sequence output_encoding trim_blocks variable_end_string variable_start_string`;

/** A `dest` like these is most often a folder, in which the file would get its source's name. */
const LIKELY_FOLDER =
  /(?:\.d|\/(?:conf|mods|sites)-(?:available|enabled)|\/systemd\/system|\/cron\.(?:hourly|daily|weekly|monthly)|\/\.ssh)$|^\/(?:~|etc(?:\/sysconfig)?|home\/[^/]+|opt|root|srv|tmp|usr\/local\/etc|var\/www(?:\/html)?|(?:usr\/(?:local\/)?)?s?bin)$/;

interface Content {
  readonly bytes: Uint8Array;
  readonly source: string;
}

/** Puts a file on the call's host. `nameOf` gives the name that it has in a folder. */
function deliver(call: TaskCall, nameOf: () => string, contentOf: () => Content): Outcome {
  const { args, task, doubt, play } = call;
  const attempt = <T>(work: () => T): T | Unknown => orUnknownUnder(doubt, work);
  const target = attempt(() => targetOf(call));
  const disk = play.run.disk(target instanceof Unknown ? call.host.name : target);
  const dest = attempt(() => {
    const given = args.text("dest") || fail(`${task.module} needs a dest`);
    const path = normalPath(given);
    if (given.endsWith("/") || disk.isFolder(path)) return posix.join(path, nameOf());
    if (!LIKELY_FOLDER.test(path)) return path;
    return new Unknown(`only the machine knows whether ${path} is a folder; if it is, end the dest with /`).fail();
  });
  const file = attempt(() => {
    const content = contentOf();
    for (const name of args.names) if (name !== "content") orUnknown(() => args.get(name));
    const isKept = typeof dest === "string" && disk.has(dest) && !args.isOn("force", true);
    const maker = typeof dest === "string" ? disk.makerOf(dest) : undefined;
    if (maker && !isKept && !args.isOn("force", true))
      new Unknown(`the task at ${maker} may make ${dest} first, and force is off`).fail();
    return isKept || args.hasKeyword("check_mode") ? undefined : content;
  });
  if (file === undefined) return { changed: new Unknown(`the task at ${task.place} leaves its file as it is`) };
  const giveUp = (cause: Unknown): Outcome => {
    const path = dest instanceof Unknown ? normalPath((args.pattern("dest") ?? "*").replace(/\/$/, "/*")) : dest;
    disk.writeUnknown(path, task.place, cause);
    return { changed: doubt ?? true };
  };
  if (target instanceof Unknown) return giveUp(target);
  if (dest instanceof Unknown) return giveUp(doubt ?? dest);
  if (file instanceof Unknown) return giveUp(doubt ?? file);
  if (disk.holds(dest, file.bytes)) return { changed: false };
  if (doubt) return giveUp(doubt);
  const content = isUtf8(file.bytes) ? Buffer.from(file.bytes).toString() : file.bytes;
  const noLog = orUnknown(() => args.hasKeyword("no_log") || play.run.parts.config.ofRun("no_log")?.isOn === true);
  disk.write({ dest, content, task: task.place, noLog: noLog !== false, source: file.source });
  return { changed: true };
}

function render({ args, evaluator, play }: TaskCall): Content {
  args.refuseOthers(TEMPLATE_ARGUMENTS);
  const name = args.text("src") ?? fail("template needs a src");
  const { searchPath, read } = evaluator.parts;
  const path = searchPath.find(name, "templates");
  if (path === undefined || !isFile(path)) fail(`the template '${name}' is not in the search path`);
  const chosen = [...SYNTAX_NAMES].flatMap(([argument, key]) => {
    if (args.get(argument) === undefined) return [];
    const value = typeof DEFAULT_SYNTAX[key] === "boolean" ? args.isOn(argument) : args.text(argument);
    return [[key, key === "newlineSequence" ? String(value).replace("\\r", "\r").replace("\\n", "\n") : value]];
  });
  const syntax =
    chosen.length > 0 ? resolveSyntax({ ...evaluator.parts.syntax, ...Object.fromEntries(chosen) }) : undefined;
  const source = play.run.templateText(path, read);
  const template = evaluator.compileFile({ text: source, name, filename: shownPath(path) }, syntax);
  const own = templateVariables(name, path)
    .set("template_destpath", new Computed(() => args.text("dest")))
    .set("template_run_date", new Unknown("template_run_date differs from run to run"));
  own.set("ansible_managed", args.scope.variables.get("ansible_managed") ?? managedText(play.run.parts.config.managed));
  const scope = args.scope.with(own);
  scope.kind = "templates";
  scope.folder = dirname(path);
  const text = template ? (evaluator.render(template, scope, false, syntax?.newlineSequence) as string) : source;
  const encoding = args.text("output_encoding");
  const isSecret = evaluator.vault.hasOpenedFile(path);
  return { bytes: encoding ? encode(text, encoding).data : Buffer.from(text), source: isSecret ? "" : source };
}

export const template: Module = (call) =>
  deliver(
    call,
    () => basename(call.args.text("src") ?? ""),
    () => render(call),
  );

/** Only with `content`: any other copy is of a file that is in the repository as it is. */
export const copy: Module = (call) => {
  const { args } = call;
  const isGiven = (): boolean => args.written("content") !== undefined && (args.get("content") ?? null) !== null;
  if (orUnknownUnder(call.doubt, isGiven) === false) return machineModule(call);
  return deliver(
    call,
    () => fail("copy cannot write its content to a folder"),
    () => {
      args.refuseOthers(FILE_ARGUMENTS);
      if (args.text("src")) fail("copy takes src or content, and not both");
      const content = args.get("content");
      const text = isMapping(content) || Array.isArray(content) ? dumpJson(content) : toText(content);
      const written = args.written("content");
      return {
        bytes: bytesOfText(text),
        source: typeof written === "string" && !call.evaluator.vault.secrets.has(written) ? written : "",
      };
    },
  );
};
