import { join } from "node:path";
import type { OptionValues } from "commander";
import { UsageError } from "../../../core/errors/describe.ts";
import type { Inventory } from "../../../features/ansible/inventory/inventory.ts";
import { TAGS } from "../../../features/ansible/templating/tags.ts";
import { Batch } from "../../../features/batch/batch.ts";
import { OutputFolder, splitPattern } from "../../../features/batch/path-pattern.ts";
import { countedSource, openRecords, type RecordSource } from "../../../features/batch/records.ts";
import { StopGuard } from "../../../features/batch/stop-guard.ts";
import { formatChooser } from "../../../features/data/files.ts";
import { inputName, STDIN } from "../../../features/files/input.ts";
import { statsOf } from "../../../features/files/paths.ts";
import { noteInput } from "../../../features/files/protected-inputs.ts";
import { pack } from "../../../features/workers/packed-values.ts";
import { dataFilesOf, mergeFiles, parseDefinitions, refuseSecondStdin } from "../data.ts";
import type { DataOptions } from "../data-options.ts";
import { note, reportError } from "../report.ts";
import { refuseSetting, resolveSettings } from "../settings/resolve.ts";
import type { Settings } from "../settings/schema.ts";
import { delimitersOf } from "../settings/schema.ts";
import { findTemplate, placeTemplate, readTemplate } from "../templates.ts";
import type { Plan } from "./plan.ts";
import { createRenderer } from "./renderer.ts";
import { Tally } from "./tally.ts";

interface BatchFlags extends DataOptions, OptionValues {
  readonly each?: string;
  readonly inventory?: readonly string[];
  readonly limit?: string;
  readonly out: string;
  readonly check?: boolean;
  readonly shard?: readonly [part: number, parts: number];
  readonly jobs?: number;
  readonly quiet?: boolean;
}

export async function runBatch(template: string, named: readonly string[], flags: BatchFlags): Promise<void> {
  const { each, inventory, check = false, shard = [1, 1], jobs } = flags;
  if (each === undefined && !inventory) throw new UsageError("give the records with --each, or --inventory");
  if (inventory?.includes(STDIN)) throw new UsageError("an inventory cannot be standard input");
  const dataFiles = dataFilesOf(named, flags, each);
  refuseSecondStdin([template, each, ...dataFiles, ...(flags.vaultPasswordFile ?? [])]);
  const settings = await resolveSettings(flags);
  if (inventory && !("ansible" in settings)) refuseSetting("ansible", "--inventory", settings.language);
  const out = splitPattern(flags.out, delimitersOf(settings));
  if (!out) throw new UsageError("--out must differ from record to record, as 'out/{{ hostname }}.cfg' does");

  const ansible = settings.asAnsible ? await import("../as-ansible.ts") : undefined;
  const passwords = ansible?.readPasswords(settings) ?? [];
  const plain = { ...flags, encoding: settings.encoding, note, tags: inventory && TAGS };
  const options = ansible?.withVault(plain, passwords) ?? { ...plain, secrets: undefined };
  const formatOf = formatChooser(each === undefined ? dataFiles : [each, ...dataFiles], options);
  const plan: Plan = {
    ...planTemplate(template, settings),
    settings,
    out: { name: "<out>", filename: "--out", source: out.rest },
    variables: (await ansible?.loadPlayVariables(dataFiles, options, formatOf)) ?? {
      definitions: parseDefinitions(options),
      shared: await mergeFiles(dataFiles, options, formatOf),
    },
    inventory,
    limit: flags.limit,
    passwords,
    secrets: options.secrets,
    recordsName: inputName(each ?? ""),
    check,
  };
  const guard = new StopGuard();
  const renderer = await createRenderer(plan, guard);
  const source =
    each === undefined
      ? hostSource(renderer.inventory as Inventory, flags)
      : await openRecords(each, formatOf, options);

  for (const file of source.files) noteInput(file);
  const folder = new OutputFolder(out);
  // A folder's files are decrypted one by one, so a worker would not know their secrets to mask them.
  const decryptsLate = check && passwords.length > 0 && each !== undefined && statsOf(each)?.isDirectory();
  const tally = new Tally(check, flags.quiet ?? false);
  try {
    const workers = { module: new URL(import.meta.resolve("#batch-worker")), workerData: [pack(plan), guard.state] };
    await new Batch({
      recordsName: plan.recordsName,
      source,
      renderer,
      folder,
      reporter: tally,
      guard,
      shard,
      jobs: decryptsLate ? 1 : jobs,
      workers,
    }).run();
  } catch (error) {
    // The records broke off, and the summary says how far they got.
    if (tally.count === 0) throw error;
    tally.eraseBar();
    reportError(error);
  }
  tally.summarize();
}

function planTemplate(template: string, settings: Settings): Pick<Plan, "folders" | "template" | "namePrefix"> {
  const pattern = splitPattern(template, delimitersOf(settings));
  if (!pattern) return { ...readTemplate(findTemplate(template, settings), settings), namePrefix: undefined };
  const { folders, name } = placeTemplate(join(findTemplate(pattern.folder, settings), "*"), settings);
  const choice = { name: "<template>", filename: "<template>", source: pattern.rest };
  return { folders, template: choice, namePrefix: name.slice(0, -"*".length) };
}

function hostSource(inventory: Inventory, { limit }: BatchFlags): RecordSource {
  const selected = inventory.select(limit);
  return countedSource(
    inventory.sources,
    selected,
    (name, number) => ({ number, name }),
    (number) => selected[number - 1] ?? "",
  );
}
