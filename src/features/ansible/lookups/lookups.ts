import { requireFunction } from "../../../core/engine/functions.ts";
import { fail, SecurityError, TemplateError, TemplateLimitError, UndefinedError } from "../../../core/errors/errors.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import { call } from "../../../core/values/application.ts";
import type { CallSite } from "../../../core/values/builtin.ts";
import { NativeFunction } from "../../../core/values/callable.ts";
import { Dict } from "../../../core/values/dict.ts";
import { isStr } from "../../../core/values/markup.ts";
import { after } from "../../../core/values/maybe-promise.ts";
import { type Keywords, POSITIONAL } from "../../../core/values/signature.ts";
import { joinText } from "../../../core/values/texts.ts";
import { isTruthy } from "../../../python/truth.ts";
import { choose, stringArgument } from "../filters/arguments.ts";
import { UnknownError } from "../templating/unknown.ts";
import { FILE_LOOKUPS } from "./files.ts";
import { GENERAL_LIST_LOOKUPS, LIST_LOOKUPS } from "./lists.ts";
import { TABLE_LOOKUPS } from "./tables.ts";
import type { Lookup } from "./terms.ts";
import { VARIABLE_LOOKUPS } from "./variables.ts";

/** Gets a look-up's positional and keyword arguments, and gives its results. What it gives is data, never a template. */
export type LookupFunction = (
  terms: unknown[],
  options: Record<string, unknown>,
) => readonly unknown[] | PromiseLike<readonly unknown[]>;

const BUILT_IN: Readonly<Record<string, Lookup>> = {
  ...FILE_LOOKUPS,
  ...LIST_LOOKUPS,
  ...GENERAL_LIST_LOOKUPS,
  ...TABLE_LOOKUPS,
  ...VARIABLE_LOOKUPS,
};

const REFUSED: Readonly<Record<string, string>> = {
  dig: "reaches the network",
  dnstxt: "reaches the network",
  lines: "runs a command",
  password: "writes files",
  pipe: "runs a command",
  url: "reaches the network",
};

const PREFIX = /^(?:ansible\.(?:builtin|legacy)|community\.general)\./;

/** The look-ups of one environment. */
export class Lookups {
  readonly #added = new Map<string, LookupFunction>();

  add(name: string, lookup: LookupFunction): void {
    requireFunction(name, lookup);
    this.#added.set(name, lookup);
  }

  /** `lookup`, `query` and `q`. */
  functions(): Record<string, NativeFunction> {
    const run = this.#run.bind(this);
    const make = (callee: string): [string, NativeFunction] => [
      callee,
      new NativeFunction(callee, ["(name)", "*", "**"], function (name: unknown, terms: unknown[], keywords: Keywords) {
        return run(this, stringArgument(name), terms, keywords, callee !== "lookup");
      }),
    ];
    return Object.fromEntries(["lookup", "query", "q"].map(make));
  }

  #run(site: CallSite, name: string, terms: unknown[], keywords: Keywords, isQuery: boolean): unknown {
    const lookup = this.#find(name, site);
    const wantsList = isQuery || isTruthy(keywords.get("wantlist") ?? false);
    const isStrict = choose("value for errors", keywords.get("errors") ?? "strict", {
      strict: true,
      warn: false,
      ignore: false,
    });
    const options = new Map([...keywords].filter(([key]) => key !== "wantlist" && key !== "errors"));
    const finish = (results: unknown): unknown => {
      if (!Array.isArray(results)) fail(`the look-up '${name}' must give a list`);
      if (wantsList || results.length === 0) return results;
      if (results.length === 1) return results[0];
      return results.every(isStr) ? joinText(results, ",", String) : results;
    };
    const recover = (error: unknown): unknown => {
      const isGrave = [UndefinedError, UnknownError, SecurityError, TemplateLimitError].some(
        (kind) => error instanceof kind,
      );
      if (isGrave || (isStrict && error instanceof TemplateError)) throw error;
      if (isStrict) fail(`the look-up '${name}' failed: ${(error as Error).message}`);
      return wantsList ? [] : null;
    };
    try {
      return after(lookup(terms, options), finish);
    } catch (error) {
      return recover(error);
    }
  }

  #find(name: string, site: CallSite): (terms: unknown[], options: Keywords) => unknown {
    const short = name.replace(PREFIX, "");
    const added = this.#added.get(name) ?? this.#added.get(short);
    if (added) return (terms, options) => call(site, added, [terms, new Dict(options)], POSITIONAL);
    if (Object.hasOwn(BUILT_IN, short)) return BUILT_IN[short] as Lookup;
    const advice = "give the value as a variable, or add the look-up in a plugin";
    if (Object.hasOwn(REFUSED, short))
      fail(`Ansible's look-up '${name}' ${REFUSED[short]}, so Jingu refuses it; ${advice}`);
    const near = suggestion(short, [...Object.keys(BUILT_IN), ...this.#added.keys()]);
    fail(`Jingu lacks Ansible's look-up '${name}'${near || `; ${advice}`}`);
  }
}
