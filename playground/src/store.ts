import type { State } from "./state.ts";

/** `load` puts other work in place of the present one. */
export type Change = "edit" | "load" | "open";

type Listener = (change: Change) => void;

/** Holds the state and the file that is open, and tells the parts of the page of each change. */
export class Store {
  #state: State;
  #openFile: string;
  readonly #listeners: Listener[] = [];

  constructor(state: State) {
    this.#state = state;
    this.#openFile = state.entry;
  }

  get state(): State {
    return this.#state;
  }

  get openFile(): string {
    return this.#openFile;
  }

  subscribe(listener: Listener): void {
    this.#listeners.push(listener);
  }

  edit(changes: Partial<State>): void {
    this.#set({ ...this.#state, ...changes }, this.#openFile, "edit");
  }

  load(state: State): void {
    this.#set(state, state.entry, "load");
  }

  open(name: string): void {
    this.#set(this.#state, name, "open");
  }

  #set(state: State, openFile: string, change: Change): void {
    this.#state = state;
    this.#openFile = state.files.some(({ name }) => name === openFile) ? openFile : state.entry;
    for (const listener of this.#listeners) listener(change);
  }
}
