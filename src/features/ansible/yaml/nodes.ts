import { fail } from "../../../core/errors/errors.ts";
import { isDate, isSet } from "../../../core/errors/realms.ts";
import { sortWith, walked } from "../../../core/values/collections.ts";
import { dictEntries } from "../../../core/values/dict.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { isMapping, typeName } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { isIntegral, isNumeric } from "../../../core/values/numbers.ts";
import { dissected } from "../../../core/values/texts.ts";
import { Tuple } from "../../../core/values/tuple.ts";
import { requireDefined } from "../../../core/values/undefined.ts";
import { compare } from "../../../python/comparison.ts";
import { toText } from "../../../python/text.ts";
import { checkDepth } from "../filters/arguments.ts";

interface Shareable {
  /** Set once a second place in the document holds the same node. */
  anchor?: string;
}

export interface ScalarNode extends Shareable {
  readonly kind: "scalar";
  readonly text: string;
  readonly isString: boolean;
  readonly tag?: string;
}

/** Text that is written under a tag, as a block where one can stand. */
export class TaggedText {
  readonly tag: string;
  readonly text: string;

  constructor(tag: string, text: string) {
    this.tag = tag;
    this.text = text;
  }
}

export interface CollectionNode extends Shareable {
  readonly kind: "sequence" | "mapping" | "set";
  /** Of a mapping or a set, the keys and values in turn. */
  readonly children: YamlNode[];
}

export type YamlNode = ScalarNode | CollectionNode;

/** YAML 1.1 needs a point in every float, and has its own words for those that are no number. */
function floatSpelling(value: unknown): string {
  return toText(value)
    .replace(/inf|nan/, ".$&")
    .replace(/^-?\d+(?=e)/, "$&.0");
}

function scalarText(value: unknown): string | undefined {
  if (value === null || typeof value === "boolean") return `${value}`;
  if (isStr(value) || isIntegral(value)) return toText(value);
  return isNumeric(value) ? floatSpelling(value) : undefined;
}

function haveOrder(keys: readonly unknown[]): boolean {
  return keys.every(isStr) || keys.every(isNumeric) || keys.every((key) => isDate(key));
}

/** The graph of a value. A list, dict or date that occurs twice is one node, which gets an anchor. */
export function toNodes(root: unknown, sortKeys: boolean): YamlNode {
  const seen = new Map<unknown, YamlNode>();
  let anchors = 0;

  function childrenOf(value: unknown): readonly unknown[] {
    if (Array.isArray(value)) return value;
    const entries = isMapping(value) ? dictEntries(value) : itemsOf(value).map((item) => [item, null]);
    if (sortKeys && haveOrder(entries.map(([key]) => key))) sortWith(entries, ([a], [b]) => compare(a, b));
    // As in JSON, a property that is `undefined` is not there.
    return entries.filter(([, item]) => item !== undefined).flat();
  }

  function visit(value: unknown, depth: number): YamlNode {
    if (value instanceof TaggedText) return { kind: "scalar", ...value, isString: true };
    const text = scalarText(value);
    if (text !== undefined) return { kind: "scalar", text: dissected(text, 0.5), isString: isStr(value) };
    const known = seen.get(value);
    if (known) {
      known.anchor ??= `id${String(++anchors).padStart(3, "0")}`;
      return known;
    }
    checkDepth(depth);
    const node = emptyNode(value);
    if (!(value instanceof Tuple && value.length === 0)) seen.set(value, node);
    if (node.kind !== "scalar")
      for (const child of walked(childrenOf(value), 4)) node.children.push(visit(child, depth + 1));
    return node;
  }

  return visit(root, 0);
}

function emptyNode(value: unknown): YamlNode {
  if (isDate(value)) return { kind: "scalar", text: toText(value), isString: false };
  if (Array.isArray(value)) return { kind: "sequence", children: [] };
  if (isSet(value)) return { kind: "set", children: [] };
  if (isMapping(value)) return { kind: "mapping", children: [] };
  requireDefined(value);
  fail(`a '${typeName(value)}' object cannot be written as YAML`);
}
