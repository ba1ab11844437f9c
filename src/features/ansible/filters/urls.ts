import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { Dict } from "../../../core/values/dict.ts";
import { isIn } from "../../../python/comparison.ts";
import { repr } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { type Builtins, choose, dissectedText, stringArgument } from "./arguments.ts";

const URL_PARTS = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;
const HOST_AND_PORT = /^(?:\[([^\]]*)\]|([^:]*))(?::(.*))?/s;

/** As Python's `urlsplit`, which unlike `URL` neither checks nor tidies the parts. */
function splitUrl(value: unknown): Record<"scheme" | "netloc" | "path" | "query" | "fragment", string> {
  const [, scheme = "", netloc = "", path = "", query = "", fragment = ""] =
    URL_PARTS.exec(
      dissectedText(value)
        .trimStart()
        .replace(/[\t\r\n]/g, ""),
    ) ?? [];
  return { scheme: scheme.toLowerCase(), netloc, path, query, fragment };
}

function portNumber(digits: string): number | null {
  if (digits === "") return null;
  return /^\d+$/.test(digits) && Number(digits) <= 0xffff ? Number(digits) : fail(`${repr(digits)} is not a port`);
}

const urlsplit: Builtin = {
  params: ["query?"],
  run(value, part = "") {
    const { scheme, netloc, path, query, fragment } = splitUrl(stringArgument(value));
    const hostStart = netloc.lastIndexOf("@") + 1;
    const [, username = null, password = null] = /^([^:]*)(?::(.*))?@$/s.exec(netloc.slice(0, hostStart)) ?? [];
    const [, bracketed, host = bracketed, digits = ""] = HOST_AND_PORT.exec(netloc.slice(hostStart)) ?? [];
    const [hostname, port] = [host?.toLowerCase() || null, portNumber(digits)];
    const parts = { fragment, hostname, netloc, password, path, port, query, scheme, username };
    return part === "" ? new Dict(Object.entries(parts)) : choose<unknown>("part of a URL", part, parts);
  },
};

/** Bytes that are not UTF-8 become U+FFFD, and a `%` without digits stays. */
function urldecode(value: unknown): string {
  return dissectedText(value)
    .replaceAll("+", " ")
    .replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

export const URL_FILTERS: Builtins = { urldecode: { run: urldecode }, urlsplit };

function hasScheme(value: unknown, schemes: unknown): boolean {
  const { scheme } = splitUrl(value);
  return isTruthy(schemes) ? isIn(scheme, schemes) : scheme !== "";
}

const url: Builtin = {
  params: ["schemes?"],
  run(value, schemes = null) {
    const { scheme, netloc } = splitUrl(value);
    return hasScheme(value, schemes) && (netloc !== "" || scheme === "file");
  },
};

export const URL_TESTS: Builtins = {
  uri: { params: ["schemes?"], run: (value, schemes = null) => hasScheme(value, schemes) },
  url,
  urn: { run: (value) => hasScheme(value, ["urn"]) },
};
