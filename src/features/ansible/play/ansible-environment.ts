import { dirname, join } from "node:path";
import type { BaseLoader, TemplateSource } from "../../../core/engine/loaders/base.ts";
import type { FunctionOptions } from "../../../core/engine/options.ts";
import { TemplateError, TemplateNotFound } from "../../../core/errors/errors.ts";
import { checkOptionNames } from "../../../core/errors/option-names.ts";
import { isError } from "../../../core/errors/realms.ts";
import type { Source } from "../../../core/errors/source.ts";
import type { Mapping } from "../../../core/values/kinds.ts";
import type { MaybePromise } from "../../../core/values/maybe-promise.ts";
import { watchPromises } from "../../../core/values/promise-watch.ts";
import { Environment } from "../../../languages/jinja/environment.ts";
import type { EnvironmentOptions, ExtensionChoice } from "../../../languages/jinja/options.ts";
import type { Policies } from "../../../languages/jinja/policies.ts";
import { DEFAULT_SYNTAX, resolveSyntax, type SyntaxOptions } from "../../../languages/jinja/syntax/options.ts";
import type { Definition } from "../../data/definitions.ts";
import { decodeInput, MAX_FILE_BYTES, readBlocks, readText } from "../../files/input.ts";
import { nameWithin, statsOf } from "../../files/paths.ts";
import type { LimitOptions } from "../../sandbox/limits.ts";
import { SandboxedEnvironment } from "../../sandbox/sandboxed-environment.ts";
import { textOfBytes } from "../algorithms/binary-text.ts";
import { AnsibleConfig } from "../config/config.ts";
import { Inventory } from "../inventory/inventory.ts";
import { type LookupFunction, Lookups } from "../lookups/lookups.ts";
import { DIALECT_OPTIONS, type Dialect, dialectOf } from "../templating/dialect.ts";
import { Evaluator } from "../templating/evaluator.ts";
import { isVaultText, Vault } from "../vault/vault.ts";
import { GLOBALS } from "./globals.ts";
import { addLibrary } from "./library.ts";
import { PlayLoader } from "./loader.ts";
import { SearchPath } from "./search-path.ts";
import { taskVariableFinder } from "./task-variables.ts";
import { PlayVariables, templateVariables } from "./variables.ts";

export type { LookupFunction };

/** The options of `AnsibleEnvironment`. */
export interface AnsibleOptions extends Partial<SyntaxOptions> {
  /** A role's folder, which brings its defaults, vars, templates and files. */
  readonly role?: string | undefined;
  /** By default, the one that `ansible.cfg` names. */
  readonly inventory?: Inventory | undefined;
  /** The pattern of the play's hosts, for `ansible_play_hosts`. All by default. */
  readonly limit?: string | undefined;
  /** The folder that stands for the playbook's, and holds `ansible.cfg`. The working folder by default. */
  readonly playbookDir?: string | undefined;
  /** More folders for templates and files, after the role's. */
  readonly searchPath?: readonly string[] | undefined;
  /** Variables that rank just above the role's defaults. */
  readonly defaults?: Readonly<Record<string, unknown>> | ReadonlyMap<unknown, unknown> | undefined;
  /** Opens `!vault` values and encrypted files. The inventory's by default. */
  readonly vaultPassword?: string | readonly string[] | undefined;
  /** Runs templates in the sandbox, where they read no file outside the role and the search path. */
  readonly sandbox?: boolean | undefined;
  readonly limits?: LimitOptions | undefined;
  /** Besides those that `ansible.cfg` names. None by default, as in Ansible. */
  readonly extensions?: readonly ExtensionChoice[] | undefined;
  /** Of files that are not UTF-8. */
  readonly encoding?: string | undefined;
  /** This machine's by default, as in Ansible. */
  readonly timeZone?: string | undefined;
  readonly policies?: Partial<Policies> | undefined;
  /**
   * In the place of the one that `vaultPassword` would make.
   * @internal
   */
  readonly vault?: Vault | undefined;
  /** @internal */
  readonly definitions?: readonly Definition[] | undefined;
  /** @internal */
  readonly note?: ((message: string) => void) | undefined;
  /**
   * Hears of each file that is about to be read.
   * @internal
   */
  readonly onPath?: ((path: string) => void) | undefined;
}

/** The options of one render of an `AnsibleTemplate`. */
export interface AnsibleRenderOptions {
  /** The inventory host to render for. `localhost` by default. */
  readonly host?: string | undefined;
  /** What the template sees as `template_destpath`. */
  readonly dest?: string | undefined;
  /** @internal */
  readonly record?: Mapping | undefined;
}

/** Gives the text that Ansible's `template` module would write. `variables` rank highest, and may hold templates too. */
export interface AnsibleTemplate {
  render(variables?: object, options?: AnsibleRenderOptions): string;
  /** Lets the template itself, though not its variables, call functions that return promises. */
  renderAsync(variables?: object, options?: AnsibleRenderOptions): Promise<string>;
}

