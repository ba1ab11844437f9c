import type { Span } from "../../../core/errors/source.ts";
import type * as tree from "../syntax/tree.ts";

/** The place of a node that stands for no text. */
const NOWHERE: Span = { start: 0, end: 0 };

/** The arguments of a call other than the positional ones. */
export interface CallOptions {
  readonly keywords?: Readonly<Record<string, tree.Expression>> | undefined;
  /** Where errors point. Inside `parse`, `parser.span` is the tag so far. */
  readonly span?: Span | undefined;
}

function at({ start, end }: Span = NOWHERE): Span {
  return { start, end };
}

/**
 * Builders of syntax nodes, for `Extension.parse`. Errors point at the `span` of a node, which by default is that of
 * its first part. Nodes are plain objects, so any other kind can be written out.
 */
export const nodes = {
  /** A string, an integer, a boolean or `none`. */
  constant: (value: tree.Constant["value"], span?: Span): tree.Constant => ({ type: "Constant", value, ...at(span) }),

  /** Reads a variable. */
  name: (name: string, span?: Span): tree.Name => ({ type: "Name", name, ...at(span) }),

  list: (items: readonly tree.Expression[], span?: Span): tree.ListLiteral => ({
    type: "List",
    items,
    ...at(span ?? items[0]),
  }),

  /** A dict with these names as its keys. */
  dict: (values: Readonly<Record<string, tree.Expression>>, span?: Span): tree.DictLiteral => ({
    type: "Dict",
    pairs: Object.entries(values).map(([key, value]) => ({ key: nodes.constant(key, value), value })),
    ...at(span),
  }),

  call: (
    callee: tree.Expression,
    positional: readonly tree.Expression[] = [],
    { keywords = {}, span = callee }: CallOptions = {},
  ): tree.Call => ({
    type: "Call",
    callee,
    args: {
      positional,
      keywords: Object.entries(keywords).map(([name, value]) => ({ name, value, ...at(value) })),
      spread: null,
      spreadKeywords: null,
    },
    ...at(span),
  }),

  /** The context, with the local variables at this place. */
  context: (span?: Span): tree.ContextReference => ({ type: "ContextReference", ...at(span) }),

  /** The value as `Markup` where autoescaping is on. */
  markSafe: (value: tree.Expression): tree.MarkSafe => ({ type: "MarkSafe", value, ...at(value) }),

  /** Text that is written as it is, never escaped. */
  text: (text: string, span?: Span): tree.Text => ({ type: "Text", text, ...at(span) }),

  /** `{{ value }}` */
  output: (value: tree.Expression): tree.Output => ({ type: "Output", value, ...at(value) }),

  /** `{% set name = value %}` */
  assign: (name: string, value: tree.Expression): tree.Assign => ({
    type: "Assign",
    target: { type: "NameTarget", name, ...at(value) },
    value,
    ...at(value),
  }),

  /** `{% if test %}body{% else %}otherwise{% endif %}` */
  if: (test: tree.Expression, body: tree.Body, otherwise: tree.Body = []): tree.If => ({
    type: "If",
    branches: [{ test, body }],
    otherwise,
    ...at(test),
  }),

  /** `{% call call %}body{% endcall %}`: the callee gets the keyword argument `caller`, which renders the body. */
  callBlock: (call: tree.Call, body: tree.Body): tree.CallBlock => ({
    type: "CallBlock",
    call,
    params: [],
    body,
    ...at(call),
  }),
};
