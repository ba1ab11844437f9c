import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { deflateSync } from "node:zlib";

export const PLAYGROUND = new URL("../../playground/", import.meta.url);
export const BUILT = new URL("dist/index.html", PLAYGROUND);
export const PATIENCE = { timeout: 30_000 };

/** A server that counts who calls. */
export async function serve(body) {
  const seen = { connections: 0 };
  const server = createServer((_, response) => response.setHeader("Content-Type", "text/html").end(body));
  await once(server.on("connection", () => seen.connections++).listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}/`, seen, close: () => void server.close() };
}

export function servePlayground() {
  const { NODE_ENV: _, ...env } = process.env;
  execFileSync("npm", ["run", "playground:build"], { cwd: new URL("..", PLAYGROUND), env });
  return serve(readFileSync(BUILT));
}

/** A link's fragment, in version 1 of the format. */
export const pack = (json) => `#v1.${deflateSync(json).toString("base64url")}`;

export function fragmentOf(text, changes = {}) {
  const files = [{ name: "main", text }];
  return pack(
    JSON.stringify({ language: "jinja", files, entry: "main", data: "", format: "yaml", options: [], ...changes }),
  );
}
