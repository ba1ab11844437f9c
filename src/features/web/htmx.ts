import type { BlockNames } from "../../core/runtime/template.ts";
import { toBeCut } from "./page-cut.ts";
import { decoded } from "./urls.ts";

/** The blocks that a route offers: names that are also the ids of their targets, or the blocks for each id. */
export type HtmxOffer = BlockNames | Readonly<Record<string, BlockNames>>;

/** A Fetch `Request`, or the request of Node, Express or Fastify. */
interface HeaderSource {
  readonly headers: Headers | Readonly<Record<string, string | string[] | undefined>>;
}

/** The part of Node's `ServerResponse` that holds its headers. */
export interface HeaderTarget {
  getHeader(name: string): unknown;
  setHeader(name: string, value: string): unknown;
}

const DECIDING_HEADERS = ["HX-Request", "HX-Target", "HX-Boosted", "HX-History-Restore-Request", "HX-Request-Type"];

/**
 * The blocks that are offered for the target of an htmx request, as a value for the `blocks` option. It is the empty
 * list, and so the whole page, for every other request. Adds to the `Vary` header of the response either way.
 *
 * A render that gets this list, and not a copy, cuts the blocks from the page, and so shows no more than the page would.
 */
export function htmxBlocks({ headers }: HeaderSource, response: Headers | HeaderTarget, offer: HtmxOffer): string[] {
  if ("getHeader" in response) response.setHeader("Vary", withDecidingHeaders(response.getHeader("Vary")));
  else response.set("Vary", withDecidingHeaders(response.get("Vary")));

  const header = headerReader(headers);
  const wantsPage =
    header("hx-request") !== "true" ||
    header("hx-history-restore-request") === "true" ||
    header("hx-request-type") === "full";
  if (wantsPage) return [];
  const id = targetId(header);
  if (typeof offer === "string" || Array.isArray(offer)) return toBeCut([offer].flat().includes(id) ? [id] : []);
  return toBeCut(Object.hasOwn(offer, id) ? [Reflect.get(offer, id)].flat() : []);
}

/** Gives a header by its name in lower case, or the empty string. */
export function headerReader(headers: HeaderSource["headers"]): (name: string) => string {
  return (name) => String((typeof headers.get === "function" ? headers.get(name) : Reflect.get(headers, name)) ?? "");
}

/** htmx 4 sends `tag#id` with the id encoded, or only the tag. htmx 2 sends the id, encoded only where it says so. */
function targetId(header: (name: string) => string): string {
  const target = header("hx-target");
  if (header("hx-target-uri-autoencoded") === "true") return decoded(target);
  if (target.includes("#")) return decoded(target.slice(target.indexOf("#") + 1));
  const isVersion4 = header("hx-request-type") !== "";
  return isVersion4 ? "" : target;
}

function withDecidingHeaders(vary: unknown): string {
  const present: string[] = String(vary ?? "").match(/[^\s,]+/g) ?? [];
  if (present.includes("*")) return "*";
  const known = new Set(present.map((name) => name.toLowerCase()));
  return [...present, ...DECIDING_HEADERS.filter((name) => !known.has(name.toLowerCase()))].join(", ");
}
