import { lstatSync } from "node:fs";
import type { OptionValues } from "commander";
import { counted, grouped } from "../../../core/errors/numbers.ts";
import { Playbook, type PlaybookOptions, type PlaybookRun } from "../../../features/ansible/playbook/playbook.ts";
import type { PlaybookFile } from "../../../features/ansible/playbook/results.ts";
import { Vault } from "../../../features/ansible/vault/vault.ts";
import { writeAtomically } from "../../../features/files/output.ts";
import { addPlugins } from "../../../languages/plugins.ts";
import { readPasswords } from "../as-ansible.ts";
import { readPlugins } from "../plugins.ts";
import { print } from "../print.ts";
import { EXIT_ERROR, EXIT_UNKNOWN, note, reportError } from "../report.ts";
import { resolveSettings } from "../settings/resolve.ts";
import { describeNotices } from "./notices.ts";
import { OutputFolder } from "./output-folder.ts";
import { Progress } from "./progress.ts";

interface PlayFlags
  extends OptionValues,
    Pick<PlaybookOptions, "inventory" | "limit" | "extraVars" | "skipTags" | "facts"> {
  readonly out: string;
  readonly check?: boolean;
  readonly quiet?: boolean;
}

/** Gives whether the file differs from what was there. */
type Deliver = (file: PlaybookFile, path: string) => boolean | Promise<boolean>;

export async function runPlaybook(path: string, { tags, ...flags }: PlayFlags): Promise<void> {
  const { inventory, limit, extraVars, skipTags, facts, check, quiet = false } = flags;
  const settings = await resolveSettings({ ...flags, asAnsible: true });
  const folder = new OutputFolder(flags.out);
  const [passwords, plugins, progress] = [readPasswords(settings), await readPlugins(settings), new Progress(quiet)];
  const runWith = async (more: PlaybookOptions): Promise<PlaybookRun> => {
    const onTask = (task: string, host: string): void => progress.step("task", `${task} on ${host}`);
    const playbook = new Playbook(path, {
      inventory,
      limit,
      extraVars,
      tags,
      skipTags,
      facts,
      encoding: settings.encoding,
      onTask,
      ...more,
    });
    await addPlugins(playbook as Omit<Playbook, "addLookup">, plugins);
    try {
      return playbook.runInFull();
    } finally {
      progress.finish();
    }
  };
  const vault = new Vault(passwords);
  const run = await runWith({ vault, note });

  let deliver: Deliver = ({ content }, place) => writeAtomically(place, content, false);
  if (check) {
    const diffs = new (await import("./diffs.ts")).Diffs(run, vault, passwords, (decoy) => runWith({ vault: decoy }));
    deliver = async (file, place) => {
      if (lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink())
        throw new Error(`cannot read ${place}: it is a symbolic link`);
      const diff = await diffs.of(file, place);
      if (diff !== undefined) progress.erase();
      if (diff !== undefined) print(diff);
      return diff !== undefined;
    };
  }
  const counts = { changed: 0, unchanged: 0 };
  for (const file of run.files) {
    progress.step("file", file.host + file.dest);
    try {
      counts[(await deliver(file, folder.pathOf(file.host, file.dest))) ? "changed" : "unchanged"]++;
    } catch (error) {
      progress.erase();
      reportError(error);
    }
  }
  progress.finish();

  const isGone = reportLeftovers(run, folder) && !tags && !skipTags;
  process.stderr.write(
    describeNotices("edited", run.edits) +
      describeNotices("unknown", run.unknown) +
      describeNotices("failed", run.failures),
  );
  if (run.failures.length > 0 || (check && (counts.changed > 0 || isGone))) process.exitCode = EXIT_ERROR;
  else if (run.unknown.length > 0) process.exitCode ||= EXIT_UNKNOWN;
  if (quiet) return;
  const done = `${grouped(counts.changed)} ${check ? "would change" : "written"}, ${grouped(counts.unchanged)} unchanged`;
  const failed = run.failures.length > 0 ? `; ${counted(run.failures.length, "host")} failed` : "";
  const total = counted(run.files.length + run.unknown.length, "file");
  process.stderr.write(
    `${total}: ${done}, ${grouped(run.unknown.length)} unknown${failed} (${process.uptime().toFixed(1)} s)\n`,
  );
}

/** Names the files of an earlier run, which stay. Gives whether the playbook no longer writes one of them. */
function reportLeftovers({ files, unknown, leftOut }: PlaybookRun, folder: OutputFolder): boolean {
  const [current, unsure] = [files, unknown].map(
    (list) => new Set(list.map(({ host, dest = "" }) => folder.placeOf(host, dest))),
  );
  const isLeftOut = new Set(leftOut);
  const leftovers = [...folder.files((host) => isLeftOut.has(host))].filter((path) => !current?.has(path)).sort();
  if (leftovers.length > 0)
    process.stderr.write(
      `stale: left from an earlier run, and not written by this one\n${leftovers.map((path) => `  ${path}\n`).join("")}`,
    );
  return leftovers.some((path) => !unsure?.has(path));
}
