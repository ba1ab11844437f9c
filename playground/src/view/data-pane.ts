import { javascriptLanguage } from "@codemirror/lang-javascript";
import { yaml } from "@codemirror/lang-yaml";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { editing, moveTo } from "../editor/setup.ts";
import { DATA_FORMATS, type DataFormat } from "../state.ts";
import type { Store } from "../store.ts";
import { byId } from "./dom.ts";
import { Tabs } from "./tabs.ts";

const SYNTAX: Readonly<Record<DataFormat, Extension>> = {
  yaml: yaml(),
  json: javascriptLanguage.configure({ top: "SingleExpression" }),
};

export class DataPane {
  readonly #store: Store;
  readonly #view = new EditorView({ parent: byId("data-editor") });
  readonly #syntax = new Compartment();
  readonly #tabs: Tabs<DataFormat>;

  constructor(store: Store) {
    this.#store = store;
    this.#tabs = new Tabs(byId("formats"), (format) => store.edit({ format }));
    store.subscribe(() => this.#show());
  }

  moveTo(line: number, column: number): void {
    moveTo(this.#view, line, column);
  }

  #show(): void {
    const { data: doc, format } = this.#store.state;
    this.#tabs.show(
      DATA_FORMATS.map((name) => [name, name.toUpperCase()]),
      format,
    );
    const syntax = this.#syntax.get(this.#view.state);
    if (!syntax || this.#view.state.doc.toString() !== doc) {
      const extensions = [editing("Data", (data) => this.#store.edit({ data })), this.#syntax.of(SYNTAX[format])];
      this.#view.setState(EditorState.create({ doc, extensions }));
    } else if (syntax !== SYNTAX[format]) {
      this.#view.dispatch({ effects: this.#syntax.reconfigure(SYNTAX[format]) });
    }
  }
}
