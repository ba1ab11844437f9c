import { TemplateLimitError } from "../../core/errors/errors.ts";
import { grouped } from "../../core/errors/numbers.ts";
import { union } from "../slots.ts";
import { type Meaning, type Meanings, type Names, type Use, use } from "./meanings.ts";
import type { Location, Shape } from "./shape.ts";

const MAX_STEPS = 2_000_000;
/** Macros that each call the next with two parts of their argument double the number of paths with each. */
const MAX_PATHS = 50_000;
const MAX_DEPTH = 200;

/**
 * What decides whether the code at hand runs. A shape stands for tests that read nothing but that value and its
 * owners. Under `{% if posts %}`, each post is as certain to be read as without the test.
 */
type Guard = "always" | Shape | "maybe";

/** The uses that say what kind of value it is. */
const DEMANDS: ReadonlySet<Use> = new Set(["loop", "dict", "call"]);

/** Writes what a template does with its data into the shapes, and knows how certain each use is. */
export class Tracker {
  /** The walker keeps it at the name that it is reading. */
  location: Location | undefined;
  #guard: Guard = "always";
  /** What the test at hand has used so far. */
  #tested: Shape[] | undefined;
  #steps = 0;
  readonly #data = new Map<Shape, Meanings>();
  readonly #doubtful = new WeakMap<Meaning, Meaning>();
  readonly #defaulted = new WeakMap<Meaning, Meaning>();
  readonly #numbers = new Map<object, number>();

