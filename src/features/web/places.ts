import type { Span } from "../../core/errors/source.ts";

/** A tag that shows a block or a partial. */
export interface Place {
  readonly name: string;
  /** The block or partial that holds the tag. */
  readonly within: string | undefined;
  /** Whether one of the reads bears on it: in a tag around it, such as an `if`, or in a `set` before it. */
  readonly followsRead: boolean;
}

/** What the trees of Jinja and Django have in common. A branch of an `if` has no type. */
interface Node extends Partial<Span> {
  readonly type?: string;
  readonly name?: string | { readonly name: string };
  readonly body?: unknown;
  readonly branches?: readonly Node[];
  readonly otherwise?: readonly Node[];
}

export function placesIn(tree: object, reads: readonly Span[]): Place[] {
  const places: Place[] = [];
  const isIn = (read: Span, { start = 0, end = 0 }: Node): boolean => start <= read.start && read.end <= end;

  /** Says whether the body assigns what a read gave. */
  function visit(body: readonly Node[], within: string | undefined, follows: boolean): boolean {
    let assigns = false;
    for (const node of body) {
      const bodies = [node, ...(node.branches ?? [])].map((part) => part.body).concat([node.otherwise]);
      const children = bodies.filter((part) => Array.isArray(part)) as Node[][];
      const held = reads.filter((read) => isIn(read, node));
      const isInHead = held.some((read) => !children.some((nodes) => nodes.some((child) => isIn(read, child))));
      const name = /^(Block|Partial)/.test(node.type ?? "") ? nameOf(node) : undefined;
      if (name !== undefined) places.push({ name, within, followsRead: follows || assigns });
      const inner = children.map((nodes) => visit(nodes, name ?? within, follows || assigns || isInHead));
      // Of the tags with a body, only an `if` has no scope of its own.
      assigns ||= node.type === "If" ? inner.includes(true) : /^Assign/.test(node.type ?? "") && held.length > 0;
    }
    return assigns;
  }

  visit((tree as { body: readonly Node[] }).body, undefined, false);
  return places;
}

function nameOf({ name }: Node): string | undefined {
  return typeof name === "string" ? name : name?.name;
}

/** Whether a read bears on one of these blocks, or on a block around one. */
export function anyFollowsRead(places: readonly Place[], blocks: readonly string[]): boolean {
  const names = new Set(blocks);
  for (const name of names) {
    for (const place of places) {
      if (place.name !== name) continue;
      if (place.followsRead) return true;
      if (place.within !== undefined) names.add(place.within);
    }
  }
  return false;
}
