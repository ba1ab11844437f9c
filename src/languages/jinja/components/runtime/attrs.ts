import { fail } from "../../../../core/errors/errors.ts";
import type { Builtin } from "../../../../core/values/builtin.ts";
import { BoundMethod } from "../../../../core/values/callable.ts";
import { Dict, dictEntries } from "../../../../core/values/dict.ts";
import { EngineObject } from "../../../../core/values/engine-object.ts";
import { failType, isMapping } from "../../../../core/values/kinds.ts";
import { spend } from "../../../../core/values/render.ts";
import type { Keywords } from "../../../../core/values/signature.ts";
import { appendText, dissected, joinText } from "../../../../core/values/texts.ts";
import { toText } from "../../../../python/text.ts";
import { isTruthy } from "../../../../python/truth.ts";
import { plain, rendered } from "./attribute-values.ts";

/** The arguments that a component does not declare. */
export class Attrs extends EngineObject {
  #classes = new Set<string>();
  readonly #values = new Map<string, unknown>();
  /** Those without a value. */
  #flags: Set<string> | undefined;

  get typeName(): string {
    return "HTMLAttrs";
  }

  override getAttribute(name: string): unknown {
    if (name === "classes") return this.classes;
    if (name === "as_dict") return this.#toDict();
    return Object.hasOwn(METHODS, name)
      ? new BoundMethod(this, name, METHODS[name] as Builtin)
      : (this.get(name) ?? null);
  }

  override contains(name: unknown): boolean {
    return isTruthy(name) && (isClass(toText(name)) ? this.#classes.size > 0 : this.get(toText(name)) !== undefined);
  }

  override repr(show: (part: unknown) => string): string {
    return show(this.#toDict());
  }

  get classes(): string {
    let text = "";
    for (const name of this.#classes) text = text ? appendText(text, ` ${name}`) : name;
    return text;
  }

  get(key: string): unknown {
    if (isClass(key)) return this.classes;
    const name = dashed(key);
    return plain(this.#values.get(name)) ?? (this.#flags?.has(name) || undefined);
  }

  /** An argument of the tag. One that starts with `_` is not for the page. */
  take(key: string, value: unknown): void {
    if (key[0] !== "_") this.set(key, value);
  }

  set(key: string, value: unknown): void {
    const name = dashed(key);
    if (value === false || value === null) {
      if (isClass(name)) this.#classes.clear();
      this.#values.delete(name);
      this.#flags?.delete(name);
    } else if (isClass(name)) this.addClasses([value]);
    else if (!ATTRIBUTE_NAME.test(name)) fail(`'${name}' cannot be the name of an attribute`);
    else if (value === true) this.#flags = (this.#flags ?? new Set<string>()).add(name);
    else this.#values.set(name, value);
  }

  setDefault(key: string, value: unknown): void {
    if (typeof value === "boolean" || value === null) return;
    if (isClass(key) ? this.#classes.size === 0 : !this.#values.has(dashed(key))) this.set(key, value);
  }

  addClasses(values: readonly unknown[]): void {
    for (const name of classesIn(values)) this.#classes.add(name);
  }

  prependClasses(values: readonly unknown[]): void {
    spend(this.#classes.size);
    this.#classes = new Set([...classesIn(values).filter((name) => !this.#classes.has(name)), ...this.#classes]);
  }

  removeClasses(values: readonly unknown[]): void {
    for (const name of classesIn(values)) this.#classes.delete(name);
  }

  /** Those with a value and then those without, each by name. */
  entries(): [name: string, value: unknown][] {
    const entries: [string, unknown][] = [];
    const names = this.#classes.size > 0 ? ["class"] : [];
    for (const name of this.#values.keys()) names.push(name);
    for (const name of sorted(names)) entries.push([name, name === "class" ? this.classes : this.#values.get(name)]);
    if (this.#flags) for (const name of sorted([...this.#flags])) entries.push([name, true]);
    spend(entries.length + this.#classes.size);
    return entries;
  }

  #toDict(): Dict {
    return new Dict(this.entries().map(([name, value]) => [name, plain(value)]));
  }
}

export function emptyAttrs(): Attrs {
  return new Attrs();
}

/** What `_attrs` holds. */
export function entriesToSpread(value: unknown): [name: string, value: unknown][] {
  if (value instanceof Attrs) return value.entries();
  if (isMapping(value)) return dictEntries(value).map(([name, item]) => [toText(name), item]);
  return isTruthy(value) ? failType("'attrs' or a dict for '_attrs'", value) : [];
}

/** A name may come from data, as the key of a dict. */
const ATTRIBUTE_NAME = /^[^\s\0"'<>/=]+$/;

function isClass(name: string): boolean {
  return name === "class" || name === "classes";
}

/** Even for two names, `sort` costs more than all the rest. */
function sorted(names: string[]): string[] {
  return names.every((name, index) => index === 0 || (names[index - 1] as string) < name) ? names : names.sort();
}

function dashed(name: string): string {
  return name.includes("_") ? dissected(name).replaceAll("_", "-") : name;
}

function classesIn(values: readonly unknown[]): string[] {
  return dissected(joinText(values, " ", (value) => toText(plain(value)))).match(/\S+/g) ?? [];
}

function setAll(attrs: Attrs, keywords: Keywords): Attrs {
  for (const [name, value] of keywords) attrs.set(name, value);
  return attrs;
}

/** A method that gives `none`. */
function change<Argument>(params: "*" | "**", run: (attrs: Attrs, argument: Argument) => unknown): Builtin {
  return {
    params: [params],
    run(attrs, argument) {
      run(attrs as Attrs, argument as Argument);
      return null;
    },
  };
}

const METHODS: Readonly<Record<string, Builtin>> = {
  render: {
    params: ["**"],
    run: (attrs, keywords) => rendered(setAll(attrs as Attrs, keywords as Keywords).entries()),
  },
  get: {
    params: ["name", "default?"],
    run: (attrs, name, fallback = null) => (attrs as Attrs).get(toText(name)) ?? fallback,
  },
  set: /* @__PURE__ */ change("**", setAll),
  setdefault: /* @__PURE__ */ change("**", (attrs, keywords: Keywords) => {
    for (const [name, value] of keywords) attrs.setDefault(name, value);
  }),
  add_class: /* @__PURE__ */ change("*", (attrs, values: unknown[]) => attrs.addClasses(values)),
  prepend_class: /* @__PURE__ */ change("*", (attrs, values: unknown[]) => attrs.prependClasses(values)),
  remove_class: /* @__PURE__ */ change("*", (attrs, values: unknown[]) => attrs.removeClasses(values)),
};