const OWN_OPTIONS = "role inventory limit playbookDir searchPath defaults vaultPassword sandbox limits extensions";
const OPTIONS = `${OWN_OPTIONS} encoding timeZone policies vault definitions note onPath`;

/**
 * Renders templates as ansible-core 2.20 does. It stands for one run of a play, and reads each file of variables once.
 *
 * @example
 * const env = new AnsibleEnvironment({ role: "roles/app", inventory: new Inventory("hosts") });
 * env.getTemplate("app.conf.j2").render({}, { host: "web1" });
 */
export class AnsibleEnvironment {
  /**
   * Holds the filters, tests and globals. Tools and plugins work with it.
   * @internal
   */
  readonly jinja: Dialect;
  readonly #options: AnsibleOptions;
  readonly #evaluator: Evaluator;
  readonly #variables: PlayVariables;
  readonly #lookups = new Lookups();

  constructor(options: AnsibleOptions = {}) {
    checkOptionNames(options, {
      owner: "AnsibleEnvironment",
      known: [...OPTIONS.split(" "), ...Object.keys(DEFAULT_SYNTAX)],
    });
    const { role, limit, playbookDir = ".", sandbox, limits, encoding, definitions = [], onPath } = options;
    if (limits && !sandbox) throw new TypeError("limits need { sandbox: true }");
    this.#options = options;
    const config = new AnsibleConfig(playbookDir, { onPath });
    const { vaultPassword, inventory = new Inventory(config.inventory, { playbookDir, vaultPassword, encoding }) } =
      options;
    const vault = options.vault ?? (vaultPassword === undefined ? inventory.vault : new Vault(vaultPassword));
    const syntax = resolveSyntax({ ...options, trimBlocks: options.trimBlocks ?? true });
    // The playbook's folder holds the inventory and often the vault's password.
    const roots = [
      ...(role ? [role, join(role, "tasks")] : []),
      ...(options.searchPath ?? []),
      ...(sandbox ? [] : [playbookDir]),
    ];
    const searchPath = new SearchPath(roots);
    const loaderOf = (folders: readonly string[]): BaseLoader =>
      new PlayLoader(folders, (path) => this.#read(path), !sandbox);

    this.jinja = new (dialectOf(sandbox ? SandboxedEnvironment : Environment))({
      ...DIALECT_OPTIONS,
      ...syntax,
      ...(sandbox && { limits }),
      extensions: [...new Set([...(options.extensions ?? []), ...config.extensions])],
      policies: options.policies,
      timeZone: options.timeZone ?? machineZone(),
      autoReload: false,
      globals: { ...GLOBALS, ...this.#lookups.functions() },
    } as EnvironmentOptions).extend({ addLookup: this.addLookup.bind(this) });
    addLibrary(this.jinja);
    const read = (path: string): string => this.#read(path);
    const readData = this.#readData.bind(this);
    this.#evaluator = new Evaluator({
      environment: this.jinja,
      syntax,
      searchPath,
      inventory,
      vault,
      loaderOf,
      read,
      readData,
    });
    const defaults = (options.defaults ?? {}) as Mapping;
    const play = {
      role,
      playbookDir,
      limit,
      defaults,
      definitions,
      vault,
      config,
      encoding,
      onPath,
      note: options.note,
      setByTasks: taskVariableFinder({ vault, config, encoding, onPath }),
    };
    this.#variables = new PlayVariables(inventory, play, this.#evaluator, roots);
  }

