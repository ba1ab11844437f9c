import { existsSync, lstatSync, readdirSync, readlinkSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fail } from "../../../../core/errors/errors.ts";
import { toText } from "../../../../python/text.ts";
import { isFolder } from "../../inventory/files.ts";
import type { Variables } from "../../inventory/overriding.ts";
import { asData } from "../../play/variables.ts";
import { currentCaller } from "../../templating/evaluator.ts";
import { Unknown } from "../../templating/unknown.ts";

/** These differ from one checkout to the next. */
const OF_THE_CHECKOUT = ["uid", "gid", "owner", "group", "mode", "size", "mtime", "ctime"];

/** What a folder holds comes before what its folders hold. Links are not followed. */
function pathsUnder(root: string, folder = ""): string[] {
  const entries = readdirSync(join(root, folder), { withFileTypes: true });
  const pathsOf = (isDirectory: boolean): string[] =>
    entries.flatMap((entry) => (entry.isDirectory() === isDirectory ? join(folder, entry.name) : [])).sort();
  return [...pathsOf(true), ...pathsOf(false), ...pathsOf(true).flatMap((each) => pathsUnder(root, each))];
}

function entryOf(root: string, path: string): Variables {
  const file = `${root.replace(/\/$/, "")}/${path}`;
  const status = lstatSync(file);
  const state = status.isSymbolicLink() ? "link" : status.isDirectory() ? "directory" : "file";
  const entry = asData({
    root,
    path,
    state,
    src: { link: () => readlinkSync(file), file: () => file, directory: () => undefined }[state](),
  });
  for (const name of OF_THE_CHECKOUT) entry.set(name, new Unknown(`the ${name} of ${path} depends on the checkout`));
  return entry;
}

/** `community.general.filetree`. Of a path that several folders have, the first counts. */
export function fileTree(terms: readonly unknown[], options: Record<string, unknown>): unknown[] {
  if (Object.keys(options).length > 0) fail("Jingu does not support options of the look-up filetree");
  const { evaluator, scope } = currentCaller();
  const homeOf = (name: string): string[] =>
    scope.variables.get(name) === undefined ? [] : [toText(scope.dict().get(name))];
  const places = [
    ...homeOf("role_path").flatMap((role) => [join(role, "files"), join(role, "tasks"), role]),
    ...homeOf("playbook_dir").flatMap((home) => [join(home, "files"), home]),
  ];
  const entries = new Map<string, Variables>();
  for (const term of terms.map(toText)) {
    // Only the part before the last `/` is searched for.
    const [parent, name] = term.endsWith("/") ? [term, ""] : [dirname(term), basename(term)];
    const found = places.map((place) => resolve(place, parent)).find((path) => existsSync(path));
    const root = `${found}/${name}`;
    if (found === undefined || !isFolder(root)) fail(`Jingu does not find the folder ${term} of the look-up filetree`);
    if (!evaluator.parts.searchPath.mayRead(root, scope.folder)) fail(`Jingu may not read the folder ${term}`);
    for (const path of pathsUnder(root)) if (!entries.has(path)) entries.set(path, entryOf(root, path));
  }
  return [...entries.values()].map((entry) => scope.expand(entry, "filetree"));
}
