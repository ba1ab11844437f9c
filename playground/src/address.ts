import { FIRST_EXAMPLE } from "./examples.ts";
import { fromFragment, toFragment } from "./link.ts";
import type { State } from "./state.ts";
import type { Change, Store } from "./store.ts";
import { warn } from "./view/notice.ts";

/** Browsers refuse a page that rewrites its address at every key. */
const DELAY_MS = 400;

/** Keeps the address and the store in step, in both directions. */
export class Address {
  readonly #store: Store;
  /** Packing is asynchronous, and the history must get its entries in order. */
  #queue: Promise<unknown> = Promise.resolve();
  #unsaved: State | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(store: Store) {
    this.#store = store;
    store.subscribe((change) => this.#follow(change));
    addEventListener("hashchange", () => this.load());
  }

  /** A link that cannot be read gives a warning and the first example. */
  load(): void {
    const { hash } = location;
    this.#unsaved = undefined;
    this.#enqueue(async () => {
      let [state, warning] = [FIRST_EXAMPLE, ""];
      try {
        if (hash) state = await fromFragment(hash);
      } catch (error) {
        warning = `This link cannot be opened. ${(error as Error).message}`;
      }
      warn(warning);
      this.#store.load(state);
    });
  }

  /** The link to the present state, if one can hold it. */
  async link(): Promise<string | undefined> {
    this.#unsaved = undefined;
    return (await this.#write(this.#store.state, "replaceState")) ? location.href : undefined;
  }

  #follow(change: Change): void {
    if (change === "edit") {
      this.#unsaved = this.#store.state;
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#save(), DELAY_MS);
    } else if (change === "replace") {
      this.#save();
      void this.#write(this.#store.state, "pushState");
    }
  }

  #save(): void {
    if (this.#unsaved) void this.#write(this.#unsaved, "replaceState");
    this.#unsaved = undefined;
  }

  #write(state: State, method: "pushState" | "replaceState"): Promise<boolean> {
    return this.#enqueue(async () => {
      try {
        history[method](null, "", await toFragment(state));
        warn("");
        return true;
      } catch (error) {
        warn(`Your changes are not kept in the address. ${(error as Error).message}`);
        return false;
      }
    });
  }

  #enqueue<T>(step: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(step);
    this.#queue = result.catch(reportError);
    return result;
  }
}
