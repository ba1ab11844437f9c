import type { Binding, Dependency, Scope, Symbols } from "../../engine/symbols.ts";
import type { Span } from "../../errors/source.ts";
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

/** The tags whose first word names a part of the template. */
const PART_TAGS: ReadonlyMap<string, readonly [kind: "block" | "partial", isDefinition: boolean]> = new Map([
  ["block", ["block", true]],
  ["endblock", ["block", false]],
  ["partialdef", ["partial", true]],
  ["endpartialdef", ["partial", false]],
  ["partial", ["partial", false]],
]);

export class MentionReader {
  /** In the order of the text. */
  readonly mentions: Mention[] = [];
  readonly dependencies = new Map<Tag | undefined, Dependency>();
  readonly #text: string;
  /** By the offset of each name. */
  readonly #bindings = new Map<number, [binding: Binding, isDefinition: boolean]>();
  /** Django's named cycles, which later tags refer to without reading the variable. */
  readonly #cycles = new Map<string, Binding>();
  readonly #builtins: ReadonlyMap<number, Symbols["builtins"][number]>;

  constructor(text: string, symbols: Symbols, tags: readonly Tag[]) {
    this.#text = text;
    this.#builtins = new Map(symbols.builtins.map((use) => [use.span.start, use]));
    for (const { span, binding } of symbols.references()) this.#bindings.set(span.start, [binding, false]);
    this.#noteDefinitions(symbols.root);
    for (const dependency of symbols.dependencies)
      this.dependencies.set(spanAt(tags, dependency.span.start), dependency);
    for (const tag of tags) this.#read(tag);
  }

  #noteDefinitions({ bindings, children }: Scope): void {
    for (const binding of bindings.values()) {
      for (const { start } of binding.definitions) this.#bindings.set(start, [binding, true]);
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
        const mention = this.#classify(tag, index, found, open.at(-1));
        found[index] = mention;
        if (mention) this.mentions.push(mention);
      }
    }
  }

  /** Such a name may hold hyphens, and so be several words. */
  #readPartName(tag: Tag, start: number): void {
    const [kind, isDefinition] = PART_TAGS.get(tag.name) as ["block" | "partial", boolean];
    const [name = ""] = this.#text.slice(start, tag.contents.end).split(/:?(?:\s|$)/, 1);
    this.mentions.push({ kind, name, tag, isDefinition, start, end: start + name.length });
  }

  #readTemplateName(tag: Tag, { text, start, end }: Word): void {
    const names = this.dependencies.get(tag)?.choices.flat() ?? [];
    const name = names.find((each) => each === text || text.startsWith(`${each}#`));
    if (name === undefined) return;
    const common = { tag, isDefinition: false };
    this.mentions.push({ ...common, kind: "template", name, start, end: start + name.length });
    if (name === text) return;
    const partial = text.slice(name.length + 1);
    this.mentions.push({ ...common, kind: "partial", name: partial, template: name, start: end - partial.length, end });
  }

  #classify(tag: Tag, index: number, found: readonly (Mention | undefined)[], bracket?: Bracket): Mention | undefined {
    const { words } = tag;
    const { text: name, start, end } = words[index] as Word;
    const [bound, defines = false] = this.#bindings.get(start) ?? [];
    // A tag may make up a name, and give it the span of some other text.
    const isCycleName = /^(reset)?cycle$/.test(tag.name) && words.length === 2;
    const binding = bound?.name === name ? bound : isCycleName ? this.#cycles.get(name) : undefined;
    if (binding && defines && tag.name === "cycle") this.#cycles.set(name, binding);
    const common = { name, tag, start, end, isDefinition: false };
    if (index === 0 && tag.name) return { ...common, kind: "tag" };
    if (tag.name === "from" && is(words[index - 1], "import", ",") && (binding || is(words[index + 1], "as"))) {
      if (!bracket) return { ...common, kind: "imported", binding };
    }
    if (binding) return { ...common, kind: "variable", binding, isDefinition: defines };
    const builtin = this.#builtins.get(start);
    if (builtin) return { ...common, kind: builtin.kind };
    if (is(words[index - 1], "|")) return { ...common, kind: "filter" };
    if (is(words[index - 1], ".")) {
      const owner = pathIn(found[index - 2]);
      if (owner?.kind === "variable" && owner.name === "self" && owner.binding.kind === "implicit") {
        return { ...common, kind: "block" };
      }
      return owner && { ...common, kind: "member", owner };
    }
    if (!is(words[index + 1], "=")) return undefined;
    const callee = bracket && pathIn(found[bracket.index - 1]);
    if (callee) return { ...common, kind: "keyword", callee };
    return tag.name === "include" && !bracket ? { ...common, kind: "passed", isDefinition: true } : undefined;
  }
}

function pathIn(mention: Mention | undefined): Variable | Member | undefined {
  return mention?.kind === "variable" || mention?.kind === "member" ? mention : undefined;
}
