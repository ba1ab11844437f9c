import { basename, dirname, join, resolve } from "node:path";
import { dictGet } from "../../../../core/values/dict.ts";
import { isMapping } from "../../../../core/values/kinds.ts";
import { repr } from "../../../../python/text.ts";
import { isFolder } from "../../inventory/files.ts";
import { override, type Variables } from "../../inventory/overriding.ts";
import { type Documents, type Entry, failIn, fileNamed, listOf, shownPath } from "./documents.ts";
import { ROLE_KEYWORDS } from "./keywords.ts";

/** A role as one entry of a play, of a `meta` or of a task uses it. */
export interface PlayRole {
  /** With its collection, if it has one. */
  readonly name: string;
  readonly path: string;
  readonly collection: string | undefined;
  /** Where the short names in its tasks are looked up. */
  readonly collections: readonly string[];
  readonly entry: Entry;
  readonly params: Variables;
  /** Two uses with the same identity run once, unless the role `allowsDuplicates`. */
  readonly identity: string;
  readonly allowsDuplicates: boolean;
  readonly dependencies: readonly PlayRole[];
  readonly ownDefaults: Variables;
  readonly ownVars: Variables;
  /** Over those of its dependencies. */
  readonly defaults: Variables;
  readonly vars: Variables;
  readonly tasksFile: string | undefined;
  readonly handlersFile: string | undefined;
  /** The options that `meta` declares for this entry point. */
  readonly options: unknown;
}

/** What `include_role` and `import_role` add to an entry. */
export interface RoleCall {
  /** By folder, the file to read in the place of `main`. */
  readonly from: ReadonlyMap<string, string>;
  readonly allowsDuplicates: boolean;
  readonly validates: boolean;
}

interface Home {
  readonly path: string;
  readonly name: string;
  readonly collection?: string;
}

/** Finds and reads the roles of one playbook. */
export class Roles {
  readonly #documents: Documents;
  readonly #playbookDir: string;
  /** The value of a name that may be a template. */
  readonly #expand: (name: unknown, entry: Entry) => string;

  constructor(documents: Documents, playbookDir: string, expand: (name: unknown, entry: Entry) => string) {
    this.#documents = documents;
    this.#playbookDir = playbookDir;
    this.#expand = expand;
  }

  /** The entries of a list in which a name alone may stand for one. */
  entries(list: unknown, outer: Entry): Entry[] {
    const mappings = listOf(list).map((item) => (isMapping(item) ? item : { role: item }));
    return this.#documents.entries(mappings, outer, "role");
  }

  /** The folder of a collection such as `community.general`. */
  collectionPath(collection: string): string | undefined {
    return [join(this.#playbookDir, "collections"), ...this.#documents.options.config.collectionsPath]
      .map((home) => join(home, basename(home) === "ansible_collections" ? "" : "ansible_collections"))
      .map((home) => resolve(home, ...collection.split(".")))
      .find(isFolder);
  }

  read(entry: Entry, collections: readonly string[], call?: RoleCall, needers: readonly string[] = []): PlayRole {
    const { fields } = entry;
    const documents = this.#documents;
    const written =
      fields.get("role") ?? fields.get("name") ?? fields.get("src") ?? failIn(entry, "the role has no name");
    const { path, name, collection } = this.#find(this.#expand(written, entry), entry, collections, needers.at(-1));
    if (needers.includes(path)) {
      const circle = [...needers.slice(needers.indexOf(path)), path].map((each) => basename(each));
      failIn(entry, `the roles depend on one another in a circle: ${circle.join(" → ")}`);
    }
    const part = <T>(kind: string, read: (folder: string, name: string) => T | undefined): T | undefined => {
      const chosen = call?.from.get(kind);
      const found = read(join(path, kind), chosen ?? "main");
      return found ?? (chosen === undefined ? undefined : failIn(entry, `the role ${name} has no ${kind}/${chosen}`));
    };
    const variables = (kind: string): Variables => part(kind, documents.roleVariables.bind(documents)) ?? new Map();
    const meta = this.#meta(path, "main");
    const own = [collection ?? [], listOf(meta?.fields.get("collections")).map(String)].flat();
    const dependencies = (meta ? this.entries(meta.fields.get("dependencies"), meta) : []).map((each) =>
      this.read(each, [...own, ...collections], undefined, [...needers, path]),
    );
    const [ownDefaults, ownVars] = [variables("defaults"), variables("vars")];
    const over = (kind: "defaults" | "vars", top: Variables): Variables =>
      override(
        new Map(),
        [...dependencies.flatMap((each) => [...each[kind]]), ...top],
        documents.options.config.mergesDicts,
      );
    const params = new Map([...fields].filter(([key]) => key !== "role" && !ROLE_KEYWORDS.includes(key)));
    const distinctions = [
      params,
      ...["when", "tags", "vars"].map((key) => listOf(fields.get(key))),
      call?.from ?? null,
    ];
    const specs = (this.#meta(path, "argument_specs") ?? meta)?.fields.get("argument_specs");
    const spec = call?.validates !== false && isMapping(specs) && dictGet(specs, call?.from.get("tasks") ?? "main");
    return {
      ...{ name, path, collection, entry, params, dependencies, ownDefaults, ownVars },
      collections: own,
      identity: path + repr(distinctions),
      allowsDuplicates: call?.allowsDuplicates ?? meta?.fields.get("allow_duplicates") === true,
      defaults: over("defaults", ownDefaults),
      vars: over("vars", ownVars),
      tasksFile: part("tasks", fileNamed),
      handlersFile: part("handlers", fileNamed),
      options: isMapping(spec) ? dictGet(spec, "options") : undefined,
    };
  }

  #meta(role: string, name: string): Entry | undefined {
    const file = fileNamed(join(role, "meta"), name);
    if (file === undefined) return undefined;
    return this.#documents.entry(
      this.#documents.read(file) ?? {},
      { file, place: `${shownPath(file)}:1` },
      "role's meta",
    );
  }

  #find(name: string, entry: Entry, collections: readonly string[], needer: string | undefined): Home {
    const [, named, short = name] = /^(\w+\.\w+)\.([\w.]+)$/.exec(name) ?? [];
    for (const collection of named ? [named] : collections) {
      const home = this.collectionPath(collection);
      const path = home && join(home, "roles", ...short.split("."));
      if (path && isFolder(path)) return { path, name: `${collection}.${short}`, collection };
    }
    const { rolesPath } = this.#documents.options.config;
    const homes = [
      join(this.#playbookDir, "roles"),
      ...rolesPath,
      ...(needer ? [dirname(needer)] : []),
      this.#playbookDir,
    ];
    const path = homes.map((home) => resolve(home, name)).find(isFolder);
    if (path !== undefined) return { path, name };
    if (isFolder(name)) return { path: resolve(name), name: basename(name) };
    const places = homes.map((home) => shownPath(home) || ".").join(", ");
    failIn(entry, `the role '${name}' is in no collection, and not in ${places}; install it, as with ansible-galaxy`);
  }
}
