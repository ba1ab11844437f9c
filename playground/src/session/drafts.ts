import { type StorageItem, storageItem, storedNames } from "../storage.ts";
import type { Draft } from "./draft.ts";

const PREFIX = "draft.v1.";

const itemOf = (name: string): StorageItem<Draft> => storageItem("sessionStorage", name);

/** The tab's drafts. Their storage is written at once and outlasts a reload or a crash, but holds only a few MB. */
export class Drafts {
  readonly #byId = new Map<string, Draft>();
  readonly #unstored = new Set<string>();

  constructor() {
    for (const name of storedNames("sessionStorage")) {
      const draft = name.startsWith(PREFIX) && itemOf(name).read();
      if (draft) this.#byId.set(draft.id, draft);
    }
  }

  /** The last changed first. */
  all(): Draft[] {
    return [...this.#byId.values()].sort((a, b) => b.changed - a.changed);
  }

  /** The later of the draft that is kept here and a copy from elsewhere. */
  latest(id: string, copy: Draft | undefined): Draft | undefined {
    const own = this.#byId.get(id);
    return own && own.changed >= (copy?.changed ?? 0) ? own : copy;
  }

  keep(draft: Draft): void {
    this.#byId.set(draft.id, draft);
    const item = itemOf(PREFIX + draft.id);
    if (item.write(draft)) {
      this.#unstored.delete(draft.id);
    } else {
      this.#unstored.add(draft.id);
      // An older text must not pass for the work.
      item.remove();
    }
  }

  /** A draft that did not fit is known only until the page is left. */
  isStored({ id }: Draft): boolean {
    return !this.#unstored.has(id);
  }
}
