import { createHash } from "node:crypto";
import type { Plugin } from "vite";
import { FRAME_SCRIPT } from "../src/frame-script.ts";

const hashOf = (script: string): string => `'sha256-${createHash("sha256").update(script).digest("base64")}'`;

/**
 * The workers, their frames and the preview inherit this policy. So none of them can make a request, load a frame or make code of
 * text. A worker starts from a `data:` address, and loads its code from a blob.
 */
function policyFor(script: string): string {
  return [
    "default-src 'none'",
    `script-src ${hashOf(script)} ${hashOf(FRAME_SCRIPT)} blob:`,
    "worker-src data:",
    "style-src 'unsafe-inline'",
    "img-src data:",
    "font-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

/** Moves the script and the styles into the page, which then works from any host or from a disk. */
export function singlePage(): Plugin {
  return {
    name: "single-page",
    apply: "build",
    transformIndexHtml: {
      order: "post",
      handler(html, { bundle = {} }) {
        let [script, styles] = ["", ""];
        for (const [name, file] of Object.entries(bundle)) {
          if (file.type === "chunk") script += file.code.replace(/<(?=\/script|!--)/gi, "\\x3C");
          else styles += file.source;
          delete bundle[name];
        }
        const policy = `<meta http-equiv="Content-Security-Policy" content="${policyFor(script)}">`;
        return html
          .replace(/<link rel="stylesheet".*?>/, () => `<style>${styles}</style>`)
          .replace(/<meta charset.*?>/, (charset) => charset + policy)
          .replace(/<script .*?<\/script>/, () => `<script type="module">${script}</script>`);
      },
    },
  };
}
