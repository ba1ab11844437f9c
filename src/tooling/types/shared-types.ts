import type { DataType, Field, NamedType } from "./data-type.ts";

const BUILTINS: Readonly<Record<NamedType, string>> = {
  string: "string",
  number: "number",
  list: "readonly unknown[]",
  date: "Date",
};
/** A name costs lines too, so it must save more fields than this. */
const LEAST_SAVING = 3;

const quote = JSON.stringify;

export function braced(lines: readonly string[]): string {
  return `{\n${lines.map((line) => `  ${line.replaceAll("\n", "\n  ")}\n`).join("")}}`;
}

export function propertyName(name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) ? name : quote(name);
}

/** The fields of one record that are first read in one file. What a layout reads is the same group in all its pages. */
interface Group {
  readonly fields: readonly Field[];
  uses: number;
  /** Its fields, with those of the types within. */
  readonly size: number;
  readonly id: number;
  name?: string;
}

/** Writes inferred types, with what several have in common written once. All are added before any is written. */
export class SharedTypes {
  /** The statements that name the common parts, once the types have been written. */
  readonly aliases: string[] = [];
  readonly #callsFunctions: boolean;
  readonly #groups = new Map<string, Group>();
  readonly #records = new Map<readonly Field[], Group[]>();

  constructor(callsFunctions: boolean) {
    this.#callsFunctions = callsFunctions;
  }

  /** Gives the function that writes this record. */
  add(fields: readonly Field[]): () => string {
    const groups = this.#intern(fields);
    for (const group of groups) group.uses++;
    return () => this.#record(groups);
  }

  #intern(record: readonly Field[]): Group[] {
    const byFile = new Map<string | undefined, Field[]>();
    for (const field of record) {
      const file = field.readAt?.replace(/:\d+$/, "");
      byFile
        .set(file, byFile.get(file) ?? [])
        .get(file)
        ?.push(field);
    }
    return [...byFile.values()].map((fields) => {
      const inner = new Map<readonly Field[], Group[]>();
      const key = quote(fields, (name, value) => {
        if (name !== "fields") return value;
        inner.set(value, this.#intern(value));
        return inner.get(value)?.map(({ id }) => id);
      });
      const known = this.#groups.get(key);
      if (known) return known;
      for (const [part, groups] of inner) this.#records.set(part, groups);
      const within = [...inner.values()].flat();
      for (const group of within) group.uses++;
      const size = within.reduce((sum, group) => sum + group.size, fields.length);
      const group = { fields, uses: 0, size, id: this.#groups.size };
      this.#groups.set(key, group);
      return group;
    });
  }

  #record(groups: readonly Group[]): string {
    const isShared = ({ uses, size }: Group): boolean => (uses - 1) * size > LEAST_SAVING;
    const own = groups.filter((group) => !isShared(group)).flatMap(({ fields }) => fields);
    const parts = groups.filter(isShared).map((group) => this.#nameOf(group));
    if (own.length > 0) parts.push(this.#fields(own.sort((a, b) => (a.name < b.name ? -1 : 1))));
    return parts.join(" & ");
  }

  #nameOf(group: Group): string {
    if (group.name === undefined) {
      const text = this.#fields(group.fields);
      group.name = `Shared${this.aliases.length + 1}`;
      this.aliases.push(`type ${group.name} = ${text};`);
    }
    return group.name;
  }

  #fields(fields: readonly Field[]): string {
    return braced(
      fields.flatMap(({ name, type, isRequired, readAt }) => [
        ...(readAt === undefined ? [] : [`/** Read at ${quote(readAt).slice(1, -1).replaceAll("*/", "*\\/")} */`]),
        `${propertyName(name)}${isRequired ? "" : "?"}: ${this.#type(type)};`,
      ]),
    );
  }

  #type(type: DataType | undefined): string {
    if (!type) return "unknown";
    const { fields, collection, isFunction, isNullable, alternatives } = type;
    const parts = fields.length > 0 ? [this.#record(this.#records.get(fields) as Group[])] : [];
    if (collection?.kind === "loop") parts.unshift(`Iterable<${this.#type(collection.content)}>`);
    if (collection?.kind === "dict") parts.unshift(`ReadonlyMap<unknown, ${this.#type(collection.content)}>`);
    if (isFunction) parts.unshift("((...args: never[]) => unknown)");
    const choices = [parts.join(" & "), ...alternatives.map((builtin) => BUILTINS[builtin])];
    const text = [...choices, ...(isNullable ? ["null"] : [])].join(" | ");
    return this.#callsFunctions ? `import("jingu").Lazy<${text}>` : text;
  }
}
