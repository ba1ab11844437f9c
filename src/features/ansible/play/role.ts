import { basename, dirname, join, resolve } from "node:path";
import { DataError } from "../../../core/errors/data-error.ts";
import { UsageError } from "../../../core/errors/describe.ts";
import { dictEntries, dictGet } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { repr } from "../../../python/text.ts";
import { statsOf } from "../../files/paths.ts";
import { type FileOptions, VariableFolder } from "../inventory/files.ts";
import type { Variables } from "../inventory/overriding.ts";
import { override } from "../inventory/overriding.ts";

/** A role, whose variables include those of the roles that it depends on. */
export interface Role {
  readonly name: string;
  readonly path: string;
  readonly defaults: Variables;
  readonly vars: Variables;
  /** Each once, after those that it depends on in turn. */
  readonly dependencies: readonly Role[];
}

export interface RoleOptions extends FileOptions {
  readonly playbookDir: string;
}

const NAME_KEYS = ["role", "name", "src"];

export function readRole(folder: string, options: RoleOptions): Role {
  if (!statsOf(folder)?.isDirectory()) throw new UsageError(`the role ${folder} is not a folder`);
  const { config, playbookDir, note } = options;
  /** By path and parameters: with other parameters, it counts as another role. */
  const known = new Map<string, Role>();

  function dependency(entry: unknown, needer: string, chain: readonly string[]): Role[] {
    const fields = isMapping(entry) ? entry : { role: entry };
    const name = String(NAME_KEYS.map((key) => dictGet(fields, key)).find(Boolean));
    const homes = [join(playbookDir, "roles"), ...config.rolesPath, dirname(needer), playbookDir];
    // A role of the same collection is named in full.
    const places = [
      ...homes.map((home) => resolve(home, name)),
      resolve(needer, "..", name.replace(/^\w+\.\w+\./, "")),
    ];
    const path = places.find((place) => statsOf(place)?.isDirectory());
    if (path === undefined) {
      note?.(
        `${needer} needs the role ${name}, which is neither beside it nor in roles_path; its variables are missing`,
      );
      return [];
    }
    if (chain.includes(path)) {
      const circle = [...chain.slice(chain.indexOf(path)), path].map((each) => basename(each));
      throw new DataError(
        `${join(needer, "meta")}: the roles depend on one another in a circle: ${circle.join(" → ")}`,
      );
    }
    const key = path + repr(dictEntries(fields).filter(([field]) => !NAME_KEYS.includes(field as string)));
    if (!known.has(key)) known.set(key, read(path, chain));
    return [known.get(key) as Role];
  }

  function read(role: string, chain: readonly string[]): Role {
    const main = (kind: string): Variables =>
      new VariableFolder(join(role, kind), options).of("main", true) ?? new Map();
    const listed = main("meta").get("dependencies");
    const direct = (Array.isArray(listed) ? listed : []).flatMap((entry) =>
      dependency(entry, role, [...chain, resolve(role)]),
    );
    const dependencies = [...new Set(direct.flatMap((each) => [...each.dependencies, each]))];
    const over = (others: readonly Role[], kind: "defaults" | "vars"): Variables =>
      override(new Map(), [...others.flatMap((other) => [...other[kind]]), ...main(kind)], config.mergesDicts);
    // A role that is named again brings its defaults again, but its vars only as a part of another role's.
    return {
      name: basename(resolve(role)),
      path: role,
      defaults: over(direct, "defaults"),
      vars: over(dependencies, "vars"),
      dependencies,
    };
  }

  return read(folder, []);
}
