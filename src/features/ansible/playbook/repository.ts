import { type Dirent, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, extname, join, resolve, sep } from "node:path";
import { dictGet, dictValues } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { nameWithin, statsOf } from "../../files/paths.ts";
import { AnsibleConfig } from "../config/config.ts";
import { isFolder, YAML_EXTENSIONS } from "../inventory/files.ts";
import { isVaultText, Vault } from "../vault/vault.ts";
import { Documents, fileNamed, listOf } from "./reading/documents.ts";
import { keysOf, type Setter, settersIn, settersOfRoles } from "./survey.ts";

/** A place in a repository that gives a variable a value. */
export interface VariableOrigin {
  readonly name: string;
  readonly path: string;
  readonly text: string;
  readonly start: number;
  /** Such as `group_vars`. */
  readonly by: string;
}

/** What one file adds. */
interface Findings {
  readonly stamp: string;
  readonly origins: readonly VariableOrigin[];
  readonly text: string;
  readonly hasPlays: boolean;
}

const MARKS = ["ansible.cfg", "group_vars", "host_vars"];
const SKIPPED = /^(?:\..*|node_modules|site-packages|templates|files|molecule|tests)$/;
const VARIABLE_FOLDERS = ["group_vars", "host_vars", "defaults", "vars"];
const MAX_FILE_BYTES = 1_000_000;

/** Where a template stands in a playbook repository, if it does. */
export function homeOf(template: string): { root: string; role: string | undefined } | undefined {
  const parts = resolve(template).split(sep);
  const index = parts.lastIndexOf("templates");
  if (index < 1) return undefined;
  const owner = parts.slice(0, index).join(sep) || sep;
  const role = ["tasks", "defaults", "meta"].some((kind) => fileNamed(join(owner, kind), "main")) ? owner : undefined;
  const above = Array.from({ length: role ? 5 : 2 }, (_, steps) => resolve(owner, "../".repeat(steps)));
  const holder = role && above.find((folder) => basename(folder) === "roles");
  const marked = above.filter((folder) => MARKS.some((mark) => statsOf(join(folder, mark))));
  const root =
    marked.find((folder) => statsOf(join(folder, "ansible.cfg"))) ?? marked[0] ?? (holder ? dirname(holder) : role);
  return root === undefined ? undefined : { root, role };
}

/** Knows where the variables of a playbook repository are set. A file is read again only if it has changed. */
export class Repository {
  readonly #root: string;
  #files = new Map<string, Findings>();
  #byName = new Map<string, VariableOrigin[]>();

  constructor(root: string) {
    this.#root = root;
  }

  refresh(): void {
    const files = new Map<string, Findings>();
    for (const path of sourcesIn(this.#root)) {
      const { size = Infinity, mtimeMs } = statsOf(path) ?? {};
      const [known, stamp] = [this.#files.get(path), `${size} ${mtimeMs}`];
      if (size <= MAX_FILE_BYTES) files.set(path, known?.stamp === stamp ? known : { ...this.#read(path), stamp });
    }
    this.#files = files;
    this.#byName = new Map();
    for (const origin of [...files.values()].flatMap(({ origins }) => origins)) {
      const list = this.#byName.get(origin.name) ?? [];
      list.push(origin);
      this.#byName.set(origin.name, list);
    }
  }

  get names(): string[] {
    return [...this.#byName.keys()];
  }

  /** Those of the role first. Another role's count only where there are no others. */
  originsOf(name: string, role: string | undefined): VariableOrigin[] {
    const all = this.#byName.get(name) ?? [];
    const own = all.filter(({ path }) => role !== undefined && nameWithin(role, path) !== undefined);
    const general = all.filter(
      (origin) => !own.includes(origin) && !/(?:^|\/)roles\//.test(nameWithin(this.#root, origin.path) ?? ""),
    );
    return own.length + general.length > 0 ? [...own, ...general] : all;
  }

  /** Whether a play's task names the template, and no variable can hide in an encrypted file. */
  knowsAllOf(template: string): boolean {
    const files = [...this.#files.values()];
    return (
      files.some(({ hasPlays }) => hasPlays) &&
      files.some(({ text }) => text.includes(basename(template))) &&
      !files.some(({ text }) => isVaultText(text))
    );
  }

  #read(path: string): Omit<Findings, "stamp"> {
    const documents = new Documents({ vault: new Vault(), config: new AnsibleConfig(this.#root) });
    const text = readFileSync(path, "utf8")
      .replace(/^\ufeff/, "")
      .replace(/\r\n?/g, "\n");
    const folder = (nameWithin(this.#root, path) ?? "")
      .split("/")
      .slice(0, -1)
      .findLast((name) => VARIABLE_FOLDERS.includes(name));
    if (!folder && !YAML_EXTENSIONS.includes(extname(path)))
      return { text, origins: assignmentsIn(path, text), hasPlays: false };
    const content = documents.readIfPossible(path);
    const origins = settersOf(documents, content, path, folder).map(({ name, owner, key, by }) => {
      const from = documents.offsetOf(owner, key) ?? 0;
      return { name, path, text, by, start: Math.max(from, text.indexOf(name, from)) };
    });
    return {
      text,
      origins,
      hasPlays: listOf(content).some((each) => isMapping(each) && dictGet(each, "hosts") !== undefined),
    };
  }
}

function settersOf(documents: Documents, content: unknown, path: string, folder: string | undefined): Setter[] {
  if (!isMapping(content)) return settersIn(documents, content, path, []);
  if (folder) return keysOf(content, path, folder);
  if (basename(dirname(path)) === "meta") {
    const specs = dictGet(content, "argument_specs");
    const options = (isMapping(specs) ? dictValues(specs) : [])
      .filter(isMapping)
      .map((spec) => dictGet(spec, "options"));
    return [
      ...settersOfRoles(dictGet(content, "dependencies"), path),
      ...options.flatMap((each) => keysOf(each, path, "argument_specs")),
    ];
  }
  const ofGroup = (group: unknown): Setter[] => {
    const part = (key: string): unknown => (isMapping(group) ? dictGet(group, key) : undefined);
    const members = (key: string): unknown[] => [part(key)].filter(isMapping).flatMap(dictValues);
    return [
      ...[part("vars"), ...members("hosts")].flatMap((each) => keysOf(each, path, "inventory")),
      ...members("children").flatMap(ofGroup),
    ];
  };
  const ofInventory = dictValues(content).flatMap(ofGroup);
  return ofInventory.length > 0 ? ofInventory : keysOf(content, path, "a file of variables");
}

/** Those of an inventory in INI form. */
function assignmentsIn(path: string, text: string): VariableOrigin[] {
  const matches =
    /^\[[\w.:-]+\]\s*$/m.test(text) || basename(path) === "hosts"
      ? [...text.matchAll(/^[#;].*|(?<=^|\s)([a-z_]\w*) ?=/gim)]
      : [];
  return matches.flatMap(({ 1: name, index }) => (name ? { name, path, text, start: index, by: "inventory" } : []));
}

function sourcesIn(folder: string): string[] {
  let entries: Dirent[] = [];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    // A folder that cannot be listed holds nothing that Ansible could read.
  }
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return SKIPPED.test(entry.name) ? [] : sourcesIn(path);
    const isWanted = ["", ".ini", ...YAML_EXTENSIONS].includes(extname(path)) && !entry.name.startsWith(".");
    return isWanted && !isFolder(path) ? path : [];
  });
}
