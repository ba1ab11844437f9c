import { readFileSync } from "node:fs";
import type { OptionValues } from "commander";
import { UsageError } from "../../core/errors/describe.ts";
import type { Mapping } from "../../core/values/kinds.ts";
import type { MaybePromise } from "../../core/values/maybe-promise.ts";
import type { AnsibleEnvironment } from "../../features/ansible/play/ansible-environment.ts";
import { STDIN } from "../../features/files/input.ts";
import { writeAtomically } from "../../features/files/output.ts";
import { statsOf } from "../../features/files/paths.ts";
import { languageNamed } from "../../languages/index.ts";
import { withAnsibleHint } from "./ansible-hints.ts";
import { createEnvironment } from "./create-environment.ts";
import { dataFilesOf, loadData, refuseSecondStdin } from "./data.ts";
import type { DataOptions } from "./data-options.ts";
import { pluginFiles } from "./plugins.ts";
import { outputFile, print } from "./print.ts";
import { EXIT_ERROR, note } from "./report.ts";
import type { Secrecy } from "./secrets/mask.ts";
import { resolveSettings } from "./settings/resolve.ts";
import type { Settings } from "./settings/schema.ts";
import { CallLoader, findTemplate, readTemplate } from "./templates.ts";
import { watch } from "./watch.ts";

interface RenderFlags extends DataOptions, OptionValues {
  readonly output?: string;
  readonly check?: boolean;
  readonly watch?: boolean;
  readonly inventory?: readonly string[];
  readonly host?: string;
  readonly limit?: string;
}

interface Rendered {
  readonly text: string;
  readonly secrecy?: Secrecy | undefined;
}

/** With `sharesData`, other templates get the same data, and must not see what this one changes in it. */
type Render = (
  main: ReturnType<typeof readTemplate>,
  dest: string | undefined,
  sharesData?: boolean,
) => Promise<Rendered>;

export async function runRender(template: string, named: readonly string[], flags: RenderFlags): Promise<void> {
  const output = outputFile(flags.output);
  const data = dataFilesOf(named, flags);
  refuseSecondStdin([template, ...data, ...(flags.inventory ?? []), ...(flags.vaultPasswordFile ?? [])]);
  if (flags.check && output === undefined) throw new UsageError("--check needs --output, the file to compare with");
  if (!flags.watch) {
    await renderAll(template, data, flags, () => {});
    return;
  }
  if ([template, ...data].includes(STDIN)) throw new UsageError("--watch cannot watch standard input");
  // Settings that are wrong from the start end the command, as there may be no file whose change could mend them.
  await resolveSettings(flags);
  await watch(async (onPath) => {
    const isChanged = await renderAll(template, data, flags, onPath);
    if (output !== undefined && !flags.check)
      process.stderr.write(`${output}: ${isChanged ? "written" : "unchanged"}\n`);
  });
}

/** `onPath` hears of each file before it is read. Gives whether any output differs from what was there. */
async function renderAll(
  template: string,
  dataFiles: readonly string[],
  flags: RenderFlags,
  onPath: (path: string) => void,
): Promise<boolean> {
  const given = await resolveSettings(flags);
  const path = findTemplate(template, given);
  for (const file of [path, ...dataFiles, ...pluginFiles(given), given.configFile ?? path]) onPath(file);
  const isFolder = statsOf(path)?.isDirectory() === true;
  const settings = isFolder ? { ...given, searchPath: [path, ...given.searchPath] } : given;
  const open = (): Promise<Render> =>
    (settings.asAnsible ? ansibleRenderer : renderer)(
      dataFiles,
      { ...flags, encoding: settings.encoding, note },
      settings,
      onPath,
    );
  const output = outputFile(flags.output);
  if (!isFolder) {
    const main = readTemplate(path, settings);
    return deliver(await (await open())(main, flags.output), output, flags);
  }
  if (output === undefined) throw new UsageError(`${path} is a folder; name one for the output with --output`);
  const files = (await import("./render-folder.ts")).treeOf(path, output, settings);
  const render = await open();
  // An error in one template leaves all files as they were.
  const results: [Rendered | Buffer, string][] = [];
  for (const file of files) {
    onPath(file.path);
    results.push([file.bytes ?? (await render(readTemplate(file.path, settings), file.output, true)), file.output]);
  }
  let isChanged = false;
  for (const [result, place] of results)
    isChanged =
      (Buffer.isBuffer(result) ? deliverBytes(result, place, flags) : await deliver(result, place, flags)) || isChanged;
  return isChanged;
}

