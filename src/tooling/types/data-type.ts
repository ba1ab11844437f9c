import { Lines } from "../../core/errors/lines.ts";
import type { DataRules, Needs } from "../needs/needs.ts";
import type { Location, Shape } from "../needs/shape.ts";
import type { Document } from "../project.ts";

/** What a value must be, in terms that both TypeScript and JSON Schema have. A type that is absent allows anything. */
export interface DataType {
  readonly fields: readonly Field[];
  /** It is looped over, or is a dict. `content` is the type of each item or value. */
  readonly collection?: { readonly kind: "loop" | "dict"; readonly content: DataType | undefined } | undefined;
  readonly isFunction: boolean;
  readonly isNullable: boolean;
  /** The values that will also do, since the language gives them all the fields that are required. */
  readonly alternatives: readonly NamedType[];
}

export interface Field {
  readonly name: string;
  readonly type: DataType | undefined;
  readonly isRequired: boolean;
  /** As `order.html:12`. */
  readonly readAt: string | undefined;
}

export type NamedType = "string" | "number" | "list" | "date";

const SAMPLES: readonly (readonly [NamedType, unknown])[] = [
  ["string", ""],
  ["number", 1],
  ["number", 0.5],
  ["list", []],
  ["date", new Date(0)],
];

/** Turns the uses of data into types. Where the uses leave a doubt, it asks for less. */
export class Typer {
  readonly #nameOf: (document: Document) => string;
  readonly #lines = new Map<Document, Lines>();

  constructor(nameOf: (document: Document) => string = ({ path }) => path) {
    this.#nameOf = nameOf;
  }

  variablesOf({ context, rules }: Needs): Field[] {
    return this.#fieldsOf(context, rules);
  }

  #fieldsOf(shape: Shape, rules: DataRules): Field[] {
    return shape.variables.map((name) => {
      const field = shape.field(name);
      // Any object has these, as a dict's methods or Python's special attributes.
      const isBuiltin = name.startsWith("__") || (rules.readsMethods && rules.hasMember({}, name));
      const isGiven = shape.owner ? isBuiltin : rules.supplied?.includes(name);
      const isRequired = field.isRequired && !isGiven;
      const readAt = field.firstRead && this.#describe(field.firstRead);
      return { name, type: this.#typeOf(field, isRequired, rules), isRequired, readAt };
    });
  }

  #typeOf(shape: Shape | undefined, isRequired: boolean, rules: DataRules): DataType | undefined {
    if (!shape || shape.uses.has("change")) return undefined;
    const { uses } = shape;
    const fields = this.#fieldsOf(shape, rules);
    // Under one condition a value may be a list, and under another text or a record.
    const hasOwnFields = fields.some(({ name }) => !rules.hasMember([], name));
    const hasOneKind = !uses.has("probe") && !uses.has("value") && !hasOwnFields;
    const kinds = (["dict", "loop", "call"] as const).filter((how) => uses.has(how));
    const kind = kinds.find((how) => uses.get(how)) ?? (hasOneKind && kinds.length === 1 ? kinds[0] : undefined);
    if (!kind && fields.length === 0) return undefined;

    const content = (part: Shape | undefined): DataType | undefined => this.#typeOf(part, true, rules);
    const required = fields.filter((field) => field.isRequired);
    const isEnough = (sample: unknown): boolean => required.every(({ name }) => rules.hasMember(sample, name));
    const samples = kind || required.length === 0 ? [] : SAMPLES.filter(([, sample]) => isEnough(sample));
    const failsOnNull = required.length > 0 || (kind !== undefined && !(kind === "loop" && rules.loopsOverNull));
    return {
      // A dict's keys cannot be listed along with the type of all its values.
      fields: kind === "dict" ? [] : kind ? fields.filter(({ name }) => !rules.hasMember([], name)) : fields,
      collection:
        kind === "loop" || kind === "dict"
          ? { kind, content: content(kind === "loop" ? shape.items : shape.values) }
          : undefined,
      isFunction: kind === "call",
      isNullable: !(isRequired && failsOnNull && (required.length > 0 || uses.get(kind ?? "value"))),
      alternatives: [...new Set(samples.map(([builtin]) => builtin))],
    };
  }

  #describe({ document, offset }: Location): string {
    const lines = this.#lines.get(document) ?? new Lines(document.text);
    this.#lines.set(document, lines);
    return `${this.#nameOf(document)}:${lines.at(offset).lineno}`;
  }
}
