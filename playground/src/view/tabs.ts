import { create } from "./dom.ts";

/** A row of tabs. It is one stop for the Tab key, and the arrow keys move along it. */
export class Tabs<Key extends string> {
  readonly #list: HTMLElement;
  readonly #onSelect: (key: Key) => void;
  #buttons = new Map<Key, HTMLButtonElement>();

  constructor(list: HTMLElement, onSelect: (key: Key) => void) {
    this.#list = list;
    this.#onSelect = onSelect;
    list.addEventListener("keydown", (event) => this.#move(event));
  }

  show(labels: readonly (readonly [Key, string])[], selected: Key): void {
    const keys = [...this.#buttons.keys()];
    if (keys.length !== labels.length || labels.some(([key], index) => key !== keys[index])) {
      this.#buttons = new Map(labels.map(([key, label]) => [key, this.#button(key, label)]));
      this.#list.replaceChildren(...this.#buttons.values());
    }
    for (const [key, button] of this.#buttons) {
      button.ariaSelected = String(key === selected);
      button.tabIndex = key === selected ? 0 : -1;
    }
  }

  #button(key: Key, label: string): HTMLButtonElement {
    return create("button", { type: "button", role: "tab", value: key, onclick: () => this.#onSelect(key) }, label);
  }

  #move(event: KeyboardEvent): void {
    const buttons = [...this.#buttons.values()];
    const at = buttons.indexOf(event.target as HTMLButtonElement);
    const index = { ArrowLeft: at - 1, ArrowRight: (at + 1) % buttons.length, Home: 0, End: -1 }[event.key];
    if (index === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    buttons.at(index)?.focus();
    buttons.at(index)?.click();
  }
}
