import type { BlockSymbol, Reference, Symbols } from "../../../core/engine/symbols.ts";
import { byStart, diagnostic } from "../../../core/errors/diagnostics.ts";
import type { Span } from "../../../core/errors/source.ts";
import type { Block, Macro, Name, Node, Root } from "../syntax/tree.ts";
import { Binder } from "./binder.ts";
import { declarationsIn } from "./declarations.ts";
import type { JinjaDependency } from "./dependencies.ts";
import { Findings } from "./findings.ts";
import { type Binding, type Locals, Scope } from "./scope.ts";

export interface JinjaSymbols extends Symbols {
  readonly root: Scope;
  readonly blocks: ReadonlyMap<string, JinjaBlock>;
  readonly dependencies: readonly JinjaDependency[];
  references(): JinjaReference[];
  /** Those of `caller`, `kwargs`, `varargs`, `self` and `super` that occur. */
  readonly specialNames: ReadonlySet<string>;
  /** Some `extends` stands under an `if`. */
  readonly extendsConditionally: boolean;
  readonly hasAutoescape: boolean;
  /** The names whose attributes `set` assigns. */
  readonly namespaces: ReadonlySet<string>;
  /** What compiling it takes, in nodes. */
  readonly size: number;
}

export interface JinjaBlock extends BlockSymbol {
  readonly span: Block;
  readonly scope: Scope;
}

export interface JinjaReference extends Reference {
  readonly span: Name;
  readonly binding: Binding;
}

/** Resolves the names of a template. A sandbox's `checkSize` throws for too many nodes. */
export function bind({ body, start, end }: Root, checkSize?: (nodes: number) => void): JinjaSymbols {
  const found = new Findings();
  const root = new Scope(found, "root", { start, end });
  root.provides = { body, names: new Set(["self"]) };
  new Binder(found, root).run((binder) => binder.visitAll(body));
  checkSize?.(found.size);
  settleHandovers(found, checkSize);

  const { contextNames, specialNames, extendsConditionally, hasAutoescape, namespaces, size } = found;
  return {
    root,
    blocks: blocksOf(found),
    diagnostics: found.diagnostics.sort(byStart),
    exports: [...found.exported.keys()].filter((name) => found.exported.get(name)),
    dependencies: found.dependencies.sort(bySpan),
    builtins: found.builtins,
    references: () => referencesIn(root).sort(bySpan),
    declarations: () => declarationsIn(body),
    contextNames,
    specialNames,
    extendsConditionally,
    hasAutoescape,
    namespaces,
    size,
  };
}

function bySpan(a: { readonly span: Span }, b: { readonly span: Span }): number {
  return a.span.start - b.span.start;
}

/** Many variables, handed over in many places, make code that is out of all proportion to the source. */
function settleHandovers(found: Findings, checkSize: ((nodes: number) => void) | undefined): void {
  const settle = (scope: Scope, { base, bindings }: Locals): void => {
    for (const binding of bindings) scope.use(binding);
    found.size += bindings.length / 8;
    checkSize?.(found.size);
    if (!base || base.sharedContext) return;
    base.sharedContext = { id: found.variables++, isCaptured: false };
    settle(base, base.initialLocals());
  };
  for (const scope of found.handovers) settle(scope, scope.locals());
}

function blocksOf({ blocks, diagnostics }: Findings): Map<string, JinjaBlock> {
  const byName = new Map<string, JinjaBlock>();
  for (const { node, scope } of blocks.sort((a, b) => byStart(a.node, b.node))) {
    if (!byName.has(node.name)) byName.set(node.name, { span: node, nameSpan: node.nameSpan ?? node, scope });
    else diagnostics.push(diagnostic("duplicate-block", `the block '${node.name}' is defined twice`, node));
  }
  return byName;
}

function referencesIn(scope: Scope): JinjaReference[] {
  const own = scope.reads.map((span) => ({ span, binding: scope.find(span.name) as Binding }));
  return own.concat([...scope.children.values()].flatMap(referencesIn));
}

/** The names that a template offers to importers, each with its macro where it can be nothing else. */
export function exportedMacros({ root, exports }: JinjaSymbols): Map<string, Macro | undefined> {
  const macros = new Map<string, Macro | undefined>(exports.map((name) => [name, undefined]));
  for (const node of root.children.keys() as Iterable<Node>) {
    const isOnlyValue = node.type === "Macro" && root.bindings.get(node.name)?.definitions.length === 1;
    if (isOnlyValue && macros.has(node.name)) macros.set(node.name, node);
  }
  return macros;
}
