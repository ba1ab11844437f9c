import { AnsibleExtension } from "../ansible/extension.ts";
import type { BaseEnvironment } from "../engine/environment.ts";
import type { TemplateSource } from "../engine/loaders/base.ts";
import type { BaseOptions } from "../engine/options.ts";
import { TemplateNotFound } from "../errors/errors.ts";
import { noteInput } from "../files/protected-inputs.ts";
import { DebugUndefined } from "../languages/jinja/debug-undefined.ts";
import { Environment } from "../languages/jinja/environment.ts";
import type { EnvironmentOptions } from "../languages/jinja/options.ts";
import { resolveSyntax } from "../languages/jinja/syntax/options.ts";
import { FileSystemLoader } from "../node/file-system-loader.ts";
import { SandboxedEnvironment } from "../sandbox/environment.ts";
import { ChainableUndefined, StrictChainableUndefined, StrictUndefined, Undefined } from "../values/undefined.ts";
import { applyPlugins } from "./plugins.ts";
import type { Settings } from "./setting-list.ts";

const UNDEFINED_KINDS = {
  strict: StrictUndefined,
  default: Undefined,
  chainable: ChainableUndefined,
  "strict-chainable": StrictChainableUndefined,
  debug: DebugUndefined,
};

/** Reads UTF-8 where it can, as data is read, and falls back on the `encoding` setting. */
export class SearchPathLoader extends FileSystemLoader {
  readonly #legacy: FileSystemLoader;

  constructor(folders: readonly string[], { sandbox, encoding }: Settings) {
    super(folders, { followLinks: !sandbox });
    this.#legacy = new FileSystemLoader(folders, { followLinks: !sandbox, encoding });
  }

  override getSource(environment: BaseEnvironment, name: string): TemplateSource {
    const found = this.#decoded(environment, name);
    noteInput(found.filename as string);
    return found;
  }

  #decoded(environment: BaseEnvironment, name: string): TemplateSource {
    try {
      return super.getSource(environment, name);
    } catch (error) {
      if (error instanceof TemplateNotFound) throw error;
      return this.#legacy.getSource(environment, name);
    }
  }
}

/** The environment that the settings describe, with its plugins loaded. `overrides` has the last word. */
export async function createEnvironment(settings: Settings, overrides: BaseOptions = {}): Promise<BaseEnvironment> {
  if (settings.language === "jinja") return createJinjaEnvironment(settings, overrides);
  const { searchPath, autoescape } = settings;
  const options = { loader: new SearchPathLoader(searchPath, settings), autoReload: false, autoescape, ...overrides };
  return settings.language === "django"
    ? (await import("./languages/django.ts")).createDjangoEnvironment(settings, options)
    : (await import("./languages/nunjucks.ts")).createNunjucksEnvironment(settings, options);
}

export async function createJinjaEnvironment(
  settings: Settings,
  overrides: EnvironmentOptions = {},
): Promise<Environment> {
  if (settings.asAnsible) return (await (await import("./as-ansible.ts")).createAnsibleEnvironment(settings)).jinja;
  const { autoescape, timeZone, policies, limits } = settings;
  const ansible = settings.ansible ? [AnsibleExtension] : [];
  const options: EnvironmentOptions = {
    ...resolveSyntax(settings),
    loader: new SearchPathLoader(settings.searchPath, settings),
    undefined: UNDEFINED_KINDS[settings.undefined],
    extensions: [...settings.extensions, ...ansible] as EnvironmentOptions["extensions"],
    autoReload: false,
    autoescape,
    timeZone,
    policies,
    ...overrides,
  };
  const environment = settings.sandbox ? new SandboxedEnvironment({ ...options, limits }) : new Environment(options);
  await applyPlugins(environment, settings);
  return environment;
}
