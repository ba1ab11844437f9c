import type { Lowered } from "../../../core/engine/language.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import type { BuiltinKind } from "../../../core/values/callable.ts";
import type { JinjaSymbols } from "../bind/bind.ts";
import type { Binding } from "../bind/scope.ts";
import type { Environment } from "../environment.ts";
import { I18N_FILTERS } from "../extensions/i18n/babel.ts";
import { DELEGATES } from "../library/delegates.ts";
import { ARROW_FILTERS } from "../library/registry.ts";
import { type Applied, builtinCallsOf, nodesOf } from "../syntax/children.ts";
import { literalText } from "../syntax/constants.ts";
import type { Expression, Node, Root } from "../syntax/tree.ts";
import type { Builtins } from "./all-builtins.ts";
import { allBuiltins } from "./all-builtins.ts";

/** Which of the standard built-ins a template may reach. A name that is known only at run time may be any. */

export interface UsedBuiltins {
  readonly filters: readonly string[];
  readonly tests: readonly string[];
  readonly globals: readonly string[];
  /** The types whose members it seems to use. */
  readonly members: readonly string[];
  /** Whether it can come upon a member at all, if only to find that it exists. */
  readonly findsMembers: boolean;
}

interface Standard extends Required<Builtins> {
  readonly membersByType: readonly (readonly [type: string, members: [string, Builtin][]])[];
  readonly memberNames: ReadonlySet<string>;
}

const SHARED_WITH_TEXT = /^(replace|startswith|endswith)$/;

let standard: Standard | undefined;

/** Made on first use, since only precompiling needs it. */
export function standardBuiltins(): Standard {
  if (standard) return standard;
  const all = allBuiltins() as Required<Builtins>;
  const membersByType = Object.entries(all.members).map(([type, make]) => [type, Object.entries(make())] as const);
  const memberNames = new Set(membersByType.flatMap(([, members]) => members.map(([name]) => name)));
  standard = { ...all, membersByType, memberNames };
  return standard;
}

export function usedBuiltins({ tree, symbols }: Lowered<Root, JinjaSymbols>, environment: Environment): UsedBuiltins {
  const nodes = nodesOf(tree);
  const { filter, test } = appliedNames(nodes);
  const members = memberTypes(nodes, symbols);
  const { filters, tests, globals } = standardBuiltins();
  return {
    filters: unreplaced({ ...filters, ...ARROW_FILTERS, ...I18N_FILTERS }, environment.runtime.filters, filter),
    tests: unreplaced(tests, environment.runtime.tests, test),
    globals: unreplaced(globals, environment.globals, symbols.contextNames),
    members,
    findsMembers: members.length > 0 || nodes.some(mayFindMember),
  };
}

/** A built-in that the environment has replaced is left out, so that the standard one never silently stands in. */
function unreplaced(standard: object, actual: ReadonlyMap<string, unknown>, used: ReadonlySet<string>): string[] {
  return Object.entries(standard).flatMap(([name, value]) =>
    used.has(name) && actual.get(name) === value ? name : [],
  );
}

class NameSet extends Set<string> {
  isOpen = false;

  override has(name: string): boolean {
    return this.isOpen || super.has(name);
  }
}

function appliedNames(nodes: readonly Node[]): Record<BuiltinKind, NameSet> {
  const names = { filter: new NameSet(), test: new NameSet() };

  /** `args` ends early, with `undefined`, where the rest is spread. */
  function apply(kind: BuiltinKind, name: string, args: readonly (Expression | undefined)[], value?: Expression): void {
    names[kind].add(name);
    if (kind === "test" && (name === "filter" || name === "test")) mention(name, value, []);
    const [innerKind, position = 0] = (kind === "filter" && DELEGATES.get(name)) || [];
    if (!innerKind) return;
    if (position < args.length || args.includes(undefined))
      mention(innerKind, args[position], args.slice(position + 1));
  }

  function mention(kind: BuiltinKind, named: Expression | undefined, args: readonly (Expression | undefined)[]): void {
    if (named?.type === "Constant") apply(kind, String(named.value), args);
    else if (named?.type !== "Arrow") {
      // Any filter may be `select`, and any test may be `filter`.
      names.filter.isOpen = names.test.isOpen = true;
    }
  }

  for (const [kind, { name, args }, value] of nodes.flatMap(builtinCallsOf)) {
    apply(kind, name, args.spread ? [...args.positional, undefined] : args.positional, value);
  }
  return names;
}

/**
 * The types whose methods the template calls, or whose properties it names. A method that is only named, as in
 * `post.title`, is most likely data, and counts only if the template also calls a value that it has got hold of.
 */
function memberTypes(nodes: readonly Node[], symbols: JinjaSymbols): string[] {
  const bindings = new Map<Node, Binding>(symbols.references().map(({ span, binding }) => [span, binding]));
  const named = new Set(nodes.flatMap(wordsOf));
  const called = new NameSet();
  const calledOnText = new Set<string>();
  let callsValues = false;
  for (const node of nodes) {
    if (node.type !== "Call") continue;
    const { callee } = node;
    if (callee.type === "Name") callsValues ||= holdsValue(bindings.get(callee));
    else if (callee.type === "Attribute") {
      const owner = bindings.get(callee.object);
      if (owner?.kind === "import" && !holdsValue(owner)) continue;
      // Dates and bytes share some names of methods with text, but those take no text as an argument.
      const isOnText =
        SHARED_WITH_TEXT.test(callee.name) && node.args.positional.some((arg) => literalText(arg) !== undefined);
      (isOnText ? calledOnText : called).add(callee.name);
    } else if (callee.type !== "ExtensionMember") {
      callsValues = true;
      called.isOpen ||= isLookedUpByVariable(callee);
    }
  }
  return standardBuiltins()
    .membersByType.filter(([type, members]) =>
      members.some(
        ([name, { property }]) =>
          called.has(name) ||
          (calledOnText.has(name) && !/date|bytes/.test(type)) ||
          ((property || callsValues) && named.has(name)),
      ),
    )
    .map(([type]) => type);
}

/** A subscript or an argument of a filter that is not constant may be any name. `loop.index` is the loop's own. */
function mayFindMember(node: Node): boolean {
  if (node.type === "Item") return node.key.type !== "Constant";
  if (node.type === "Attribute" && node.object.type === "Name" && node.object.name === "loop") return false;
  const hasOpenArgument = ([kind, { args }]: Applied): boolean =>
    kind === "filter" &&
    [...args.positional, ...args.keywords.map(({ value }) => value), args.spread, args.spreadKeywords].some(
      (argument) => argument && argument.type !== "Constant",
    );
  return (
    wordsOf(node).some((word) => standardBuiltins().memberNames.has(word)) || builtinCallsOf(node).some(hasOpenArgument)
  );
}

/** A name that the template assigns may hold a method. A macro, an import or the context's function does not. */
function holdsValue(binding: Binding | undefined): boolean {
  if (!binding) return false;
  const { kind, definitions, initial } = binding;
  return kind === "variable" || kind === "parameter" || definitions.length > 1 || holdsValue(initial);
}

/** A string may name members too, as in `sort(attribute="born.year")`. */
function wordsOf(node: Node): string[] {
  if (node.type === "Attribute") return [node.name];
  return node.type === "Constant" && typeof node.value === "string" ? node.value.split(/\W+/) : [];
}

function isLookedUpByVariable(callee: Expression): boolean {
  if (callee.type === "Item") return callee.key.type !== "Constant";
  return callee.type === "Filter" && callee.filter.args.positional[0]?.type !== "Constant";
}
