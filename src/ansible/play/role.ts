import { basename, dirname, join, resolve } from "node:path";
import { UsageError } from "../../errors/describe.ts";
import { statsOf } from "../../files/paths.ts";
import { dictGet } from "../../values/dict.ts";
import { isMapping } from "../../values/kinds.ts";
import { type FileOptions, VariableFolder } from "../inventory/files.ts";
import type { Variables } from "../inventory/model.ts";

export interface Role {
  readonly name: string;
  readonly defaults: Variables | undefined;
  readonly vars: Variables | undefined;
}

/** The roles that this one depends on, as far as they lie beside it, and last the role itself. */
export function readRoles(folder: string, options: FileOptions, seen = new Set<string>()): Role[] {
  if (!statsOf(folder)?.isDirectory()) throw new UsageError(`the role ${folder} is not a folder`);
  const path = resolve(folder);
  if (seen.has(path)) return [];
  seen.add(path);
  const main = (kind: string): Variables | undefined =>
    new VariableFolder(join(folder, kind), options).of("main", true);
  const listed = main("meta")?.get("dependencies");
  const dependencies = (Array.isArray(listed) ? listed : []).flatMap((entry) => {
    const name = String(
      isMapping(entry) ? (dictGet(entry, "role") ?? dictGet(entry, "name") ?? dictGet(entry, "src")) : entry,
    );
    // A role of the same collection is named in full.
    const places = [name, name.replace(/^\w+\.\w+\./, "")].map((each) => resolve(dirname(path), each));
    const found = places.find((place) => statsOf(place)?.isDirectory());
    if (found === undefined)
      options.note?.(`${folder} needs the role ${name}, which is not beside it; its variables are missing`);
    return found === undefined ? [] : readRoles(found, options, seen);
  });
  return [...dependencies, { name: basename(path), defaults: main("defaults"), vars: main("vars") }];
}
