import { fail } from "../../core/errors/errors.ts";
import type { CallSite } from "../../core/values/builtin.ts";
import { Callable, NativeFunction } from "../../core/values/callable.ts";
import type { PlainObject } from "../../core/values/kinds.ts";
import type { KeywordNames } from "../../core/values/signature.ts";
import { makeUndefined } from "../../core/values/undefined.ts";
import { languageNamed } from "../../languages/index.ts";
import { toText } from "../../python/text.ts";
import type { Settings } from "./settings/schema.ts";

/**
 * The globals that `--env` offers. They give one variable at a time and never all: the environment holds secrets, and
 * a template that prints `env` most often expects "dev" or "prod".
 */
export function environmentGlobals({ offersEnv, language }: Settings): PlainObject {
  if (!offersEnv) return {};
  // Shells set `_`, which would hide the function that translates.
  const { _, ...variables } = process.env;
  return languageNamed(language).hasPlainValues
    ? { ...variables, env: plainReader("env", undefined), environ: plainReader("environ", null) }
    : {
        ...variables,
        env: new Reader("env", (name) => makeUndefined({ hint: `the environment variable '${name}' is not set` })),
        environ: new Reader("environ", () => null),
      };
}

function variable(name: unknown): string | undefined {
  return typeof name === "string" && Object.hasOwn(process.env, name) ? process.env[name] : undefined;
}

function refuseWhole(global: string): never {
  const advice = `read one, as ${global}.NAME, or give '${global}' a value of its own, as with -D ${global}=prod`;
  fail(`with --env, '${global}' stands for all environment variables, which may hold secrets; ${advice}`);
}

/** The methods of a dict that would list it. */
const LISTINGS = ["items", "keys", "values", "copy"];

/** `env.NAME`, `env("NAME")`, `env.get("NAME")` and `"NAME" in env`, for the languages with Python's values. */
class Reader extends Callable {
  readonly #global: string;
  readonly #read: NativeFunction;

  constructor(global: string, ifUnset: (name: string) => unknown) {
    super();
    this.#global = global;
    this.#read = new NativeFunction(global, ["name", "*"], (name: unknown, [fallback]: unknown[]) => {
      return variable(toText(name)) ?? (fallback === undefined ? ifUnset(toText(name)) : fallback);
    });
  }

  get typeName(): string {
    return "--env";
  }

  call(site: CallSite, args: readonly unknown[], keywords: KeywordNames): unknown {
    return this.#read.call(site, args, keywords);
  }

  override getAttribute(name: string): unknown {
    if (LISTINGS.includes(name)) refuseWhole(this.#global);
    return variable(name) ?? (name === "get" ? new Reader(this.#global, () => null) : undefined);
  }

  override contains(name: unknown): boolean {
    return variable(toText(name)) !== undefined;
  }

  override isTruthy(): boolean {
    return true;
  }

  override repr(): never {
    refuseWhole(this.#global);
  }

  override size(): never {
    refuseWhole(this.#global);
  }

  override equals(): never {
    refuseWhole(this.#global);
  }

  override hashKey(): never {
    refuseWhole(this.#global);
  }

  override operate(): never {
    refuseWhole(this.#global);
  }

  [Symbol.iterator](): never {
    refuseWhole(this.#global);
  }
}

/** How JavaScript turns a value into text. */
const CONVERSIONS: readonly PropertyKey[] = [Symbol.toPrimitive, Symbol.iterator, "toString", "valueOf", "toJSON"];

/** The same for a language whose values are JavaScript's. */
function plainReader(global: string, ifUnset: unknown): unknown {
  return new Proxy((name: unknown, fallback: unknown = ifUnset): unknown => variable(name) ?? fallback, {
    get(_, key): unknown {
      if (CONVERSIONS.includes(key)) refuseWhole(global);
      // `in` may search only what calls itself an object.
      return key === Symbol.toStringTag ? "Object" : variable(key);
    },
    has: (_, key): boolean => variable(key) !== undefined,
    ownKeys: (): never => refuseWhole(global),
  });
}
