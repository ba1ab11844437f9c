import { andThen } from "../../core/engine/and-then.ts";
import type { TemplateSource } from "../../core/engine/loaders/base.ts";
import { isThenable } from "../../core/values/maybe-promise.ts";

/** Names may come from requests. */
const MAX_SOURCES = 10_000;

/** Names the state of the templates that have been read. The name is new in each process, and after each edit. */
export class Edition {
  readonly #sources = new Map<string, TemplateSource>();
  #name = "";

  /** An edit that a loader reports by a promise shows in a later call. */
  current(): string {
    for (const [key, found] of this.#sources) {
      const checking = andThen(found.isUpToDate?.() ?? true, (isUpToDate) => {
        if (isUpToDate || this.#sources.get(key) !== found) return;
        this.#sources.delete(key);
        this.renew();
      });
      // The next render will report it.
      if (isThenable(checking)) checking.then(undefined, () => {});
    }
    this.#name ||= crypto.randomUUID();
    return this.#name;
  }

  note(key: string, found: TemplateSource): void {
    // The environment may see an edit first. Where there is no earlier version, `current` has already seen it.
    const before = this.#sources.get(key);
    if (before && before.source !== found.source) this.renew();
    if (before || this.#sources.size < MAX_SOURCES) this.#sources.set(key, found);
  }

  renew(): void {
    this.#name = "";
  }
}
