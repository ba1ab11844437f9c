import type { Binding } from "../../../core/engine/symbols.ts";
import type { Analysis } from "../analysis.ts";
import { passedBy, sharesContext } from "../definitions.ts";
import { valueFor } from "../grouping.ts";
import type { Occurrence } from "../navigation.ts";
import { isComputed, type Link, type ProjectIndex } from "../project-index.ts";
import { type NestedScope, outwardsFrom } from "../scopes.ts";
import { is, openBrackets, type Tag } from "../tags.ts";
import { Assignments, bindingDefinedBy } from "./assignments.ts";

/** What can hold a variable: a scope, or Django's `include … with`. */
export type Holder = NestedScope | Tag;

/** Where a mention puts a value, if it is a definition. */
export function holdersOf({ adapter }: ProjectIndex, { analysis: { scopes }, mention }: Occurrence): Holder[] {
  if (mention.kind === "passed") return [mention.tag];
  const binding = bindingDefinedBy(mention);
  if (!binding) return [];
  const home = scopes.homeOf(binding);
  // Django runs a partial in the scope that shows it, and Nunjucks puts the macros of a block into the context.
  const isDeclared = ["macro", "import", "from"].includes(mention.tag.name) && binding.kind !== "parameter";
  const isShared =
    home.kind === "partial" || (adapter.scoping.macrosSeeOnlyContext && isDeclared && home.kind !== "plain");
  return [...scopes.definedAt(mention.start), ...(isShared ? [scopes.root] : [])];
}

/**
 * Which of the variables around a place some code sees. A block of Jinja's that is not `scoped` sees `no locals`. A
 * macro of Nunjucks' sees the `context`, and so cannot count on any local, even one of a template that includes its own.
 */
type View = "all" | "no locals" | "context";

interface Place {
  readonly offset: number;
  readonly view: View;
  /** That of the read which stands here. */
  readonly binding?: Binding | undefined;
  /** The block or partial that starts here, of which the place is just outside. */
  readonly part?: NestedScope | undefined;
}

/**
 * Follows reads of one name outwards, along every way that a render can take, to all that may give them their value.
 * Where navigation makes its best guess, this errs on the side of too much. Each way is taken once for all reads.
 *
 * The private methods that return a boolean say whether the name surely has a value by then.
 */
export class Sources {
  /** Each holder in which a read may look for the name, with the template of the first read to do so. */
  readonly holders = new Map<Holder, Analysis>();
  /** A template through which a read may reach the application's data. */
  entry: Analysis | undefined;
  readonly #index: ProjectIndex;
  readonly #name: string;
  readonly #assignments = new Map<Analysis, Assignments>();
  readonly #answers = new Map<Analysis | undefined, Map<string, boolean>>();
  /** Kept in a list, since a chain of templates may be longer than the stack is deep. */
  readonly #pending: (() => void)[] = [];
  #orphans: readonly Analysis[] | undefined;
  #reader!: Analysis;

  /** Without a name, it follows a read of any name at all. */
  constructor(index: ProjectIndex, name = "") {
    this.#index = index;
    this.#name = name;
  }

  follow(reads: readonly Occurrence[]): this {
    for (const { analysis, mention } of reads) {
      const binding = mention.kind === "variable" ? mention.binding : undefined;
      this.#run(analysis, () => this.#trace(analysis, { offset: mention.start, view: "all", binding }));
    }
    return this;
  }

  /** Follows the reads of whatever templates these lead to. */
  followLinks(links: readonly Link[]): this {
    for (const link of links) this.#run(link.from, () => this.#cross(link, "all"));
    return this;
  }

  /** A template with a read that may look in such a holder. */
  readerOf(isWanted: (holder: Holder) => boolean): Analysis | undefined {
    return [...this.holders].find(([holder]) => isWanted(holder))?.[1];
  }

  #run(reader: Analysis, start: () => void): void {
    this.#reader = reader;
    start();
    while (this.#pending.length > 0) this.#pending.pop()?.();
  }