async function renderer(
  dataFiles: readonly string[],
  flags: RenderFlags,
  settings: Settings,
  onPath: (path: string) => void,
): Promise<Render> {
  const needy = (["inventory", "host", "limit"] as const).find((name) => flags[name] !== undefined);
  if (needy) throw new UsageError(`--${needy} needs --as-ansible`);
  const loaded = await loadData(dataFiles, flags);
  return async ({ folders, template: main }, _, sharesData) => {
    const data = sharesData
      ? ((await import("../../features/ansible/templating/lazy-copy.ts")).copied(loaded) as Mapping)
      : loaded;
    const loader = new CallLoader(folders, [main], settings, onPath);
    const environment = await createEnvironment(settings, { loader });
    const context = languageNamed(settings.language).hasPlainValues
      ? (await import("../../features/data/plain-data.ts")).plainData(data)
      : data;
    try {
      return { text: await loader.renderOutput(environment.getTemplate(main.name), context) };
    } catch (error) {
      throw "ansible" in settings ? withAnsibleHint(error) : error;
    }
  };
}

async function ansibleRenderer(
  dataFiles: readonly string[],
  flags: RenderFlags,
  settings: Settings,
  onPath: (path: string) => void,
): Promise<Render> {
  const ansible = await import("./as-ansible.ts");
  const passwords = ansible.readPasswords(settings);
  const options = ansible.withVault(flags, passwords);
  const variables = await ansible.loadPlayVariables(dataFiles, options);
  const { host, limit, secrets } = options;
  const play = { inventory: flags.inventory, host, limit, passwords, secrets, variables };
  const inventory = ansible.openInventory(settings, play, onPath);
  const chosen = ansible.chooseHost(inventory, play);
  const environment = await ansible.createAnsibleEnvironment(settings, play, onPath, inventory);
  const masker = flags.check && new (await import("./secrets/play.ts")).PlaySecrets(settings, play, inventory);
  return async ({ template: { source, name, filename } }, dest) => {
    const task = { host: chosen, dest };
    const renderIn = (within: AnsibleEnvironment): MaybePromise<string> => {
      const template = within.fromSource({ text: source, name, filename });
      return settings.plugins.length > 0 ? template.renderAsync({}, task) : template.render({}, task);
    };
    const text = await renderIn(environment);
    return { text, secrecy: masker ? masker.secrecyOf(task, source, renderIn) : undefined };
  };
}

function deliverBytes(bytes: Buffer, output: string, { check }: RenderFlags): boolean {
  if (!check) return writeAtomically(output, bytes);
  if (statsOf(output)?.isFile() && readFileSync(output).equals(bytes)) return false;
  print(`${output}: the bytes differ\n`);
  process.exitCode = EXIT_ERROR;
  return true;
}

/** Whether the output differs from what was there. */
async function deliver(
  { text, secrecy }: Rendered,
  output: string | undefined,
  { check }: RenderFlags,
): Promise<boolean> {
  if (output === undefined) {
    print(text);
    return true;
  }
  if (!check) return writeAtomically(output, text);
  const diff = await (await import("./diff.ts")).maskedDiffAgainstFile(output, text, secrecy);
  if (diff === undefined) return false;
  print(diff);
  process.exitCode = EXIT_ERROR;
  return true;
}
