import type { DataType, Field, NamedType } from "./data-type.ts";

type Schema = Readonly<Record<string, unknown>>;

const JSON_TYPES: Readonly<Record<NamedType, string>> = {
  string: "string",
  number: "number",
  list: "array",
  date: "string",
};

/** What a template takes for a missing value under `if`. */
const FALSE_VALUES = [null, false, 0, ""];

/** The JSON Schema of a data file with these variables. Editors know draft 7 best. */
export function schemaOf(variables: readonly Field[], title: string): Schema {
  return { $schema: "http://json-schema.org/draft-07/schema#", title, type: "object", ...propertiesOf(variables) };
}

function propertiesOf(all: readonly Field[]): Schema {
  // A data file cannot hold a function, so something else must supply it.
  const fields = all.filter(({ type }) => !type?.isFunction);
  const required = fields.filter(({ isRequired }) => isRequired).map(({ name }) => name);
  const properties = fields.map(({ name, type, readAt }) => [
    name,
    { ...(readAt && { description: `Read at ${readAt}` }), ...valueSchema(type) },
  ]);
  return {
    ...(fields.length > 0 && { properties: Object.fromEntries(properties) }),
    ...(required.length > 0 && { required }),
  };
}

/** Each keyword holds only for the kind of value that it is about, so one schema serves all the kinds allowed. */
function valueSchema(type: DataType | undefined): Schema {
  if (!type || type.isFunction) return {};
  const { collection, fields, isNullable } = type;
  const content = collection?.content && valueSchema(collection.content);
  const parts = {
    ...propertiesOf(fields),
    ...(content && { [collection.kind === "loop" ? "items" : "additionalProperties"]: content }),
  };
  const kinds = kindsOf(type);
  if (!kinds) return parts;
  const kind = { type: kinds.length === 1 ? kinds[0] : kinds };
  return { ...(isNullable ? { anyOf: [kind, { enum: FALSE_VALUES }] } : kind), ...parts };
}

/** Nothing if any kind of value will do. */
function kindsOf({ collection, fields, alternatives }: DataType): string[] | undefined {
  if (collection?.kind === "dict") return ["object"];
  if (collection) {
    // A loop over a dict or a string gives text.
    const takesText = (collection.content && kindsOf(collection.content))?.includes("string") ?? true;
    return takesText ? ["array", "object", "string"] : ["array"];
  }
  if (!fields.some(({ isRequired }) => isRequired)) return undefined;
  return [...new Set(["object", ...alternatives.map((builtin) => JSON_TYPES[builtin])])];
}
