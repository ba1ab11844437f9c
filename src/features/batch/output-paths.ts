import { detached } from "../../core/values/texts.ts";

const FOLDS_CASE = process.platform === "win32" || process.platform === "darwin";

/** Which record has which output path. This is all that a batch keeps of a record. */
export class OutputPaths {
  readonly #owners = new Map<string, number>();

  /** Gives the number of the record that already has the path, or else gives the path to this one. */
  claim(path: string, number: number): number | undefined {
    // A path that was joined from a record's fields would keep the record's whole text alive.
    const key = detached(FOLDS_CASE ? path.normalize().toLowerCase() : path);
    const owner = this.#owners.get(key);
    if (owner === undefined) this.#owners.set(key, number);
    return owner;
  }
}
