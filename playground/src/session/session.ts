import { exampleMatching, FIRST_EXAMPLE } from "../examples.ts";
import { fromFragment, toFragment } from "../link.ts";
import type { State } from "../state.ts";
import type { Store } from "../store.ts";
import { warn } from "../view/notice.ts";
import { type Draft, newDraft, revised, withDeletions, withoutFile } from "./draft.ts";
import { Drafts } from "./drafts.ts";

/** Browsers refuse a page that rewrites its address at every key. */
const DELAY_MS = 400;

/** What an entry of the browser's history holds. It names a draft, so going back to it finds all later edits. */
interface Entry {
  readonly id: string;
  readonly deletions: number;
  /** The draft itself, if it does not fit into the storage. */
  readonly copy: Draft | undefined;
}

/** Keeps the store in step with the tab's drafts, its history and its address. */
export class Session {
  readonly #store: Store;
  readonly #drafts = new Drafts();
  #draft = newDraft(FIRST_EXAMPLE);
  /** Set while an entry's link is unpacked, when the store still holds the work of another entry. */
  #opening: object | undefined;
  /** Whether the storage or the history has the draft's last change. */
  #isSaved = true;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(store: Store) {
    this.#store = store;
    store.subscribe((change) => {
      if (change === "edit") this.#keep(revised(this.#draft, { state: store.state }));
    });
    addEventListener("popstate", () => this.arrive());
    addEventListener("beforeunload", (event) => {
      if (!this.#isSaved || this.earlierDrafts.some((draft) => !this.#drafts.isStored(draft))) event.preventDefault();
    });
  }

  /** The user's own work in this tab, other than what is shown. */
  get earlierDrafts(): Draft[] {
    return this.#drafts.all().filter(({ id, state }) => id !== this.#draft.id && !exampleMatching(state));
  }

  /** Shows the work of the history's present entry. A link that cannot be read gives a warning and the first example. */
  async arrive(): Promise<void> {
    clearTimeout(this.#timer);
    const entry: Entry | null = history.state;
    const draft = entry && this.#drafts.latest(entry.id, entry.copy);
    if (draft) return this.#show(withDeletions(draft, entry.deletions));

    const opening = {};
    this.#opening = opening;
    let [state, warning] = [FIRST_EXAMPLE, ""];
    try {
      if (location.hash) state = await fromFragment(location.hash);
    } catch (error) {
      warning = `This link cannot be opened. ${(error as Error).message}`;
    }
    if (this.#opening !== opening) return;
    this.#opening = undefined;
    this.#draft = newDraft(state);
    this.#isSaved = true;
    warn(warning);
    this.#store.load(state);
  }

  start(state: State): void {
    this.resume(newDraft(state));
  }

  /** Shows a draft, as a step that the Back button undoes. */
  resume(draft: Draft): void {
    this.#save();
    history.pushState(null, "");
    this.#show(draft);
  }

  deleteFile(name: string): void {
    this.resume(withoutFile(this.#draft, name));
  }

  /** Puts the work into the address, and gives that, if a link can hold the work. */
  async link(): Promise<string | undefined> {
    const draft = this.#draft;
    const address = new URL(location.href);
    let warning = "";
    try {
      address.hash = await toFragment(draft.state);
    } catch (error) {
      // The link that was there would pass for the present work.
      address.hash = "";
      warning = `Your work is kept in this tab, but cannot be shared. ${(error as Error).message}`;
    }
    if (draft === this.#draft && !this.#opening) {
      warn(warning);
      this.#save(address);
    }
    return warning ? undefined : address.href;
  }

  #show(draft: Draft): void {
    this.#opening = undefined;
    this.#keep(draft);
    this.#store.load(draft.state);
  }

  #keep(draft: Draft): void {
    this.#draft = draft;
    this.#save();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.link(), DELAY_MS);
  }

  /** Never waits, since the page may be left at any moment. The history is written only where it has to be. */
  #save(address?: URL): void {
    const draft = this.#draft;
    this.#drafts.keep(draft);
    const isStored = this.#drafts.isStored(draft);
    const entry = { id: draft.id, deletions: draft.deleted.length, copy: isStored ? undefined : draft };
    const isWritten = !this.#opening && writeEntry(entry, address);
    this.#isSaved = isStored || isWritten;
  }
}

/** Whether the entry was taken. Of too large or too many, some browsers throw and others take no notice. */
function writeEntry(entry: Entry, address: URL | undefined): boolean {
  if (!address && isPresent(entry)) return true;
  try {
    history.replaceState(entry, "", address);
  } catch {
    return false;
  }
  return isPresent(entry);
}

function isPresent({ id, deletions, copy }: Entry): boolean {
  const present: Entry | null = history.state;
  return present?.id === id && present.deletions === deletions && present.copy?.changed === copy?.changed;
}
