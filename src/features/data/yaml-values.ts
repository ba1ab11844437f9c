import type { Alias, Pair, ParsedNode, Scalar } from "yaml";
import { isAlias, isMap, isScalar } from "#yaml";
import { dictEntries, dictKeys, isHashable } from "../../core/values/dict.ts";
import { isMapping } from "../../core/values/kinds.ts";
import { tuple } from "../../core/values/tuple.ts";
import { type DataText, failAt } from "./errors.ts";
import { MAX_ALIASED_VALUES } from "./limits.ts";
import { type Entry, mappingOf } from "./mappings.ts";
import { implicitType, SCALAR_READERS, type ScalarType } from "./yaml-scalars.ts";

/** An application's own tags, such as `!unsafe`. Each gets the value as it reads without the tag. */
export type LocalTags = ReadonlyMap<string, (value: unknown) => unknown>;

export type OnKeys = (mapping: object, keys: readonly [key: unknown, offset: number][]) => void;

const STANDARD_TAG = "tag:yaml.org,2002:";

interface Anchored {
  readonly value: unknown;
  /** How many values it holds, with its own aliases written out. */
  readonly size: number;
}

/** Makes the values of one document from its nodes, whose scalars are all still text. */
export class YamlValues {
  readonly #source: DataText;
  readonly #localTags: LocalTags | undefined;
  readonly #onKeys: OnKeys | undefined;
  /** `null` while the anchor's own value is being read. */
  readonly #anchors = new Map<string, Anchored | null>();
  #written = 0;
  #aliased = 0;

  constructor(source: DataText, localTags?: LocalTags, onKeys?: OnKeys) {
    this.#onKeys = onKeys;
    this.#source = source;
    this.#localTags = localTags;
  }

  of(node: ParsedNode | null): unknown {
    if (node === null) return null;
    if (isAlias(node)) return this.#alias(node);
    const before = this.#written++ + this.#aliased;
    if (node.anchor) this.#anchors.set(node.anchor, null);
    const value = isScalar(node)
      ? this.#scalar(node)
      : this.#tagged(node, isMap(node) ? this.#mapping(node.items) : node.items.map((item) => this.of(item)));
    if (node.anchor) this.#anchors.set(node.anchor, { value, size: this.#written + this.#aliased - before });
    return value;
  }

  #alias(node: Alias.Parsed): unknown {
    const anchored = this.#anchors.get(node.source);
    if (anchored === undefined) this.#fail(node, `no anchor '&${node.source}' comes before; if this is text, quote it`);
    if (anchored === null) this.#fail(node, "the alias stands inside the value that it refers to");
    this.#aliased += anchored.size;
    if (this.#aliased > MAX_ALIASED_VALUES) {
      this.#fail(node, `the aliases expand to more than ${MAX_ALIASED_VALUES.toLocaleString("en")} values`);
    }
    return anchored.value;
  }

  #scalar(node: Scalar.Parsed): unknown {
    const { tag } = node;
    const source = this.#textOf(node);
    const stated = tag?.startsWith(STANDARD_TAG) ? tag.slice(STANDARD_TAG.length) : undefined;
    const type = stated ?? (node.type === "PLAIN" || tag === "!" ? implicitType(source) : "str");
    if (!Object.hasOwn(SCALAR_READERS, type)) this.#refuseTag(node);
    const value = SCALAR_READERS[type as ScalarType](source);
    if (value === undefined) this.#fail(node, `this is not a valid ${type}; if it is text, quote it`);
    return stated ? value : this.#tagged(node, value);
  }

  /** The library ends a block's last line in a newline even where the file has none. PyYAML does not. */
  #textOf({ source, type, range: [start, end] }: Scalar.Parsed): string {
    const { text } = this.#source;
    if (end < text.length || !type?.startsWith("BLOCK")) return source;
    const lastLine = text.slice(Math.max(start, text.lastIndexOf("\n") + 1));
    return lastLine.trim() === "" ? source : source.replace(/\n$/, "");
  }

  #mapping(pairs: readonly Pair<ParsedNode, ParsedNode | null>[]): unknown {
    let inherited: Entry[] = [];
    const own: Entry[] = [];
    for (const { key, value } of pairs) {
      if (isMergeKey(key)) inherited = inherited.concat(this.#merged(key, this.of(value)));
      else own.push([this.#key(key), this.of(value)]);
    }
    const mapping = mappingOf(inherited.length === 0 ? own : inherited.concat(own));
    this.#onKeys?.(
      mapping,
      pairs.filter(({ key }) => !isMergeKey(key)).map(({ key }, index) => [own[index]?.[0], key.range[0]]),
    );
    return mapping;
  }

  #key(node: ParsedNode): unknown {
    const key = this.of(node);
    if (isHashable(key)) return key;
    const isTemplate = this.#source.text.startsWith("{{", node.range[0] - 1);
    this.#fail(node, isTemplate ? "a value that starts with '{{' needs quotes" : "a list or mapping cannot be a key");
  }

  /** Of several mappings the first wins, so its entries come last. */
  #merged(key: ParsedNode, value: unknown): Entry[] {
    const mappings: unknown[] = Array.isArray(value) ? value.toReversed() : [value];
    if (!mappings.every(isMapping)) this.#fail(key, "'<<' takes a mapping or a list of mappings");
    return mappings.flatMap(dictEntries);
  }

  #tagged(node: ParsedNode, value: unknown): unknown {
    const { tag } = node;
    if (tag === undefined || tag === "!" || tag === STANDARD_TAG + (Array.isArray(value) ? "seq" : "map")) return value;
    if (tag === `${STANDARD_TAG}set` && isMapping(value)) return new Set(dictKeys(value));
    if ((tag === `${STANDARD_TAG}omap` || tag === `${STANDARD_TAG}pairs`) && Array.isArray(value)) {
      return value.map((item) => {
        const [entry, extra] = isMapping(item) ? dictEntries(item) : [];
        return entry && !extra ? tuple(entry) : this.#fail(node, "each item of this list must be one 'key: value'");
      });
    }
    return (this.#localTags?.get(tag) ?? this.#refuseTag(node))(value);
  }

  #refuseTag(node: ParsedNode): never {
    const tag = node.tag?.replace(STANDARD_TAG, "!!");
    this.#fail(node, `the tag '${tag}' is not supported here; if it is part of the text, quote the text`);
  }

  #fail({ range: [start, end] }: ParsedNode, cause: string): never {
    failAt(this.#source, { start, end }, cause);
  }
}

function isMergeKey(key: ParsedNode): boolean {
  if (!isScalar(key)) return false;
  return key.tag ? key.tag === `${STANDARD_TAG}merge` : key.type === "PLAIN" && key.source === "<<";
}