  /** The template that a task would find under this name, or at this path. */
  getTemplate(name: string): AnsibleTemplate {
    const { searchPath } = this.#evaluator.parts;
    const filename = searchPath.find(name, "templates");
    if (filename !== undefined) return this.fromSource({ text: this.#read(filename), name, filename });
    const tried = searchPath
      .folders("templates")
      .map((folder) => ({ loader: "AnsibleEnvironment", place: join(folder, name) }));
    throw new TemplateNotFound(name, tried);
  }

  /**
   * The template of this name, which cannot lead out of the folders.
   * @internal
   */
  getTemplateIn(folders: readonly string[], name: string): AnsibleTemplate {
    const { source: text, filename } = this.#evaluator.parts
      .loaderOf(folders)
      .getSource(this.jinja, name) as TemplateSource;
    return this.fromSource({ text, name, filename });
  }

  /** Compiles a template from its text. */
  fromString(source: string): AnsibleTemplate {
    if (typeof source !== "string") throw new TypeError(`a template's source must be a string, not ${typeof source}`);
    return this.fromSource({ text: source });
  }

  /** @internal */
  fromSource({ text: written, name, filename }: Source): AnsibleTemplate {
    const { role } = this.#options;
    const path = filename !== undefined && statsOf(filename)?.isFile() ? filename : undefined;
    const text = this.#evaluator.vault.openFile(
      path ? withByteOrderMark(written, path) : written,
      filename ?? "the template",
    );
    const shownName = (role && path && nameWithin(join(role, "templates"), path)) || (name ?? "<template>");
    const template = this.#guarded(() => this.#evaluator.compileFile({ text, name, filename }));
    const render = (
      extra: object | undefined,
      options: AnsibleRenderOptions,
      canWait: boolean,
    ): MaybePromise<string> => {
      checkOptionNames(options, { owner: "a render", known: ["host", "dest", "record"] });
      const { host, dest, record } = options;
      const task = {
        record,
        extra: extra as Mapping,
        template: templateVariables(shownName, path, dest),
        name: shownName,
      };
      const scope = this.#variables.scopeOf(host, task);
      scope.folder = path && dirname(path);
      return template ? this.#evaluator.render(template, scope, canWait) : text;
    };
    return {
      render: (variables, options = {}) => this.#guarded(() => render(variables, options, false) as string),
      renderAsync: async (variables, options = {}) => {
        watchPromises(variables, this.#options.defaults, this.jinja.runtime.globals);
        try {
          return await render(variables, options, true);
        } catch (error) {
          throw this.redacted(error);
        }
      },
    };
  }

  /**
   * A task's variables as they are stored, with their templates and encrypted values.
   * @internal
   */
  storedVariables({ host, record }: AnsibleRenderOptions): Mapping {
    return this.#variables.scopeOf(host, { record, template: {} }).variables;
  }

  /** As `Environment`'s. An undefined value passes it by, as it does Ansible's own filters. */
  addFilter<Value = string>(
    name: string,
    filter: (value: Value, ...args: never[]) => unknown,
    options?: FunctionOptions,
  ): this {
    this.jinja.addFilter(name, filter, options);
    return this;
  }

  /** Adds a test for `is`, or replaces one. */
  addTest<Value = string>(
    name: string,
    test: (value: Value, ...args: never[]) => unknown,
    options?: FunctionOptions,
  ): this {
    this.jinja.addTest(name, test, options);
    return this;
  }

  /** Adds a variable or function that every template sees. */
  addGlobal(name: string, value: unknown, options?: FunctionOptions): this {
    this.jinja.addGlobal(name, value, options);
    return this;
  }

  /**
   * Adds or replaces a look-up.
   *
   * @example
   * env.addLookup("upper", (terms) => terms.map((term) => String(term).toUpperCase()));
   */
  addLookup(name: string, lookup: LookupFunction): this {
    this.#lookups.add(name, lookup);
    return this;
  }

  /**
   * Runs templates as this environment does, for a task that looks for files in other folders.
   * @internal
   */
  evaluatorIn(roots: readonly string[]): Evaluator {
    return new Evaluator({ ...this.#evaluator.parts, searchPath: new SearchPath(roots) });
  }

  #read(path: string): string {
    this.#options.onPath?.(path);
    return this.#evaluator.vault.openFile(withByteOrderMark(readText(path, this.#options.encoding), path), path);
  }

  #readData(path: string): string {
    this.#options.onPath?.(path);
    const bytes = Buffer.concat([...readBlocks(path, MAX_FILE_BYTES)]);
    const { encoding } = this.#options;
    const text =
      encoding === undefined ? textOfBytes(bytes) : withByteOrderMark(decodeInput(bytes, path, encoding), path);
    return this.#evaluator.vault.openFile(text, path);
  }

  #guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw this.redacted(error);
    }
  }

  /**
   * An error that would show a secret gives way to one that has only its place and the rest of its reason.
   * @internal
   */
  redacted(error: unknown): unknown {
    if (!isError(error)) return error;
    const { vault } = this.#evaluator;
    const { reason = error.message, templateDebug, filename, templateName, lineno, column } = error as TemplateError;
    const excerpt = templateDebug ? templateDebug.before + templateDebug.during + templateDebug.after : "";
    const isInSecretFile = filename !== undefined && vault.hasOpenedFile(filename);
    const redacted = vault.redact(reason, isInSecretFile ? "" : excerpt);
    if (redacted === reason && !isInSecretFile) return error;
    const place = lineno === undefined ? "" : `${filename ?? templateName ?? "<template>"}:${lineno}:${column}: `;
    return new TemplateError(place + redacted);
  }
}

/** Ansible keeps UTF-8's mark, which a PowerShell script needs, and decoding has dropped it. */
function withByteOrderMark(text: string, path: string): string {
  const [start] = statsOf(path)?.isFile() ? readBlocks(path) : [];
  const isLost = start?.toString("utf8", 0, 3) === "\ufeff" && !text.startsWith("\ufeff") && !isVaultText(text);
  return isLost ? `\ufeff${text}` : text;
}

/** Setting up `Intl` takes long, and most servers keep UTC all year. */
function machineZone(): string | undefined {
  const isUtc = [0, 6].every((month) => new Date(new Date().getFullYear(), month).getTimezoneOffset() === 0);
  return isUtc ? undefined : Intl.DateTimeFormat().resolvedOptions().timeZone;
}