  #trace(analysis: Analysis, place: Place): void {
    if (this.#within(analysis, place)) return;
    const isCut = analysis.scopes.around(place.offset).some((scope) => this.#seesOnlyContext(analysis, scope));
    this.#leave(analysis, isCut ? "context" : place.view);
  }

  /** Nunjucks runs the body of a `call` in the frame of the macro that calls it, if that is of the same file. */
  #seesOnlyContext(analysis: Analysis, { kind }: NestedScope): boolean {
    if (!this.#index.adapter.scoping.macrosSeeOnlyContext) return false;
    return kind === "macro" || (kind === "caller" && analysis.mentionsNamed("caller").length > 0);
  }

  /** Looks in the template and its ancestors. */
  #within(analysis: Analysis, place: Place): boolean {
    const { offset, part } = place;
    let { view } = place;
    let latest = offset;
    for (const scope of part ? outwardsFrom(part.parent) : analysis.scopes.around(offset)) {
      const isSeen = scope.kind === "root" || view !== "no locals";
      if (isSeen && this.#lookIn(analysis, scope, { ...place, view }, latest)) return true;
      if (scope.kind === "block" || scope.kind === "partial") {
        const name = analysis.partOf(scope);
        if (scope.kind === "partial") return this.#placed(analysis, "partial", name, view);
        const blockView = view === "context" ? view : "all";
        this.#visitRelatives(analysis, name, blockView);
        return this.#placed(analysis, "block", name, blockView);
      }
      if (scope.kind === "macro") {
        // It may be called from a block, when the parents have assigned theirs.
        this.#once(analysis, "parents", () => this.#noteParents(analysis));
        if (scope.parent?.kind === "root") latest = this.#assignmentsIn(analysis).nextCall(scope.end);
      }
      if (!this.#seesOnlyContext(analysis, scope)) continue;
      view = "context";
      if (scope.kind === "caller") this.#once(analysis, "callers", () => this.#noteCallers(analysis));
    }
    return false;
  }

  /** Code in a macro runs no sooner than `latest`. */
  #lookIn(analysis: Analysis, scope: NestedScope, { offset, view, binding }: Place, latest: number): boolean {
    const assignments = this.#assignmentsIn(analysis);
    const own = scope.bindings.get(this.#name);
    const isInView = view !== "context" || scope.kind === "root";
    if (!own || !assignments.isBoundOnEntry(own)) {
      this.#note(scope);
      return own !== undefined && isInView && [offset, latest].some((place) => assignments.isAssigned(own, place));
    }
    const start = own.definitions[0]?.start ?? 0;
    const header = analysis.tagAt(start) as Tag;
    const isInHeader = offset < header.end;
    // The `rows` after `in` is not that of `for rows in rows`.
    if (isInHeader && binding && !startsAs(binding, own)) return false;
    this.#note(scope);
    if (!this.#index.adapter.scoping.bindsInOrder) return true;
    // Nunjucks runs a loop's `else` in the loop's scope, and gives a default only the parameters before its own.
    const isSet = isInHeader ? start < itemStartIn(header, offset) : assignments.isAssigned(own, offset);
    return isSet && (isInView || binding === own);
  }

  /** Looks at each place where the template or an ancestor shows a block or partial. */
  #placed(analysis: Analysis, kind: "block" | "partial", name: string, view: View): boolean {
    return this.#once(analysis, `${kind} ${name} ${view}`, () => {
      const own = this.#placesOf(analysis, kind, name).map((place) =>
        this.#within(analysis, view === "context" ? { ...place, view } : place),
      );
      const tags = analysis.symbols.dependencies.filter((tag) => tag.kind === "extends");
      if (kind === "partial") return own.length > 0 && !own.includes(false) && !this.#isIncludedInPart(analysis);
      if (tags.length === 0) return !own.includes(false);
      const parents = tags.flatMap((tag) => this.#index.targetsOf(tag, analysis));
      const inherited = parents.map((parent) => this.#placed(parent, kind, name, view));
      const isKnown = parents.length > 0 && !tags.some(isComputed);
      return (this.#handsUp(analysis) || (isKnown && !inherited.includes(false))) && !own.includes(false);
    });
  }

  #placesOf(analysis: Analysis, kind: "block" | "partial", name: string): Place[] {
    const { extendsFrom } = this.#assignmentsIn(analysis);
    return analysis.partsNamed(name).flatMap((mention): Place | [] => {
      const { tag, isDefinition } = mention;
      if (mention.kind !== kind || tag.name.startsWith("end") || tag.name === "include") return [];
      if (!isDefinition) return { offset: mention.start, view: kind === "block" ? "no locals" : "all" };
      const part = analysis.scopes.around(mention.start).find((scope) => scope.kind === kind);
      const isOverride = extendsFrom <= tag.start && part?.parent?.kind === "root";
      if (kind === "block" ? isOverride : !is(tag.words[2], "inline")) return [];
      return { offset: tag.start, part, view: this.#index.adapter.seesLocals(tag) ? "all" : "no locals" };
    });
  }

  /** A descendant may show the block elsewhere, or call it as `super`. An unknown parent may be any template. */
  #visitRelatives(analysis: Analysis, name: string, view: View): void {
    const index = this.#index;
    const traceAll = (members: readonly Analysis[]): void => {
      for (const member of members) {
        const supers = index.adapter.scoping.superSeesLocals ? member.supersIn(name) : [];
        const places = [
          ...this.#placesOf(member, "block", name),
          ...supers.map(({ start }) => ({ offset: start, view })),
        ];
        for (const place of places) this.#pending.push(() => this.#trace(member, place));
      }
    };
    this.#once(analysis, `relatives ${name} ${view}`, () => {
      traceAll(index.descendantsOf(analysis));
      this.#once(analysis, "parents", () => this.#noteParents(analysis));
      if (this.#hasUnknownAncestor(analysis)) this.#once(undefined, `all ${name}`, () => traceAll(index.all()));
      this.#once(undefined, `orphans ${name}`, () => {
        this.#orphans ??= index.orphans();
        traceAll(this.#orphans);
      });
    });
  }

  #noteCallers(analysis: Analysis): void {
    for (const { start } of analysis.mentionsNamed("caller")) {
      for (const scope of analysis.scopes.around(start)) this.#note(scope);
    }
  }

  #noteParents(analysis: Analysis): void {
    const note = (members: readonly Analysis[]): void => {
      if (!this.#index.adapter.scoping.skipsTopLevelOfChild)
        for (const member of members) this.#note(member.scopes.root);
    };
    note(this.#index.ancestorsOf(analysis));
    if (this.#hasUnknownAncestor(analysis)) this.#once(undefined, "all", () => note(this.#index.all()));
  }

  #hasUnknownAncestor(analysis: Analysis): boolean {
    return [analysis, ...this.#index.ancestorsOf(analysis)].some(({ symbols }) =>
      symbols.dependencies.some((tag) => tag.kind === "extends" && isComputed(tag)),
    );
  }

  /** Looks at the top level of a child, which runs ahead of its parent's, except in Django. */
  #handsUp(child: Analysis): boolean {
    const { root } = child.scopes;
    const own = root.bindings.get(this.#name);
    this.#note(root);
    const isAssigned = own !== undefined && this.#assignmentsIn(child).isAssigned(own, child.text.length);
    return isAssigned && !this.#index.adapter.scoping.skipsTopLevelOfChild;
  }

  /** Goes on in whatever renders the template. */
  #leave(analysis: Analysis, view: View): void {
    const outerView = view === "context" ? view : "all";
    const cross = (links: readonly Link[]): void => {
      for (const link of links) this.#pending.push(() => this.#cross(link, outerView));
    };
    this.#once(analysis, `leave ${outerView}`, () => {
      const links = this.#index.linksTo(analysis.document);
      if (this.#isPage(analysis, links)) this.entry ??= analysis;
      cross(links);
      this.#once(undefined, `computed ${outerView}`, () => cross(this.#index.computedLinks()));
    });
  }

  #cross({ from, dependency }: Link, view: View): void {
    const tag = from.tagAt(dependency.span.start);
    if (dependency.kind === "extends") {
      if (!this.#handsUp(from)) this.#leave(from, view);
    } else if (tag) {
      this.#note(tag);
      if (passedBy(from, tag).some(({ name }) => name === this.#name)) return;
      if (sharesContext(tag)) this.#trace(from, { offset: dependency.span.start, view });
      // Only the globals are left, and those matter only where the template is surely meant.
      else if (!isComputed(dependency)) this.entry ??= from;
    }
  }

  /** One that only the application can start with: no template renders it whole, unless it renders that one in turn. */
  #isPage(analysis: Analysis, links: readonly Link[]): boolean {
    const reached = new Set([analysis]);
    for (const member of reached) {
      for (const tag of member.symbols.dependencies) {
        for (const target of this.#index.targetsOf(tag, member)) reached.add(target);
      }
    }
    return links.every((link) => reached.has(link.from) || namesPart(link));
  }

  #isIncludedInPart(analysis: Analysis): boolean {
    return this.#once(
      analysis,
      "parts",
      () => this.#index.computedLinks().length > 0 || this.#index.linksTo(analysis.document).some(namesPart),
    );
  }

  #note(holder: Holder): void {
    if (!this.holders.has(holder)) this.holders.set(holder, this.#reader);
  }

  #assignmentsIn(analysis: Analysis): Assignments {
    const { tags } = this.#index.adapter.help;
    return valueFor(this.#assignments, analysis, () => new Assignments(analysis, this.#name, tags));
  }

  /** A question that leads back to itself is answered with no. */
  #once(analysis: Analysis | undefined, question: string, answer: () => unknown): boolean {
    const answers = valueFor(this.#answers, analysis, () => new Map<string, boolean>());
    if (!answers.has(question)) answers.set(question, false).set(question, answer() === true);
    return answers.get(question) === true;
  }
}

/** The start of the item around the offset, in the outermost brackets of a tag. */
function itemStartIn({ words }: Tag, offset: number): number {
  const [list] = openBrackets(words.filter(({ start }) => start < offset));
  return words[list?.items.at(-1) ?? 0]?.start ?? offset;
}

function startsAs(binding: Binding | undefined, other: Binding): boolean {
  return binding !== undefined && (binding === other || startsAs(binding.initial, other));
}

/** As Django's `include "list#row"` does. */
function namesPart({ from, dependency: { span } }: Link): boolean {
  return from.text.slice(span.start, span.end).includes("#");
}
