import type { Bound } from "../../core/engine/language.ts";
import type { Binding, BlockSymbol, Dependency, Symbols } from "../../core/engine/symbols.ts";
import type { Document } from "../project.ts";
import type { Adapter } from "./adapter.ts";
import { Fields } from "./fields.ts";
import { groupBy, valueFor } from "./grouping.ts";
import { type Mention, MentionReader } from "./mentions.ts";
import { type NestedScope, Scopes } from "./scopes.ts";
import { readTags, spanAt, type Tag, touches } from "./tags.ts";

/** What the editor knows of one version of one template. Each part is worked out when it is first needed. */
export class Analysis {
  readonly document: Document;
  readonly template: Bound;
  readonly symbols: Symbols;
  readonly #adapter: Adapter;
  #tags: readonly Tag[] | undefined;
  #reader: MentionReader | undefined;
  readonly #parts = new Map<string | undefined, readonly Mention[]>();
  #supers: ReadonlyMap<string | undefined, readonly Mention[]> | undefined;
  #byName: ReadonlyMap<string, readonly Mention[]> | undefined;
  #scopes: Scopes | undefined;
  #fields: Fields | undefined;

  constructor(document: Document, template: Bound, adapter: Adapter) {
    this.document = document;
    this.template = template;
    this.symbols = template.symbols;
    this.#adapter = adapter;
  }

  get text(): string {
    return this.document.text;
  }

  get tags(): readonly Tag[] {
    this.#tags ??= readTags(this.text, this.#adapter.tagsOf(this.template), this.#adapter.opaqueTags);
    return this.#tags;
  }

  get mentions(): readonly Mention[] {
    return this.#read().mentions;
  }

  get fields(): Fields {
    this.#fields ??= new Fields(this.mentions);
    return this.#fields;
  }

  get scopes(): Scopes {
    this.#scopes ??= new Scopes(this.symbols.root);
    return this.#scopes;
  }

  /** The tag between whose delimiters the offset lies. */
  tagAt(offset: number): Tag | undefined {
    return [offset - 1, offset].map((at) => spanAt(this.tags, at)).find((tag) => tag && touches(tag.contents, offset));
  }

  mentionAt(offset: number): Mention | undefined {
    return spanAt(this.mentions, offset);
  }

  /** The mention of the name of the tag that starts at or around the offset. */
  nameOfTagAt(offset: number): Mention | undefined {
    const word = spanAt(this.tags, offset)?.words[0];
    return word && this.mentionAt(word.start);
  }

  mentionsNamed(name: string): readonly Mention[] {
    if (!this.#byName && !this.text.includes(name)) return [];
    this.#byName ??= groupBy(this.mentions, (mention) => mention.name);
    return this.#byName.get(name) ?? [];
  }

  /** The mentions of blocks and partials of one name, or of any. */
  partsNamed(name: string | undefined): readonly Mention[] {
    const mentions = name === undefined ? this.mentions : this.mentionsNamed(name);
    return valueFor(this.#parts, name, () => mentions.filter(({ kind }) => kind === "block" || kind === "partial"));
  }

  /** The name of the block or partial that a scope is the body of. */
  partOf({ start }: NestedScope): string {
    const word = spanAt(this.tags, start)?.words[1];
    return (word && this.mentionAt(word.start)?.name) ?? "";
  }

  /** Each `super` in a block. */
  supersIn(block: string): readonly Mention[] {
    this.#supers ??= groupBy(this.mentionsNamed("super"), ({ start }) => this.blocksAt(start)[0]);
    return this.#supers.get(block) ?? [];
  }

  dependencyOf(tag: Tag): Dependency | undefined {
    return this.#read().dependencies.get(tag);
  }

  /** The names of the blocks and partials around the offset, the innermost first. */
  blocksAt(offset: number): string[] {
    const parts = this.scopes.around(offset).filter(({ kind }) => kind === "block" || kind === "partial");
    return parts.map((scope) => this.partOf(scope));
  }

  /** What the template itself binds in the scopes around the offset, or without one at its top level. */
  bindingsAt(offset?: number, name?: string): Map<string, Binding> {
    return bindingsIn(offset === undefined ? [this.scopes.root] : this.scopes.around(offset), name);
  }

  /** What a block of this template, or a child's in its place, is given by the text around it. */
  bindingsAround(block: BlockSymbol | undefined, name?: string): Map<string, Binding> {
    const tag = block && this.tagAt(block.nameSpan.start);
    if (!block || !tag || !this.#adapter.seesLocals(tag)) return this.bindingsAt(undefined, name);
    const around = this.scopes.around(block.nameSpan.start);
    return bindingsIn(around.slice(around.findIndex(({ kind }) => kind !== "plain") + 1), name);
  }

  #read(): MentionReader {
    this.#reader ??= new MentionReader(this.text, this.symbols, this.tags);
    return this.#reader;
  }
}

/** All that these scopes define, or what they do under one name. The first scope is the innermost. */
function bindingsIn(scopes: readonly NestedScope[], name: string | undefined): Map<string, Binding> {
  const bindings = new Map<string, Binding>();
  for (const scope of scopes.toReversed()) {
    for (const binding of name === undefined ? scope.bindings.values() : [scope.bindings.get(name)]) {
      if (binding && binding.definitions.length > 0) bindings.set(binding.name, binding);
    }
  }
  return bindings;
}
