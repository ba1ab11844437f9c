import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { DataError } from "../../../core/errors/data-error.ts";
import { iniSections } from "../../data/ini.ts";
import { readText } from "../../files/input.ts";
import { statsOf } from "../../files/paths.ts";

const NAME = "ansible.cfg";
const WRITABLE_BY_ALL = 0o002;

/** Where a setting can be given: an environment variable, or else one of some `section.key` in the file. */
export type SettingName = readonly [variable: string | undefined, ...keys: string[]];

/** A setting's text, as someone has given it. */
export class Setting {
  readonly text: string;
  readonly #place: string;
  /** What relative paths start from. */
  readonly #folder: string;

  constructor(text: string, place: string, folder: string) {
    this.text = text;
    this.#place = place;
    this.#folder = folder;
  }

  get list(): string[] {
    return this.text.split(",").flatMap((item) => unquoted(item.trim()) || []);
  }

  get isOn(): boolean {
    return /^(?:y|yes|on|t|true|1)$/i.test(this.text);
  }

  get integer(): number {
    return /^-?\d+$/.test(this.text) ? Number(this.text) : this.refuse("must be a whole number");
  }

  /** The paths between colons, as in `PATH`. */
  get folders(): string[] {
    return this.text.split(":").flatMap((part) => (part === "" ? [] : this.path(part)));
  }

  path(written = this.text): string {
    return resolve(this.#folder, expanded(written));
  }

  refuse(cause: string): never {
    throw new DataError(`${this.#place} ${cause}`);
  }
}

export interface ConfigFileOptions {
  readonly note?: ((message: string) => void) | undefined;
  /** Hears of each file that is about to be read. */
  readonly onPath?: ((path: string) => void) | undefined;
}

/** The one `ansible.cfg` that Ansible would read in a folder, under the environment's variables. */
export class ConfigFile {
  readonly path: string | undefined;
  readonly #folder: string;
  readonly #text: string = "";
  readonly #sections: ReadonlyMap<string, ReadonlyMap<string, string>>;

  constructor(folder: string, { note, onPath }: ConfigFileOptions) {
    this.#folder = folder;
    this.path = candidates(folder, note).find((path) => statsOf(path)?.isFile());
    if (this.path !== undefined) {
      onPath?.(this.path);
      // Within a line, only a semicolon starts a comment.
      this.#text = readText(this.path).replace(/[ \t];.*/g, "");
    }
    this.#sections = iniSections(this.#text, this.path, false);
  }

  get([variable, ...keys]: SettingName): Setting | undefined {
    const given = variable && process.env[variable];
    if (given) return new Setting(given, `the environment's ${variable}`, this.#folder);
    for (const [section = "", key = ""] of keys.map((name) => name.split("."))) {
      const text = this.#sections.get(section)?.get(key);
      if (text === undefined) continue;
      const line = this.#text.split("\n").findIndex((written) => new RegExp(`^\\s*${key}\\s*[=:]`, "i").test(written));
      return new Setting(unquoted(text), `${this.path}:${line + 1}: ${key}`, dirname(this.path as string));
    }
    return undefined;
  }
}

function candidates(folder: string, note: ConfigFileOptions["note"]): string[] {
  const { ANSIBLE_CONFIG } = process.env;
  const named = ANSIBLE_CONFIG ? resolve(folder, expanded(ANSIBLE_CONFIG)) : undefined;
  const local = resolve(folder, NAME);
  // Anyone could have put the file there. Windows has no such bit.
  const isPublic = process.platform !== "win32" && ((statsOf(folder)?.mode ?? 0) & WRITABLE_BY_ALL) !== 0;
  if (isPublic && !named && statsOf(local))
    note?.(`${local} is not read, as in Ansible, since anyone may write to its folder; name it in ANSIBLE_CONFIG`);
  return [
    ...(named ? [named, join(named, NAME)] : []),
    ...(isPublic ? [] : [local]),
    join(homedir(), `.${NAME}`),
    join("/etc/ansible", NAME),
  ];
}

function expanded(path: string): string {
  return path
    .replace(/\$(\w+)|\$\{(\w+)\}/g, (whole, bare, braced) => process.env[bare ?? braced] ?? whole)
    .replace(/^~(?=\/|$)/, homedir);
}

function unquoted(text: string): string {
  return /^(["']).*(?<!\\)\1$/s.test(text) ? text.slice(1, -1) : text;
}
