import { force, write } from "../../core/ir/build.ts";
import type { Statement } from "../../core/ir/nodes.ts";
import type { Captures } from "./captures.ts";
import { operationOf } from "./rules.ts";
import { advanceSpot, type Spot } from "./spot.ts";
import { afterValue, LOST } from "./stand-in.ts";

/** The spots at which output may stand, each once. */
export type Spots = readonly Spot[];

interface Exits {
  readonly next: Spots;
  readonly breaks: Spots;
  readonly continues: Spots;
}

/** Past this many, a loop is taken never to come back to a spot that it has had. */
const MAX_SPOTS = 64;

function union(...all: Spots[]): Spots {
  const spots = new Set(all.flat());
  return spots.size > MAX_SPOTS || spots.has(LOST) ? [LOST] : [...spots];
}

function only(next: Spots): Exits {
  return { next, breaks: [], continues: [] };
}

function either(all: readonly Exits[]): Exits {
  if (all.length === 1) return all[0] as Exits;
  const of = (exit: keyof Exits): Spots => union(...all.map((exits) => exits[exit]));
  return { next: of("next"), breaks: of("breaks"), continues: of("continues") };
}

/** A write that chooses between texts is a condition like any other. */
export function asCondition(node: Statement): Statement {
  if (node.kind !== "write" || node.value.kind !== "choice") return node;
  const { test, consequent, alternate } = node.value;
  return { kind: "if", branches: [{ test, statements: [write(consequent)] }], otherwise: [write(alternate)] };
}

/** Follows the place in the page through the statements of one template. */
export class Flow {
  readonly #captures: Captures;
  readonly #spots = new Map<string, Spot>();
  readonly #known = new Map<Statement, Map<Spot, Exits>>();

  constructor(captures: Captures) {
    this.#captures = captures;
  }

  /** The one object that stands for all equal spots. */
  intern(spot: Spot): Spot {
    const key = JSON.stringify(spot);
    if (!this.#spots.has(key)) this.#spots.set(key, spot);
    return this.#spots.get(key) as Spot;
  }

  after(statements: readonly Statement[], spots: Spots): Exits {
    let next = spots;
    const jumps: Exits[] = [];
    for (const node of statements) {
      const exits = either(next.map((spot) => this.#remembered(node, spot)));
      if (exits.breaks.length + exits.continues.length > 0) jumps.push({ ...exits, next: [] });
      next = exits.next;
    }
    return either([only(next), ...jumps]);
  }

  /** Where a round of a loop may start. */
  rounds(body: Statement, spots: Spots): Spots {
    const { next, continues } = this.after([body], spots);
    const more = union(spots, next, continues);
    return more.every((spot) => spots.includes(spot)) ? spots : this.rounds(body, more);
  }

  #remembered(node: Statement, spot: Spot): Exits {
    const known = this.#known.get(node) ?? new Map<Spot, Exits>();
    const exits = known.get(spot) ?? this.#follow(asCondition(node), spot);
    this.#known.set(node, known.set(spot, exits));
    return exits;
  }

  #follow(node: Statement, spot: Spot): Exits {
    const here = [spot];
    switch (node.kind) {
      case "write":
      case "run": {
        if (spot === LOST || this.#captures.writtenBy(node)) return only(here);
        const text = node.kind === "write" && node.value.kind === "literal" ? `${node.value.value}` : undefined;
        const next = text === undefined ? afterValue(spot) : [advanceSpot(spot, text)];
        return only(union(next.map((each) => this.intern(each))));
      }
      case "if": {
        const bodies = node.branches.map(({ statements }) => statements);
        // That test fails only for a render whose output is dropped.
        if (operationOf(node.branches[0]?.test) !== "rendersPage") bodies.push(node.otherwise);
        return either(bodies.map((body) => this.after(body, here)));
      }
      case "for": {
        const rounds = this.rounds(node.body, here);
        return only(union(rounds, this.after([node.body], rounds).breaks));
      }
      case "capture": {
        const { next, breaks, continues } = this.after(node.statements, here);
        // A jump drops what has been captured.
        const dropped = (jumps: Spots): Spots => (jumps.length > 0 ? here : []);
        const end = this.#captures.isInPlace(node.into) ? next : here;
        return { next: end, breaks: dropped(breaks), continues: dropped(continues) };
      }
      case "scope":
      case "finally":
        return this.after(node.statements, here);
      case "deferred":
        return this.after(force(node), here);
      case "break":
        return { ...only([]), breaks: here };
      case "continue":
        return { ...only([]), continues: here };
      case "catch":
      case "evaluate":
      case "charge":
        return only(here);
    }
  }
}
