import type { Binding, Scope } from "../../core/engine/symbols.ts";
import { valueFor } from "./grouping.ts";
import { spanAt } from "./tags.ts";

/** A `caller` is the body of a `call` tag. Loops, `with` and the like are `plain`. */
export type ScopeKind = "root" | "block" | "partial" | "macro" | "caller" | "plain";

/** By the type of the node that opens the scope, in any language. */
const KINDS: Readonly<Record<string, ScopeKind>> = {
  Block: "block",
  PartialDefinition: "partial",
  Macro: "macro",
  CallBlock: "caller",
  Caller: "caller",
};

export interface NestedScope {
  readonly kind: ScopeKind;
  readonly start: number;
  readonly end: number;
  readonly bindings: Scope["bindings"];
  /** The scope that it is written in, whether or not it sees that one's names. */
  readonly parent: NestedScope | undefined;
}

/** A template's scopes, to be found by place or by binding without a search. */
export class Scopes {
  readonly root: NestedScope;
  readonly #homes = new Map<Binding, NestedScope>();
  /** By the offset of each definition. */
  readonly #defining = new Map<number, NestedScope[]>();
  /** The text, cut wherever the innermost scope changes. */
  readonly #stretches: { readonly start: number; readonly end: number; readonly scope: NestedScope }[] = [];

  constructor(root: Scope) {
    const all: NestedScope[] = [];
    const add = ({ span, bindings, children }: Scope, kind: ScopeKind, key?: unknown, parent?: NestedScope): void => {
      const scope = { kind, start: span.start, end: span.end, bindings, parent };
      all.push(scope);
      for (const binding of bindings.values()) {
        this.#homes.set(binding, scope);
        for (const { start } of binding.definitions)
          valueFor(this.#defining, start, (): NestedScope[] => []).push(scope);
      }
      for (const [node, child] of children) add(child, node === key ? "plain" : kindOf(node), node, scope);
    };
    add(root, "root");
    this.root = all[0] as NestedScope;
    this.#cut(all.slice(1).sort((a, b) => a.start - b.start || b.end - a.end));
  }

  /** Those around the offset, the innermost first. */
  around(offset: number): NestedScope[] {
    return outwardsFrom(spanAt(this.#stretches, offset)?.scope ?? this.root);
  }

  homeOf(binding: Binding): NestedScope {
    return this.#homes.get(binding) ?? this.root;
  }

  /** Those in which the name at this offset defines a variable. The target of Jinja's `for … if` has two. */
  definedAt(offset: number): readonly NestedScope[] {
    return this.#defining.get(offset) ?? [];
  }

  #cut(sorted: readonly NestedScope[]): void {
    const open: NestedScope[] = [];
    const enter = (start: number): void => {
      this.#stretches.push({ start, end: Infinity, scope: open.at(-1) ?? this.root });
    };
    const closeUpTo = (offset: number): void => {
      // A cursor at the very end of a scope is still in it, as where its end tag has not been typed yet.
      for (let last = open.at(-1); last && last.end <= offset; last = open.at(-1)) {
        open.pop();
        enter(Math.min(last.end + 1, offset));
      }
    };
    for (const scope of sorted) {
      closeUpTo(scope.start);
      open.push(scope);
      enter(scope.start);
    }
    closeUpTo(Infinity);
  }
}

export function outwardsFrom(innermost: NestedScope | undefined): NestedScope[] {
  const scopes: NestedScope[] = [];
  for (let scope = innermost; scope; scope = scope.parent) scopes.push(scope);
  return scopes;
}

function kindOf(node: unknown): ScopeKind {
  const { type, typename } = node as { readonly type?: string; readonly typename?: string };
  return KINDS[type ?? typename ?? ""] ?? "plain";
}
