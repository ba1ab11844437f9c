import { exampleMatching } from "./examples.ts";
import type { State } from "./state.ts";
import { type StorageItem, storageItem } from "./storage.ts";

// In some browsers a worker that fills the memory takes the tab with it. A render leaves a mark for as long as it
// runs, so that a page which finds the mark can show the work without crashing again.

/** The mark outlives the tab, so it holds only a hash of the work. */
function markOf({ files, data, ...settings }: State): StorageItem<true> {
  let hash = 0;
  for (const text of [JSON.stringify(Object.entries(settings).sort()), data, ...files.map((file) => file.text)]) {
    for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  }
  return storageItem("localStorage", `rendering.${hash}`);
}

/** The mark of an example is that of another tab, which is opening at the same moment. */
export function hasCrashed(state: State): boolean {
  return !exampleMatching(state) && markOf(state).read() !== undefined;
}

export function noteRender(state: State, render: Promise<unknown>): void {
  const mark = markOf(state);
  const clear = (): void => {
    mark.remove();
    removeEventListener("pagehide", clear);
  };
  mark.write(true);
  addEventListener("pagehide", clear);
  render.then(clear, clear);
}