  /** Templates that each include the next twice take twice as long with each. */
  step(): void {
    if (++this.#steps > MAX_STEPS) throw new TemplateLimitError(`gave up after following ${grouped(MAX_STEPS)} tags`);
  }

  /** The variable of this name in a source of data. */
  variable(source: Shape, name: string): Meanings {
    return this.#read(source.field(name));
  }

  /** Runs `follow`, and then forgets what it has assumed. */
  scoped<T>(follow: () => T): T {
    const guard = this.#guard;
    const result = follow();
    this.#guard = guard;
    return result;
  }

  /** Follows code that may not run, for a reason that is not known. */
  maybe<T>(follow: () => T): T {
    return this.maybeIf(true, follow);
  }

  maybeIf<T>(isUncertain: boolean, follow: () => T): T {
    return this.scoped(() => {
      if (isUncertain) this.#guard = "maybe";
      return follow();
    });
  }

  /** Follows a test, which needs nothing to be there. The rest of the `scoped` code depends on it. */
  assume(test: () => Meanings): Meanings {
    const [outer, tested] = [this.#tested, [] as Shape[]];
    this.#tested = tested;
    const meanings = use(test(), "presence");
    this.#tested = outer;
    for (const shape of new Set(tested)) outer?.push(shape);
    this.#guard = tested.length > 0 ? tested.reduce(narrowed, this.#guard) : "maybe";
    return meanings;
  }

  /** The same values, where the template may have got others in their place. No use of them is a demand. */
  doubtful(meanings: Meanings): Meanings {
    return this.#views(meanings, this.#doubtful, (_, act) => this.maybe(act));
  }

  /** The same values, where the template has a default for a missing one. */
  defaulted(meanings: Meanings): Meanings {
    return this.#views(meanings, this.#defaulted, (origin, act) =>
      this.scoped(() => {
        this.assume(() => [origin]);
        act();
      }),
    );
  }

  /** `left or right`, and the filter `default`. */
  orElse(left: () => Meanings, right: () => Meanings): Meanings {
    return this.scoped(() => union([this.defaulted(this.assume(left)), this.doubtful(right())]));
  }

  /** One of `branches`, as `test` decides. */
  choice(test: () => Meanings, branches: () => Meanings): Meanings {
    return this.scoped(() => {
      this.assume(test);
      return this.doubtful(branches());
    });
  }

  /** Takes over what the branches of an `if` have set. */
  merge(names: Names, branches: readonly Names[]): void {
    for (const name of names.merge(branches)) {
      const { meanings, isSet } = names.get(name);
      names.own.set(name, { meanings: this.doubtful(meanings), isSet });
    }
  }

  /** A list that the template writes out. */
  list(items: readonly Meanings[]): Meanings {
    const itemsAt = (position?: number): Meanings => (position === undefined ? union(items) : (items[position] ?? []));
    return [{ items: itemsAt, use: this.#usingAll(items) }];
  }

  /** A dict that the template writes out. A key is absent where it is known only at run time. */
  dict(pairs: readonly (readonly [key: string | undefined, value: Meanings])[]): Meanings {
    const [members, values] = [new Map(pairs), pairs.map(([, value]) => value)];
    return [
      {
        items: () => this.doubtful(union(values)),
        values: () => union(values),
        member: (name) => members.get(name) ?? [],
        use: this.#usingAll(values),
      },
    ];
  }

  /** Equal for two calls of a macro if the second can find nothing new. */
  keyOf(args: ReadonlyMap<string, Meanings>): string {
    const given = [...args].map(([name, meanings]) => [name, meanings.map((each) => each.text ?? this.#number(each))]);
    const guard = typeof this.#guard === "string" ? this.#guard : this.#number(this.#guard);
    return JSON.stringify([guard, this.#tested !== undefined, given]);
  }

  #number(subject: object): number {
    if (!this.#numbers.has(subject)) this.#numbers.set(subject, this.#numbers.size);
    return this.#numbers.get(subject) as number;
  }

  #usingAll(parts: readonly Meanings[]): (how: Use) => void {
    const seen = new Set<Guard>();
    return (how) => {
      if (how !== "value" || seen.has(this.#guard)) return;
      // A test must hear of all that it uses.
      if (this.#tested) this.step();
      else seen.add(this.#guard);
      use(union(parts));
    };
  }

  #read(field: Shape): Meanings {
    const isCertain = !this.#tested && this.#isCertain(field);
    const isBetter = !field.firstRead || (isCertain && !field.firstRead.isCertain);
    if (isBetter && this.location) field.firstRead = { ...this.location, isCertain };
    return this.#dataAt(field);
  }

  #dataAt(shape: Shape): Meanings {
    const known = this.#data.get(shape);
    if (known) return known;
    if (this.#data.size >= MAX_PATHS)
      throw new TemplateLimitError(`gave up after ${grouped(MAX_PATHS)} paths into the data`);
    if (shape.depth > MAX_DEPTH)
      throw new TemplateLimitError(`gave up on a path of more than ${MAX_DEPTH} steps into the data`);
    const items = (position?: number): Meanings => {
      const all = this.#dataAt(shape.part("items"));
      return position === undefined ? all : this.doubtful(all);
    };
    const meanings: Meanings = [
      {
        items,
        values: () => this.#dataAt(shape.part("values")),
        member: (name) => (/^\d+$/.test(name) ? items(Number(name)) : this.#read(shape.field(name))),
        use: (how) => this.#use(shape, how),
      },
    ];
    this.#data.set(shape, meanings);
    return meanings;
  }

  #use(shape: Shape, how: Use): void {
    // `posts.length` asks about `posts` itself.
    this.#tested?.push((shape.name === "length" && shape.owner) || shape);
    const isNeed = how === "owner" || (!this.#tested && how !== "probe" && how !== "change");
    shape.uses.set(how, shape.uses.get(how) || (isNeed && this.#isCertain(shape)));
    if (!isNeed) return;
    for (let part: Shape | undefined = shape; part && this.#isCertain(part); part = part.owner) part.isRequired = true;
  }

  #isCertain(shape: Shape): boolean {
    const guard = this.#guard;
    return typeof guard === "string" ? guard === "always" : (shape.collection?.isWithin(guard) ?? false);
  }

  /** Stand-ins for the meanings and all their parts, whose uses and calls go through `around`. */
  #views(
    meanings: Meanings,
    known: WeakMap<Meaning, Meaning>,
    around: (origin: Meaning, act: () => void) => void,
  ): Meanings {
    const viewOf = (meaning: Meaning, origin: Meaning): Meaning => {
      const { text, items, values, member, call } = meaning;
      const parts = (found: Meanings): Meanings => found.map((part) => known.get(part) ?? viewOf(part, origin));
      const weakened = (how: Use): Use => (known === this.#doubtful && DEMANDS.has(how) ? "presence" : how);
      const view: Meaning = {
        text,
        items: items && ((position) => parts(items(position))),
        values: values && (() => parts(values())),
        member: member && ((name) => parts(member(name))),
        call: call && ((positional, keywords) => this.maybe(() => call(positional, keywords))),
        use: meaning.use && ((how) => around(origin, () => meaning.use?.(weakened(how)))),
      };
      known.set(meaning, view).set(view, view);
      // A doubt outweighs a default, and so views do not pile up.
      if (known === this.#doubtful) this.#defaulted.set(view, view);
      return view;
    };
    return union([meanings.map((meaning) => known.get(meaning) ?? viewOf(meaning, meaning))]);
  }
}

function narrowed(guard: Guard, tested: Shape): Guard {
  if (typeof guard === "string") return guard === "always" ? tested : guard;
  if (tested.isWithin(guard)) return tested;
  return guard.isWithin(tested) ? guard : "maybe";
}
