import type { JSONValue } from "@jmespath-community/jmespath";
import { fail, TemplateError } from "../../errors/errors.ts";
import { toText } from "../../python/text.ts";
import type { Builtin } from "../../values/builtin.ts";
import { Dict, dictGet, dictHas, dictKeys } from "../../values/dict.ts";
import { isMapping, type Mapping } from "../../values/kinds.ts";
import { Markup } from "../../values/markup.ts";
import { Float } from "../../values/numbers.ts";
import { spend } from "../../values/render.ts";
import { requireDefined } from "../../values/undefined.ts";
import { checkDepth, stringArgument } from "../arguments.ts";
import { requirePackage } from "./packages.ts";

/** Shows template values to the JMESPath library as JSON, and gives back the originals of what it has found. */
class Crossing {
  readonly #originals = new Map<unknown, unknown>();
  /** JavaScript cannot tell `1.0` from `1`. A whole number that has only been seen as a float comes back as one. */
  readonly #floats = new Map<number, Float | undefined>();

  toJson(value: unknown, depth = 0): unknown {
    spend(1);
    checkDepth(depth);
    requireDefined(value);
    if (typeof value === "number") this.#floats.set(value, undefined);
    if (value instanceof Float && !this.#floats.has(value.value)) this.#floats.set(value.value, value);
    if (value instanceof Float || value instanceof Markup)
      return value instanceof Float ? value.value : value.toString();
    if (Array.isArray(value)) return value.map((item) => this.toJson(item, depth + 1));
    if (!isMapping(value)) return value;
    const view = this.#viewOf(value, depth);
    this.#originals.set(view, value);
    return view;
  }

  /** A value is read only if the query reaches it, and the keys keep their order even where they are digits. */
  #viewOf(dict: Mapping, depth: number): object {
    const has = (key: string | symbol): boolean => typeof key === "string" && dictHas(dict, key);
    const read = (key: string | symbol): unknown => (has(key) ? this.toJson(dictGet(dict, key), depth + 1) : undefined);
    return new Proxy(
      {},
      {
        get: (_, key) => read(key),
        has: (_, key) => has(key),
        ownKeys: () => [...new Set(dictKeys(dict).map(toText))],
        getOwnPropertyDescriptor: (_, key) =>
          has(key) ? { get: () => read(key), enumerable: true, configurable: true } : undefined,
      },
    );
  }

  fromJson(value: unknown): unknown {
    spend(1);
    if (typeof value === "number") return this.#floats.get(value) ?? value;
    if (Array.isArray(value)) return value.map((item) => this.fromJson(item));
    if (this.#originals.has(value) || !isMapping(value)) return this.#originals.get(value) ?? value ?? null;
    return new Dict(Object.entries(value).map(([key, item]) => [key, this.fromJson(item)]));
  }
}

export const jsonQuery: Builtin = {
  params: ["expr"],
  run(value, expression) {
    const { search } = requirePackage<typeof import("@jmespath-community/jmespath")>("@jmespath-community/jmespath");
    const crossing = new Crossing();
    try {
      // Python's library still reads `name` as the text "name", and Ansible's own examples rely on that.
      const found = search(crossing.toJson(value) as JSONValue, stringArgument(expression), {
        enable_legacy_literals: true,
      });
      return crossing.fromJson(found);
    } catch (error) {
      if (error instanceof TemplateError) throw error;
      return fail(`the JMESPath query failed: ${(error as Error).message}`);
    }
  },
};
