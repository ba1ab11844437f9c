import type { Binding, Dependency, Scope, Symbols } from "../../core/engine/symbols.ts";
import type { Span } from "../../core/errors/source.ts";
import { type Bracket, followBrackets, is, spanAt, type Tag, type Word } from "./tags.ts";

/** Says what each name in a template's tags is, as far as that template alone can tell. */

type Kind<Name extends string, Fields = unknown> = Span & {
  readonly kind: Name;
  readonly name: string;
  readonly tag: Tag;
  readonly isDefinition: boolean;
} & Readonly<Fields>;

export type Variable = Kind<"variable", { binding: Binding }>;
export type Member = Kind<"member", { owner: Variable | Member }>;

export type Mention =
  | Variable
  | Member
  | Kind<"tag" | "filter" | "test" | "template" | "block">
  /** With `template`, the `row` of `"page.html#row"`. */
  | Kind<"partial", { template?: string }>
  /** The `a` of `from "x" import a`. It has a `binding` unless an alias follows. */
  | Kind<"imported", { binding: Binding | undefined }>
  /** The `size` of `field(size=2)`. */
  | Kind<"keyword", { callee: Variable | Member }>
  /** The `a` of Django's `include "x" with a=1`. */
  | Kind<"passed">;

interface Details {
  readonly isDefinition?: boolean;
  readonly binding?: Binding | undefined;
  readonly owner?: Mention;
  readonly callee?: Mention;
  readonly template?: string;
}

/** The tags whose first word names a part of the template. */
const PART_TAGS: ReadonlyMap<string, readonly [kind: "block" | "partial", isDefinition: boolean]> = new Map([
  ["block", ["block", true]],
  ["endblock", ["block", false]],
  ["partialdef", ["partial", true]],
  ["endpartialdef", ["partial", false]],
  ["partial", ["partial", false]],
]);

/** A project has some hundred thousand, and searching them is quick only if all have one shape. */
function mention(
  kind: Mention["kind"],
  { text: name, start, end }: Span & { readonly text: string },
  tag: Tag,
  details: Details = {},
): Mention {
  const { isDefinition = false, binding, owner, callee, template } = details;
  return { kind, name, start, end, tag, isDefinition, binding, owner, callee, template } as Mention;
}

export class MentionReader {
  /** In the order of the text. */
  readonly mentions: Mention[] = [];
  readonly dependencies = new Map<Tag | undefined, Dependency>();
  readonly #text: string;
  /** By the offset of each name. */
  readonly #reads = new Map<number, Binding>();
  readonly #definitions = new Map<number, Binding>();
  /** Django's named cycles, which later tags refer to without reading the variable. */
  readonly #cycles = new Map<string, Binding>();
  readonly #builtins: ReadonlyMap<number, Symbols["builtins"][number]>;

  constructor(text: string, symbols: Symbols, tags: readonly Tag[]) {
    this.#text = text;
    this.#builtins = new Map(symbols.builtins.map((use) => [use.span.start, use]));
    for (const { span, binding } of symbols.references()) this.#reads.set(span.start, binding);
    this.#noteDefinitions(symbols.root);
    for (const dependency of symbols.dependencies)
      this.dependencies.set(spanAt(tags, dependency.span.start), dependency);
    for (const tag of tags) this.#read(tag);
  }

  #noteDefinitions({ bindings, children }: Scope): void {
    for (const binding of bindings.values()) {
      for (const { start } of binding.definitions) this.#definitions.set(start, binding);
    }
    for (const child of children.values()) this.#noteDefinitions(child);
  }

  #read(tag: Tag): void {
    const { words } = tag;
    const found: (Mention | undefined)[] = [];
    const open: Bracket[] = [];
    for (const [index, word] of words.entries()) {
      followBrackets(open, word, index);
      if (word.type === "string") this.#readTemplateName(tag, word);
      else if (index === 1 && PART_TAGS.has(tag.name)) {
        this.#readPartName(tag, word.start);
        return;
      } else if (word.type === "name") {
        const classified = this.#classify(tag, index, found, open.at(-1));
        found[index] = classified;
        if (classified) this.mentions.push(classified);
      }
    }
  }

  /** Such a name may hold hyphens, and so be several words. */
  #readPartName(tag: Tag, start: number): void {
    const [kind, isDefinition] = PART_TAGS.get(tag.name) as ["block" | "partial", boolean];
    const [name = ""] = this.#text.slice(start, tag.contents.end).split(/:?(?:\s|$)/, 1);
    this.mentions.push(mention(kind, { text: name, start, end: start + name.length }, tag, { isDefinition }));
  }

  #readTemplateName(tag: Tag, { text, start, end }: Word): void {
    const names = this.dependencies.get(tag)?.choices.flat() ?? [];
    const name = names.find((each) => each === text || text.startsWith(`${each}#`));
    if (name === undefined) return;
    this.mentions.push(mention("template", { text: name, start, end: start + name.length }, tag));
    if (name === text) return;
    const partial = text.slice(name.length + 1);
    this.mentions.push(
      mention("partial", { text: partial, start: end - partial.length, end }, tag, { template: name }),
    );
  }

  #classify(tag: Tag, index: number, found: readonly (Mention | undefined)[], bracket?: Bracket): Mention | undefined {
    const { words } = tag;
    const word = words[index] as Word;
    const { text: name, start } = word;
    if (index === 0 && tag.name) return mention("tag", word, tag);
    const defined = this.#definitions.get(start);
    const bound = defined ?? this.#reads.get(start);
    const isCycleName = (tag.name === "cycle" || tag.name === "resetcycle") && words.length === 2;
    // A tag may make up a name, and give it the span of some other text.
    const binding = bound?.name === name ? bound : isCycleName ? this.#cycles.get(name) : undefined;
    if (binding && defined && tag.name === "cycle") this.#cycles.set(name, binding);
    if (tag.name === "from" && is(words[index - 1], "import", ",") && (binding || is(words[index + 1], "as"))) {
      if (!bracket) return mention("imported", word, tag, { binding });
    }
    if (binding) return mention("variable", word, tag, { binding, isDefinition: defined !== undefined });
    const builtin = this.#builtins.get(start);
    if (builtin) return mention(builtin.kind, word, tag);
    if (is(words[index - 1], "|")) return mention("filter", word, tag);
    if (is(words[index - 1], ".")) {
      const owner = pathIn(found[index - 2]);
      if (owner?.kind === "variable" && owner.name === "self" && owner.binding.kind === "implicit") {
        return mention("block", word, tag);
      }
      return owner && mention("member", word, tag, { owner });
    }
    if (!is(words[index + 1], "=")) return undefined;
    const callee = bracket && pathIn(found[bracket.index - 1]);
    if (callee) return mention("keyword", word, tag, { callee });
    return tag.name === "include" && !bracket ? mention("passed", word, tag, { isDefinition: true }) : undefined;
  }
}

function pathIn(found: Mention | undefined): Variable | Member | undefined {
  return found?.kind === "variable" || found?.kind === "member" ? found : undefined;
}
