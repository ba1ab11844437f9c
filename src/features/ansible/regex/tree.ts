/** The flags in force at one place in a pattern. */
export interface Flags {
  readonly ascii: boolean;
  readonly ignoreCase: boolean;
  readonly multiline: boolean;
  readonly dotAll: boolean;
  readonly verbose: boolean;
}

export type Category = "d" | "D" | "s" | "S" | "w" | "W";
export type CodeRange = readonly [low: number, high: number];

/** Whatever matches one character: a literal, a dot, a category or a bracketed class. */
export interface CharSet {
  readonly kind: "set";
  readonly negated: boolean;
  readonly members: readonly (Category | CodeRange)[];
  readonly flags: Flags;
}

export interface Repeat {
  readonly kind: "repeat";
  readonly body: Node;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}

export interface Anchor {
  readonly kind: "anchor";
  readonly at: "^" | "$" | "A" | "Z" | "b" | "B";
  readonly flags: Flags;
}

export type Node =
  | CharSet
  | Repeat
  | Anchor
  | { readonly kind: "sequence"; readonly parts: readonly Node[] }
  | { readonly kind: "choice"; readonly parts: readonly Node[] }
  | { readonly kind: "group"; readonly number: number; readonly body: Node }
  | { readonly kind: "atomic"; readonly body: Node }
  | { readonly kind: "look"; readonly behind: boolean; readonly negated: boolean; readonly body: Node }
  | { readonly kind: "reference"; readonly number: number; readonly target: Node; readonly flags: Flags };

export interface ParsedPattern {
  readonly root: Node;
  readonly flags: Flags;
  readonly groupCount: number;
  readonly groupNumbers: ReadonlyMap<string, number>;
}
