import type { Node } from "./tree.ts";

/** How much a part of a pattern can match. */
export interface Extent {
  readonly min: number;
  readonly max: number;
  /** Whether it may offer an empty match before a longer one, as `a*?` and `|a` do. */
  readonly prefersEmpty: boolean;
}

const NOTHING: Extent = { min: 0, max: 0, prefersEmpty: false };
const ONE: Extent = { min: 1, max: 1, prefersEmpty: false };

const extents = new WeakMap<Node, Extent>();

export function extentOf(node: Node): Extent {
  const extent = extents.get(node) ?? measure(node);
  extents.set(node, extent);
  return extent;
}

function followedBy(a: Extent, b: Extent): Extent {
  const min = a.min + b.min;
  return { min, max: a.max + b.max, prefersEmpty: min === 0 && (a.prefersEmpty || b.prefersEmpty) };
}

function orElse(a: Extent, b: Extent): Extent {
  const prefersEmpty = a.prefersEmpty || b.prefersEmpty || (a.min === 0 && b.max > 0);
  return { min: Math.min(a.min, b.min), max: Math.max(a.max, b.max), prefersEmpty };
}

function measure(node: Node): Extent {
  switch (node.kind) {
    case "set":
      return ONE;
    case "anchor":
    case "look":
      return NOTHING;
    case "sequence":
      return node.parts.map(extentOf).reduce(followedBy, NOTHING);
    case "choice":
      return node.parts.map(extentOf).reduce(orElse);
    case "group":
      return extentOf(node.body);
    case "atomic":
      return { ...extentOf(node.body), prefersEmpty: false };
    case "reference":
      return { ...extentOf(node.target), prefersEmpty: false };
    case "repeat": {
      const body = extentOf(node.body);
      if (body.max === 0 || node.max === 0) return NOTHING;
      const min = body.min * node.min;
      return { min, max: body.max * node.max, prefersEmpty: min === 0 && (node.lazy || body.prefersEmpty) };
    }
  }
}
