import { existsSync, realpathSync } from "node:fs";
import { dirname, join, normalize, sep } from "node:path";
import type { Delimiters } from "../../core/engine/delimiters.ts";
import { DataError } from "../../core/errors/data-error.ts";
import { nameWithin } from "../files/paths.ts";

const LAST_SEPARATOR = sep === "/" ? /[^/]*$/ : /[^\\/]*$/;

/** A path that is a template, split after the last folder that is the same for every record. */
export interface PathPattern {
  /** Empty, or with a separator at its end. */
  readonly folder: string;
  readonly rest: string;
}

/** Nothing for a path that holds no tag. */
export function splitPattern(
  path: string,
  { variableStartString, blockStartString }: Delimiters,
): PathPattern | undefined {
  const tags = [path.indexOf(variableStartString), path.indexOf(blockStartString)].filter((offset) => offset >= 0);
  if (tags.length === 0) return undefined;
  const folder = path.slice(0, Math.min(...tags)).replace(LAST_SEPARATOR, "");
  return { folder, rest: path.slice(folder.length) };
}

/** Keeps output paths inside their pattern's fixed folder. */
export class OutputFolder {
  readonly #folder: string;
  readonly #ending: string | undefined;
  #lastChecked = "";

  constructor({ folder, rest }: PathPattern) {
    this.#folder = folder && normalize(folder);
    this.#ending = /\.\w+$/.exec(rest)?.[0];
  }

  /** The path for what the pattern's rest has rendered to. */
  pathOf(rest: string): string {
    const name = /^\w[\w.-]*\w$/.test(rest) ? rest : this.#checkedName(rest);
    return this.#folder + name;
  }

  #checkedName(rest: string): string | undefined {
    const refuse = (why: string): never => this.#refuse(rest, why);
    const leaves = `leaves ${this.#folder || "the working folder"}`;
    if (/\p{Cc}/u.test(rest)) refuse("holds a control character");
    const path = join(this.#folder, rest);
    if (/^([\\/]|[a-z]:[\\/])/i.test(rest) || nameWithin(this.#folder, path) === undefined) refuse(leaves);
    if (["", ".", "..", this.#ending].includes(LAST_SEPARATOR.exec(rest)?.[0].trim())) refuse("has no file name");
    const parent = dirname(path);
    if (parent !== this.#lastChecked && !this.#holdsInFact(parent)) refuse(`${leaves} through a symbolic link`);
    this.#lastChecked = parent;
    return nameWithin(this.#folder, path);
  }

  #refuse(rest: string, why: string): never {
    throw new DataError(`the output path ${JSON.stringify(this.#folder + rest)} ${why}`);
  }

  #holdsInFact(folder: string): boolean {
    if (nameWithin(this.#folder, folder) === "") return true;
    if (!existsSync(folder)) return this.#holdsInFact(dirname(folder));
    return nameWithin(realpathSync(this.#folder || "."), realpathSync(folder)) !== undefined;
  }
}
