import source from "virtual:worker-source";
import { FRAME_SCRIPT } from "./frame-script.ts";
import { create } from "./view/dom.ts";
import type { Reply } from "./worker/main.ts";

/**
 * A worker that is started by a sandboxed frame. A worker which runs out of memory ends the process that it is in,
 * and Chromium gives such frames a process apart from the page's.
 */
export class FramedWorker {
  readonly #frame = create("iframe", { hidden: true, srcdoc: `<script>${FRAME_SCRIPT}</script>` });
  readonly #channel = new MessageChannel();
  readonly #listening = new AbortController();
  #settle: (reply: Reply) => void = () => {};

  /** Resolves once the worker is ready for a job. */
  start(): Promise<unknown> {
    const frame = this.#frame;
    const { port1, port2 } = this.#channel;
    port1.onmessage = ({ data }) => this.#settle(data);
    addEventListener(
      "message",
      ({ source, data }) => source === frame.contentWindow && this.#settle({ error: `The worker failed: ${data}` }),
      { signal: this.#listening.signal },
    );
    frame.sandbox = "allow-scripts";
    frame.addEventListener("load", () => frame.contentWindow?.postMessage(source, "*", [port2]), { once: true });
    document.body.append(frame);
    return this.#reply();
  }

  ask(request: unknown): Promise<unknown> {
    this.#channel.port1.postMessage(request);
    return this.#reply();
  }

  end(): void {
    this.#listening.abort();
    this.#channel.port1.close();
    this.#frame.remove();
  }

  #reply(): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#settle = (reply) => ("error" in reply ? reject(new Error(reply.error)) : resolve(reply.value));
    });
  }
}
