import { javascriptLanguage } from "@codemirror/lang-javascript";
import { Compartment, EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { hasCrashed, noteRender } from "../crash-guard.ts";
import { viewing } from "../editor/setup.ts";
import { visibleWhitespace } from "../editor/whitespace.ts";
import type { Store } from "../store.ts";
import type { Failure, Outcome, Place, Success } from "../worker/outcome.ts";
import { WorkerClient } from "../worker-client.ts";
import { byId } from "./dom.ts";
import { copy } from "./notice.ts";
import { previewOf } from "./preview.ts";
import { Tabs } from "./tabs.ts";

const MODES = [
  ["text", "Output"],
  ["preview", "Preview"],
  ["code", "JavaScript"],
] as const;
type Mode = (typeof MODES)[number][0];

/** More than this would make the page slow. */
const MAX_SHOWN = 1_000_000;

const HELD_BACK: Failure = {
  title: "Not rendered",
  message: "The last render of this work never ended, and may have crashed the page. An edit renders it again.",
};

export class OutputPane {
  readonly #store: Store;
  readonly #goTo: (place: Place) => void;
  /** Its own, so that a template which runs away does not hold up the editor's help. */
  readonly #worker = new WorkerClient();
  readonly #tabs = new Tabs<Mode>(byId("modes"), (mode) => this.#switchTo(mode));
  readonly #whitespace = byId<HTMLInputElement>("whitespace");
  readonly #display = new Compartment();
  readonly #view = new EditorView({
    parent: byId("output-editor"),
    // A carriage return in the output is to be seen, not taken for a line break.
    extensions: [
      viewing("Output"),
      EditorState.readOnly.of(true),
      EditorState.lineSeparator.of("\n"),
      EditorView.clipboardOutputFilter.of((text, { selection, doc }) =>
        selection.main.to === doc.length ? text + this.#text.slice(MAX_SHOWN) : text,
      ),
      this.#display.of([]),
    ],
  });
  /** The whole result, of which the view may hold only the start. */
  #text = "";
  /** A worker that crashes takes the preview's frame with it. */
  #isPreviewStale = false;
  #mode: Mode = "text";
  /** Counts the requests, so that only the answer to the last is shown. */
  #requests = 0;

  constructor(store: Store, goTo: (place: Place) => void) {
    this.#store = store;
    this.#goTo = goTo;
    this.#tabs.show(MODES, this.#mode);
    this.#whitespace.onchange = () => this.#configure();
    byId("copy").onclick = () => copy(this.#text, "the text");
    byId("render-anyway").onclick = () => this.#refresh();
    store.subscribe((change) => {
      if (change === "load") this.#showText("");
      if (change === "load" && hasCrashed(store.state)) this.#holdBack();
      else if (change !== "open" || this.#mode === "code") void this.#refresh();
    });
  }

  #switchTo(mode: Mode): void {
    const hasSameText = (mode === "code") === (this.#mode === "code");
    this.#mode = mode;
    this.#showText(hasSameText ? this.#text : "");
    this.#tabs.show(MODES, mode);
    byId("output").dataset.mode = mode;
    this.#configure();
    if (!hasSameText) void this.#refresh();
  }

  #configure(): void {
    const marks = this.#whitespace.checked ? visibleWhitespace : [];
    this.#view.dispatch({ effects: this.#display.reconfigure(this.#mode === "code" ? javascriptLanguage : marks) });
  }

  async #refresh(): Promise<void> {
    const { state, openFile } = this.#store;
    const request = ++this.#requests;
    const isCode = this.#mode === "code";
    byId("output").ariaBusy = "true";
    const job = isCode ? this.#worker.run("generateCode", state, openFile) : this.#worker.run("render", state);
    noteRender(state, job);
    const outcome: Outcome | undefined = await job.catch(({ message }: Error) => {
      this.#isPreviewStale = true;
      return { title: "No output", message };
    });
    if (outcome && request === this.#requests) this.#show(outcome, isCode ? openFile : state.entry);
  }

  #holdBack(): void {
    this.#requests++;
    this.#show(HELD_BACK, "");
  }

  #show(outcome: Outcome, name: string): void {
    byId("output").ariaBusy = "false";
    byId("render-anyway").hidden = outcome !== HELD_BACK;
    const hasFailed = "message" in outcome;
    document.body.classList.toggle("failed", hasFailed);
    byId("failure").hidden = !hasFailed;
    if (hasFailed) this.#showFailure(outcome);
    else this.#showSuccess(outcome, name);
  }

  /** The last output stays, dimmed, so that the pane does not flicker while a tag is being typed. */
  #showFailure({ title, message, place }: Failure): void {
    byId("failure-title").textContent = title;
    const [cause = "", ...excerpt] = message.split("\n");
    byId("failure-message").textContent = cause;
    byId("failure-excerpt").textContent = excerpt.join("\n");
    const button = byId("failure-place");
    button.hidden = !place;
    button.textContent = place ? `Go to line ${place.line}` : "";
    button.onclick = () => place && this.#goTo(place);
    byId("status").textContent = this.#view.state.doc.length > 0 ? "Showing the last result without an error" : "";
  }

  #showSuccess({ text }: Success, name: string): void {
    const { length } = text;
    const count = (amount: number): string => amount.toLocaleString("en");
    const part = length > MAX_SHOWN ? `the first ${count(MAX_SHOWN)} of ` : "";
    byId("status").textContent = `${name} · ${part}${count(length)} character${length === 1 ? "" : "s"}`;
    this.#showText(text);
  }

  #showText(whole: string): void {
    this.#text = whole;
    const text = whole.slice(0, MAX_SHOWN);
    if (this.#mode === "preview") showPreview(previewOf(text), this.#isPreviewStale);
    this.#isPreviewStale &&= this.#mode !== "preview";
    const old = this.#view.state.doc.toString();
    // Leaving the common start in place keeps the scroll position.
    let from = 0;
    while (from < old.length && old[from] === text[from]) from++;
    this.#view.dispatch({ changes: { from, to: old.length, insert: text.slice(from) } });
  }
}

/** Each document gets a new frame, since loading it into the old one would add to the browser's history. */
function showPreview(srcdoc: string, isStale: boolean): void {
  const frame = byId<HTMLIFrameElement>("preview");
  if (isStale || frame.srcdoc !== srcdoc) frame.replaceWith(Object.assign(frame.cloneNode(), { srcdoc }));
}
