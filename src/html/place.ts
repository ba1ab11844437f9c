export type State =
  | "text"
  /** The content of an element that holds no tags, such as `script` or `textarea`. */
  | "rawText"
  | "comment"
  /** A doctype, `<?…>` or the like, which the next `>` ends. */
  | "declaration"
  /** After `<` or `</`, which open a tag only if a letter follows. */
  | "tagOpen"
  | "tagName"
  /** In a tag, where an attribute may start. */
  | "tag"
  | "attributeName"
  | "afterAttributeName"
  | "beforeValue"
  | "value";

export type Quote = '"' | "'" | "";

/** Where in a page some text has ended. It is all that the tokenizer knows of that text. */
export interface Place {
  readonly state: State;
  /** The name of the tag that is being read, or of the element whose raw text this is. In lower case. */
  readonly element: string;
  /** Whether the tag is an end tag. */
  readonly closing: boolean;
  /** The name of the attribute that is being read, in lower case. */
  readonly attribute: string;
  readonly quote: Quote;
  /** The last characters, if the next ones may make a delimiter of them, such as the `--` of `-->`. */
  readonly pending: string;
  /** In a script: 1 after `<!--`, and 2 after a `<script` in that, where `</script>` does not end it. */
  readonly hidden: 0 | 1 | 2;
  /** Whether this is inside `svg` or `math`, where `/>` closes any element. */
  readonly foreign: boolean;
}

/** Where a page starts. */
export const TEXT: Place = {
  state: "text",
  element: "",
  closing: false,
  attribute: "",
  quote: "",
  pending: "",
  hidden: 0,
  foreign: false,
};

export function samePlace(a: Place, b: Place): boolean {
  return (Object.keys(TEXT) as (keyof Place)[]).every((key) => a[key] === b[key]);
}
