import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { assistance } from "../editor/assistance.ts";
import { editing, moveTo } from "../editor/setup.ts";
import { templateSyntax } from "../editor/template-syntax.ts";
import type { Session } from "../session/session.ts";
import { MAX_FILES, nameProblem, textOf } from "../state.ts";
import type { Store } from "../store.ts";
import type { WorkerClient } from "../worker-client.ts";
import { byId } from "./dom.ts";
import { notify } from "./notice.ts";
import { Tabs } from "./tabs.ts";

export class TemplatesPane {
  readonly #store: Store;
  readonly #session: Session;
  readonly #worker: WorkerClient;
  readonly #view = new EditorView({ parent: byId("template-editor") });
  readonly #tabs: Tabs<string>;
  /** By file name, so that each file keeps its selection and its undo history. */
  readonly #editors = new Map<string, EditorState>();
  #shown: string | undefined;

  constructor(store: Store, session: Session, worker: WorkerClient) {
    this.#store = store;
    this.#session = session;
    this.#worker = worker;
    this.#tabs = new Tabs(byId("files"), (name) => store.open(name));
    byId("add-file").onclick = () => this.#askForName(undefined);
    byId("rename-file").onclick = () => this.#askForName(store.openFile);
    byId("delete-file").onclick = () => this.#delete(store.openFile);
    byId("cancel-name").onclick = () => byId<HTMLDialogElement>("name-dialog").close();
    store.subscribe(() => this.#show());
  }

  moveTo(name: string, line: number, column: number): void {
    this.#store.open(name);
    moveTo(this.#view, line, column);
  }

  #show(): void {
    const { state, openFile: name } = this.#store;
    this.#tabs.show(
      state.files.map((file) => [file.name, file.name]),
      name,
    );
    byId<HTMLButtonElement>("add-file").disabled = state.files.length >= MAX_FILES;
    byId<HTMLButtonElement>("delete-file").disabled = state.files.length === 1;
    const text = textOf(state, name);
    if (this.#shown === name && this.#view.state.doc.toString() === text) {
      // Another language or option has other diagnostics. An empty update lets the linter see that.
      queueMicrotask(() => this.#view.dispatch({}));
      return;
    }
    if (this.#shown !== undefined) this.#editors.set(this.#shown, this.#view.state);
    const kept = this.#editors.get(name);
    this.#shown = name;
    revealSelectedTab(byId("files"));
    this.#view.setState(kept?.doc.toString() === text ? kept : this.#editorOf(name, text));
  }

  #editorOf(name: string, doc: string): EditorState {
    const store = this.#store;
    const save = (text: string): void =>
      store.edit({ files: store.state.files.map((file) => (file.name === name ? { name, text } : file)) });
    const extensions = [editing("Template", save), templateSyntax, assistance(this.#worker, store, name)];
    return EditorState.create({ doc, extensions });
  }

  /** For a new file if there is no `old` name. */
  #askForName(old: string | undefined): void {
    const [dialog, input] = [byId<HTMLDialogElement>("name-dialog"), byId<HTMLInputElement>("file-name")];
    const others = this.#store.state.files.map(({ name }) => name).filter((name) => name !== old);
    const validate = (): void => input.setCustomValidity(nameProblem(input.value.trim(), others) ?? "");
    byId("name-title").textContent = old === undefined ? "New file" : "Rename file";
    input.value = old ?? "";
    input.oninput = validate;
    validate();
    dialog.onsubmit = (event) => {
      event.preventDefault();
      dialog.close();
      this.#name(input.value.trim(), old);
      this.#view.focus();
    };
    dialog.showModal();
    input.select();
  }

  #name(name: string, old: string | undefined): void {
    const { files, entry } = this.#store.state;
    const renamed = files.map((file) => (file.name === old ? { ...file, name } : file));
    this.#store.edit({
      files: old === undefined ? [...files, { name, text: "" }] : renamed,
      entry: entry === old ? name : entry,
    });
    this.#store.open(name);
  }

  #delete(name: string): void {
    this.#session.deleteFile(name);
    this.#view.focus();
    notify(`Deleted ${name}. The browser’s Back button restores it.`);
  }
}

/** `scrollIntoView` would also move the place from which the Tab key starts. */
function revealSelectedTab(list: HTMLElement): void {
  const tab = list.querySelector('[aria-selected="true"]')?.getBoundingClientRect();
  const { left, right } = list.getBoundingClientRect();
  if (tab) list.scrollLeft += Math.min(tab.left - left, Math.max(0, tab.right - right));
}
