export type Comparator = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** One position, or the start, stop and step of a slice. */
export type Subscript = number | readonly (number | null)[];

/** What a projection goes through: a list's items, those of its inner lists too, or a dict's values. */
export type Spread = "items" | "flattened" | "values";

export type Query =
  | { readonly type: "Current" }
  | { readonly type: "Literal"; readonly value: unknown }
  | { readonly type: "Field"; readonly name: string }
  | { readonly type: "Subscript"; readonly of: Query; readonly subscript: Subscript }
  | { readonly type: "Chain" | "||" | "&&" | Comparator; readonly left: Query; readonly right: Query }
  | { readonly type: "Not" | "Reference"; readonly operand: Query }
  | { readonly type: "List"; readonly items: readonly Query[] }
  | { readonly type: "Dict"; readonly entries: readonly (readonly [key: string, value: Query])[] }
  | { readonly type: "Call"; readonly name: string; readonly args: readonly Query[] }
  | {
      readonly type: "Projection";
      readonly of: Query;
      readonly spread: Spread;
      readonly where: Query | undefined;
      readonly each: Query;
    };
