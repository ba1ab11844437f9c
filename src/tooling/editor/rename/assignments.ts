import type { Binding } from "../../../core/engine/symbols.ts";
import type { Analysis } from "../analysis.ts";
import { bodyTagsOf } from "../cursor.ts";
import { groupBy, valueFor } from "../grouping.ts";
import type { HelpTable } from "../language-help.ts";
import type { Mention } from "../mentions.ts";
import { spanAt, type Tag } from "../tags.ts";

/** The tags whose names have their values for the whole body. */
const BINDING_TAGS: ReadonlySet<string> = new Set(["for", "asyncEach", "asyncAll", "with"]);

interface Stretch {
  readonly start: number;
  end: number;
}

/** A tag with a body, which may not run. */
interface Body {
  readonly tag: Tag;
  readonly laterTags: readonly string[];
  /** What the present branch has assigned so far. */
  assigned: Map<Binding, Stretch>;
  /** What all the earlier branches assign. */
  common?: Binding[];
  hasElse?: boolean;
}

/** The binding that a mention gives a value to. */
export function bindingDefinedBy(mention: Mention): Binding | undefined {
  return mention.kind === "imported" || (mention.kind === "variable" && mention.isDefinition)
    ? mention.binding
    : undefined;
}

/** Where in one template the variables of one name have surely been given a value, whichever branches run. */
export class Assignments {
  /** From where on the template surely has a parent. */
  extendsFrom = Infinity;
  readonly #analysis: Analysis;
  readonly #stretches = new Map<Binding, Stretch[]>();
  readonly #open: Body[] = [];
  #calls: Stretch[] | undefined;

  constructor(analysis: Analysis, name: string, help: HelpTable) {
    this.#analysis = analysis;
    const definitions = groupBy(analysis.mentionsNamed(name), ({ tag }) => tag);
    const written = new Set(analysis.tags.map((tag) => tag.name));
    const assignAll = (tag: Tag, offset: number, onEntry = false): void => {
      for (const binding of definitions.get(tag)?.map(bindingDefinedBy) ?? []) {
        if (binding && this.isBoundOnEntry(binding) === onEntry) this.#assign(binding, offset);
      }
    };
    for (const tag of analysis.tags) {
      const body = this.#open.at(-1);
      if (body && (body.laterTags.includes(tag.name) || /^el(se|if|seif)$/.test(tag.name))) {
        const common = this.#endBranch(body, tag);
        if (tag.name !== body.laterTags.at(-1)) continue;
        this.#open.pop();
        if (body.hasElse && body.tag.name === "if") for (const binding of common) this.#assign(binding, tag.end);
        if (body.tag.name !== "macro") assignAll(body.tag, tag.end);
        continue;
      }
      const laterTags = bodyTagsOf(tag, help, written);
      // A macro may call itself, while other tags assign only after their body.
      if (laterTags.length === 0 || tag.name === "macro") assignAll(tag, tag.end);
      if (tag.name === "extends" && !body) this.extendsFrom = Math.min(this.extendsFrom, tag.end);
      if (laterTags.length === 0) continue;
      this.#open.push({ tag, laterTags, assigned: new Map() });
      assignAll(tag, tag.end, true);
    }
  }

  /** As a parameter is, or the variable of a loop or comprehension. */
  isBoundOnEntry(binding: Binding): boolean {
    const [first] = binding.definitions;
    const tag = first && this.#analysis.tagAt(first.start);
    if (!tag) return false;
    const { start, end } = this.#analysis.scopes.homeOf(binding);
    return binding.kind === "parameter" || BINDING_TAGS.has(tag.name) || (tag.start < start && end < tag.end);
  }

  isAssigned(binding: Binding, offset: number): boolean {
    return spanAt(this.#stretches.get(binding) ?? [], offset) !== undefined;
  }

  /** The first place from this offset on at which the code of a macro may run. */
  nextCall(offset: number): number {
    const { mentions, scopes, symbols, text } = this.#analysis;
    if (!this.#calls) {
      const isCall = (mention: Mention): boolean =>
        mention.kind === "block" ||
        (mention.kind === "variable" && !mention.isDefinition && mention.binding.kind === "macro");
      const places = [...mentions.filter(isCall), ...symbols.dependencies.map(({ span }) => span)]
        .map(({ start }) => start)
        .filter((start) => !scopes.around(start).some(({ kind }) => kind === "macro"))
        .sort((a, b) => a - b);
      this.#calls = [...places, text.length].map((end, index) => ({ start: places[index - 1] ?? 0, end }));
    }
    return spanAt(this.#calls, offset)?.end ?? offset;
  }

  #assign(binding: Binding, start: number): void {
    if (this.isAssigned(binding, start)) return;
    const stretch = { start, end: Infinity };
    valueFor(this.#stretches, binding, (): Stretch[] => []).push(stretch);
    this.#open.at(-1)?.assigned.set(binding, stretch);
  }

  /** Gives what all the branches so far assign. */
  #endBranch(body: Body, tag: Tag): Binding[] {
    const { assigned, common = [...assigned.keys()] } = body;
    for (const stretch of assigned.values()) stretch.end = tag.start;
    body.assigned = new Map();
    body.hasElse ||= tag.name === "else";
    body.common = common.filter((binding) => assigned.has(binding));
    return body.common;
  }
}
