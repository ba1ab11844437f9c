import type { Binding } from "../../core/engine/symbols.ts";
import type { Member, Mention, Variable } from "./mentions.ts";
import { is } from "./tags.ts";

/** Longer paths are not worth remembering, and would take memory by the square of their length. */
const LONGEST_PATH = 200;

/** The fields that a template reads, by the path of their owner. In a loop over `order.lines`, that is `order.lines[]`. */
export class Fields {
  readonly #byOwner = new Map<string, Member[]>();
  /** By the offset of a variable's definition, the path that it stands for. */
  readonly #aliases = new Map<number | undefined, string>();

  constructor(mentions: readonly Mention[]) {
    const paths = new Map<Mention, string[]>();
    for (const [index, mention] of mentions.entries()) {
      if (mention.kind === "variable") {
        if (mention.isDefinition) this.#noteAlias(mention, mentions[index + 1]);
        else paths.set(mention, this.pathsOf(mention.name, mention.binding));
      } else if (mention.kind === "member" && !/^\d/.test(mention.name)) {
        const owners = paths.get(mention.owner)?.filter(({ length }) => length < LONGEST_PATH) ?? [];
        for (const owner of owners) this.#add(owner, mention);
        paths.set(
          mention,
          owners.map((owner) => `${owner}.${mention.name}`),
        );
      }
    }
  }

  of(path: string): readonly Member[] {
    return this.#byOwner.get(path) ?? [];
  }

  /** The name itself, and then the path that it stands for, if any. */
  pathsOf(name: string, binding: Binding | undefined): string[] {
    const alias = this.#aliases.get(binding?.definitions[0]?.start);
    return alias === undefined ? [name] : [name, alias];
  }

  #add(owner: string, member: Member): void {
    const members = this.#byOwner.get(owner);
    if (members) members.push(member);
    else this.#byOwner.set(owner, [member]);
  }

  /** For `for name in a.b` and `name = a.b`. */
  #noteAlias({ tag, start }: Variable, source: Mention | undefined): void {
    if (source?.kind !== "variable" || source.tag !== tag || source.isDefinition) return;
    const { words } = tag;
    let index = words.findIndex((word) => word.start === source.start);
    const isItem = tag.name === "for" && index === 3;
    if (words[index - 2]?.start !== start || !(isItem || is(words[index - 1], "="))) return;
    let path = this.pathsOf(source.name, source.binding).at(-1);
    for (; is(words[index + 1], "."); index += 2) path += `.${words[index + 2]?.text}`;
    const next = words[index + 1];
    const isWhole = next?.type !== "other" || is(next, ",") || (isItem && is(next, "|"));
    if (isWhole && path && path.length < LONGEST_PATH) this.#aliases.set(start, isItem ? `${path}[]` : path);
  }
}
