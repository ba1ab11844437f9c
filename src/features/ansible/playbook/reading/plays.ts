import { dirname, join, resolve } from "node:path";
import type { Variables } from "../../inventory/overriding.ts";
import { type Documents, type Entry, failIn, isFile, shownPath } from "./documents.ts";
import { shortName } from "./invocation.ts";
import { checkKeywords, IMPORT_KEYWORDS, PLAY_KEYWORDS } from "./keywords.ts";
import { Roles } from "./roles.ts";
import { type Heritage, inherit, NO_HERITAGE, varsOf } from "./steps.ts";

/** A play, whose tasks have not been read yet. */
export interface PlayEntry extends Entry {
  readonly playbookDir: string;
  /** Its own, and over them those of the imports that lead to it. */
  readonly vars: readonly Variables[];
  readonly heritage: Heritage;
}

type Expand = (value: unknown, entry: Entry, vars: readonly Variables[]) => string;

/** The plays of a playbook, and of those that it imports. */
export function readPlays(documents: Documents, path: string, expand: Expand, outer = NO_HERITAGE): PlayEntry[] {
  const playbookDir = dirname(path);
  const entries = documents.entriesIn(path, "play");
  if (entries.length === 0) failIn({ place: `${shownPath(path)}:1` }, "the playbook has no play");
  return entries.flatMap((entry) => {
    const key = [...entry.fields.keys()].find((each) => shortName(each) === "import_playbook");
    if (key === undefined) {
      checkKeywords(entry, PLAY_KEYWORDS, "a play");
      const heritage = inherit({ ...NO_HERITAGE, when: outer.when, tags: outer.tags }, entry, false);
      return { ...entry, playbookDir, vars: [varsOf(entry), ...outer.vars], heritage };
    }
    checkKeywords(entry, [...IMPORT_KEYWORDS, key], "import_playbook");
    const heritage = { ...inherit(outer, entry), files: [...outer.files, path] };
    const name = expand(entry.fields.get(key), entry, heritage.vars).trim();
    const [, collection, short] = /^(\w+\.\w+)\.(\w+)$/.exec(name) ?? [];
    const home = collection && new Roles(documents, playbookDir, String).collectionPath(collection);
    const inCollection = home ? [".yml", ".yaml"].map((ending) => join(home, "playbooks", short + ending)) : [];
    const imported =
      [...inCollection, resolve(playbookDir, name)].find(isFile) ??
      failIn(entry, `the playbook '${name}' does not exist`);
    if (heritage.files.includes(imported)) failIn(entry, `${shownPath(imported)} imports itself`);
    return readPlays(documents, imported, expand, heritage);
  });
}
