import type { Bound } from "../../engine/language.ts";
import type { Binding, BlockSymbol, Dependency, Scope, Symbols } from "../../engine/symbols.ts";
import type { Document } from "../project.ts";
import type { Adapter } from "./adapter.ts";
import { Fields } from "./fields.ts";
import { type Mention, MentionReader } from "./mentions.ts";
import { readTags, spanAt, type Tag, touches } from "./tags.ts";

/** What the editor knows of one version of one template. Each part is worked out when it is first needed. */
export class Analysis {
  readonly document: Document;
  readonly template: Bound;
  readonly symbols: Symbols;
  readonly #adapter: Adapter;
  #tags: readonly Tag[] | undefined;
  #reader: MentionReader | undefined;
  #parts: readonly Mention[] | undefined;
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

  /** The tag between whose delimiters the offset lies. */
  tagAt(offset: number): Tag | undefined {
    return [offset - 1, offset].map((at) => spanAt(this.tags, at)).find((tag) => tag && touches(tag.contents, offset));
  }

  mentionAt(offset: number): Mention | undefined {
    return spanAt(this.mentions, offset);
  }

  /** The mentions of blocks and partials of one name, or of any. */
  partsNamed(name: string | undefined): readonly Mention[] {
    this.#parts ??= this.mentions.filter(({ kind }) => kind === "block" || kind === "partial");
    return name === undefined ? this.#parts : this.#parts.filter((part) => part.name === name);
  }

  dependencyOf(tag: Tag): Dependency | undefined {
    return this.#read().dependencies.get(tag);
  }

  /** Those around the offset, the innermost first. */
  blocksAt(offset: number): [name: string, block: BlockSymbol][] {
    const around = [...this.symbols.blocks].filter(([, { span }]) => touches(span, offset));
    return around.sort(([, a], [, b]) => b.span.start - a.span.start);
  }

  /** What the template itself binds in the scopes around the offset, or without one at its top level. */
  bindingsAt(offset?: number): Map<string, Binding> {
    const bindings = new Map<string, Binding>();
    const scopes: Scope[] = [this.symbols.root];
    for (const scope of scopes) {
      for (const [name, binding] of scope.bindings) if (binding.definitions.length > 0) bindings.set(name, binding);
      if (offset === undefined) break;
      for (const child of scope.children.values()) if (touches(child.span, offset)) scopes.push(child);
    }
    return bindings;
  }

  /** What a block of this template, or a child's in its place, is given by the text around it. */
  bindingsAround(block: BlockSymbol | undefined): Map<string, Binding> {
    const tag = block && this.tagAt(block.nameSpan.start);
    if (!block || !tag || !this.#adapter.seesLocals(tag)) return this.bindingsAt();
    const isOutside = ({ definitions: [first] }: Binding): boolean => !first || !touches(block.span, first.start);
    return new Map([...this.bindingsAt(), ...[...this.bindingsAt(tag.start)].filter(([, each]) => isOutside(each))]);
  }

  #read(): MentionReader {
    this.#reader ??= new MentionReader(this.text, this.symbols, this.tags);
    return this.#reader;
  }
}
