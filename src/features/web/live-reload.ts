import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import { escapeText } from "../../python/escape.ts";
import { Edition } from "./edition.ts";
import { WatchedLoader } from "./watched-loader.ts";

/**
 * An open page asks for the edition of the templates a few times a second, and reloads once that is no longer its own.
 * No connection stays open, so nothing keeps a server from closing, and a browser's few connections serve any number of tabs.
 */

export const LIVE_RELOAD_PATH = "/__jingu/live-reload.js";

const EDITION_HEADER = "Jingu-Edition";

/** The answer to a form is fetched anew, so that saving a template never sends the form again. */
const SCRIPT = `(async ({ src, dataset: { edition, method } }) => {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, document.hidden ? 1000 : 300));
    const response = await fetch(src, { method: "HEAD", cache: "no-store" }).catch(() => {});
    const current = response?.headers.get("${EDITION_HEADER}");
    if (current && current !== edition) break;
  }
  if (method === "GET") location.reload();
  else location.replace(location.href.split("#")[0]);
})(document.currentScript);
`;

/** Further on, the text of a tag may be that of a comment or a string. */
const HEAD_TAG = /^\s*(<!doctype[^>]*>\s*)?(<html[^>]*>\s*)?<head(\s[^<>"']*)?>/i;

/** There is one for the whole process, since the first `Views` of an application may answer the pages of all. */
let sharedEdition: Edition | undefined;

/** What a page's tag depends on. */
interface Page {
  readonly method: string;
  /** The path under which the adapter is mounted. */
  readonly mount: string;
  readonly edition: string;
  readonly contentSecurityPolicy: unknown;
}

export class LiveReload {
  readonly edition: Edition;
  /** The path of `baseUrl`. */
  readonly #prefix: string;

  constructor(environments: readonly BaseEnvironment[], prefix: string) {
    sharedEdition ??= new Edition();
    this.edition = sharedEdition;
    this.#prefix = prefix;
    for (const environment of environments) {
      const { loader, options } = environment;
      if (loader && options.autoReload === false) throw new TypeError("liveReload cannot work with autoReload: false");
      if (loader) environment.loader = new WatchedLoader(loader, this.edition);
    }
  }

  /** The address of the script, whether the path of `baseUrl` is a part of the mount or a proxy takes it off. */
  pathUnder(mount: string): string {
    return (`${mount}/`.startsWith(`${this.#prefix}/`) ? mount : this.#prefix + mount) + LIVE_RELOAD_PATH;
  }

  /** For a request whose path ends in `LIVE_RELOAD_PATH`. */
  answer(): { readonly headers: Record<string, string>; readonly body: string } {
    const headers = { "Content-Type": "text/javascript; charset=utf-8", "Cache-Control": "no-store" };
    return { headers: { ...headers, [EDITION_HEADER]: this.edition.current() }, body: SCRIPT };
  }

  /** The page with the script's tag: first in its head, or else at its end. */
  addTo(body: string | ReadableStream<Uint8Array>, page: Page): string | ReadableStream<Uint8Array> {
    let tag = this.#tagFor(page);
    const inHead = (text: string): string =>
      text.replace(HEAD_TAG, (head) => {
        const withTag = head + tag;
        tag = "";
        return withTag;
      });
    if (typeof body === "string") return inHead(body) + tag;
    let isFirst = true;
    const adding = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller) {
        // A chunk of a view holds whole characters.
        const decoder = isFirst && new TextDecoder("utf-8", { ignoreBOM: true });
        controller.enqueue(decoder ? new TextEncoder().encode(inHead(decoder.decode(chunk))) : chunk);
        isFirst = false;
      },
      flush: (controller) => void (tag && controller.enqueue(new TextEncoder().encode(tag))),
    });
    return body.pipeThrough(adding);
  }

  #tagFor({ method, mount, edition, contentSecurityPolicy }: Page): string {
    const nonce = /(?:script|default)-src [^;]*'nonce-([^']+)'/.exec(String(contentSecurityPolicy))?.[1];
    // A mount may come from the request, and two slashes would start the name of a host.
    const src = this.pathUnder(mount).replace(/^[/\\]+/, "/");
    const attributes = Object.entries({ src, "data-edition": edition, "data-method": method, ...(nonce && { nonce }) });
    return `<script async${attributes.map(([name, value]) => ` ${name}="${escapeText(value)}"`).join("")}></script>`;
  }
}

/** Whether a browser will show the answer as a page, and not put it into one. */
export function isForPage(header: (name: string) => string): boolean {
  return header("hx-request") === "" && /^(document|iframe|frame|)$/.test(header("sec-fetch-dest"));
}
