import { byId } from "./dom.ts";

let timer: ReturnType<typeof setTimeout> | undefined;

/** Says something for a few seconds. */
export function notify(message: string): void {
  byId("notice").textContent = message;
  clearTimeout(timer);
  timer = setTimeout(() => byId("notice").replaceChildren(), 4000);
}

/** Says something until it is taken back with an empty message. */
export function warn(message: string): void {
  byId("warning").textContent = message;
}

export async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify(`Copied ${what}`);
  } catch {
    notify(`The browser keeps this page from the clipboard. Select ${what} and copy it.`);
  }
}
