import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import { AnsibleExtension } from "../../features/ansible/extension.ts";
import { readText } from "../../features/files/input.ts";
import type { SandboxOptions } from "../../features/sandbox/sandboxed-environment.ts";
import { SandboxedEnvironment } from "../../features/sandbox/sandboxed-environment.ts";
import type { LanguageSetup } from "../../languages/definition.ts";
import { languageNamed } from "../../languages/index.ts";
import type { Extensible, Plugin } from "../../languages/plugins.ts";
import { addPlugins } from "../../languages/plugins.ts";
import { withLocaleFolders } from "../node/django-locale.ts";
import { FileSystemLoader } from "../node/file-system-loader.ts";
import { environmentGlobals } from "./env-globals.ts";
import { readPlugins } from "./plugins.ts";
import { asUsage, refuseUsage } from "./settings/resolve.ts";
import type { Settings } from "./settings/schema.ts";
import { plainOptionsOf } from "./settings/schema.ts";

/** Reads templates as data is read, and so counts each as an input. */
export class SearchPathLoader extends FileSystemLoader {
  readonly #settings: Settings;

  constructor(folders: readonly string[], settings: Settings) {
    super(folders, { followLinks: !settings.sandbox });
    this.#settings = settings;
  }

  protected override read(filename: string): string {
    return readText(filename, this.#settings.encoding);
  }

  override layers(): SearchPathLoader[] {
    return this.searchPath.map((folder) => new SearchPathLoader([folder], this.#settings));
  }
}

/** The environment that the settings describe, with its plugins and `more` of them. `overrides` has the last word. */
export async function createEnvironment(
  settings: Settings,
  overrides: object = {},
  ...more: Plugin[]
): Promise<BaseEnvironment> {
  if (settings.asAnsible) {
    const { jinja } = await (await import("./as-ansible.ts")).createAnsibleEnvironment(settings);
    await addPlugins(jinja, more);
    return jinja;
  }
  const language = languageNamed(settings.language);
  const setup = await language.loadSetup();
  const plain = Object.keys(plainOptionsOf(language)).filter((key) => key in settings);
  const options = {
    ...Object.fromEntries(plain.map((key) => [key, settings[key]])),
    ...setup.optionsFrom?.(settings),
    loader: new SearchPathLoader(settings.searchPath, settings),
    autoReload: false,
    globals: environmentGlobals(settings),
    ...overrides,
  };
  const plugins = [...(await readPlugins(settings)), ...more];
  if (setup.createWithPlugins) return setup.createWithPlugins(options, plugins, withLocaleFolders).catch(refuseUsage);
  const environment = asUsage(() => withFeatures(settings, options, setup));
  await addPlugins(environment as BaseEnvironment & Extensible, plugins);
  return environment;
}

function withFeatures(
  { ansible, sandbox, limits }: Settings,
  given: SandboxOptions,
  setup: LanguageSetup,
): BaseEnvironment {
  const options = ansible ? { ...given, extensions: [...(given.extensions ?? []), AnsibleExtension] } : given;
  return sandbox ? new SandboxedEnvironment({ ...options, limits }) : setup.createEnvironment(options);
}
