import type { Span } from "../../../../core/errors/source.ts";
import { suggestion } from "../../../../core/errors/suggest.ts";
import { NOWHERE } from "../../../../core/values/builtin.ts";
import { NativeFunction } from "../../../../core/values/callable.ts";
import type { Problems } from "../../../../tooling/checks/problems.ts";
import { ancestorsOf } from "../../../../tooling/lineage.ts";
import { exportedMacros } from "../../bind/bind.ts";
import { dependencyOf } from "../../bind/dependencies.ts";
import { shapeOf } from "../../bind/mentions.ts";
import { global_range } from "../../library/globals.ts";
import { bindMacro } from "../../runtime/macro.ts";
import { argumentNodes, namesIn, walk } from "../../syntax/children.ts";
import { isDefault } from "../../syntax/constants.ts";
import type * as Tree from "../../syntax/tree.ts";
import { Flow, type Linking, State } from "../flow.ts";
import type { BoundJinja, JinjaDocument, JinjaProject } from "../project.ts";
import { builtinMisfit, misfit } from "./arguments.ts";

/** The checks that need to know what a name stands for: calls, imported names, and a `set` that a loop swallows. */

interface Module {
  readonly kind: "module";
  readonly path: string;
  readonly exports: ReadonlyMap<string, Tree.Macro | undefined>;
}

/** The `set` whose value the name would have, if the loop around it were no scope. */
interface LostValue {
  readonly kind: "lost";
  readonly target: Span;
  readonly loop: Span;
}

type Meaning =
  | Module
  | LostValue
  | { readonly kind: "macro"; readonly node: Tree.Macro }
  | { readonly kind: "value"; readonly target?: Span };

export function checkNames(
  project: JinjaProject,
  document: JinjaDocument,
  template: BoundJinja,
  problems: Problems,
): void {
  new NameCheck(project, document, template, problems).check();
}

class NameCheck extends Flow<Meaning> {
  readonly #project: JinjaProject;
  readonly #document: JinjaDocument;
  readonly #tree: Tree.Root;
  readonly #problems: Problems;
  readonly #top: State<Meaning>;
  /** Macros and blocks may use what is defined after them. */
  readonly #deferred: (() => void)[] = [];
  /** The names and attributes that the template knows may be undefined. */
  readonly #optional = new Set<string>();
  readonly #callsWithBody = new Set<Tree.Call>();
  readonly #reported = new Set<LostValue>();
  /** Those around the statement at hand, outermost first. */
  readonly #loops: Span[] = [];

  constructor(project: JinjaProject, document: JinjaDocument, template: BoundJinja, problems: Problems) {
    super();
    this.#project = project;
    this.#document = document;
    this.#tree = template.tree;
    this.#top = new State(template.symbols.root);
    this.#problems = problems;
  }

  check(): void {
    walk(this.#tree.body, (node): undefined => {
      if (node.type === "CallBlock") this.#callsWithBody.add(node.call);
      const doubted = doubtedValue(node);
      if (doubted?.type === "Name" || doubted?.type === "Attribute") this.#optional.add(doubted.name);
    });
    this.run(this.#tree.body, this.#top);
    for (const run of this.#deferred) run();
  }

  protected link(node: Linking, state: State<Meaning>): void {
    if ("template" in node) this.evaluate(node.template, state);
    if (node.type === "Macro") {
      state.set(node.name, [{ kind: "macro", node }]);
      this.#deferred.push(() => this.runMacro(node, state));
    } else if (node.type === "Block") {
      const run = (outer: State<Meaning>): unknown => this.run(node.body, outer.enter(state.scope.child(node)));
      if (node.scoped) run(state);
      else this.#deferred.push(() => run(this.#top));
    } else if (node.type === "Import") state.set(node.alias, [this.#module(node) ?? { kind: "value" }]);
    else if (node.type === "FromImport") {
      const module = this.#module(node);
      for (const imported of node.names) {
        state.set(imported.alias, [this.#member(module, imported.name, imported, imported.alias)]);
      }
    }
  }

  #module(node: Tree.Import | Tree.FromImport): Module | undefined {
    const [target, ...others] = this.#project.targetsOf(dependencyOf(node), this.#document);
    const ancestors = target && others.length === 0 && ancestorsOf(this.#project, target);
    if (!ancestors) return undefined;
    const exports = [target.template as BoundJinja, ...ancestors].flatMap(({ symbols }) => [
      ...exportedMacros(symbols),
    ]);
    return { kind: "module", path: target.path, exports: new Map(exports) };
  }

  #member(module: Module | undefined, name: string, span: Span, alias = name): Meaning {
    if (module && !module.exports.has(name) && !this.#optional.has(alias)) {
      const hint = name.startsWith("_")
        ? ": a leading underscore makes it private"
        : suggestion(name, module.exports.keys());
      this.#problems.report("missing-name", `${module.path} exports no '${name}'${hint}`, span);
    }
    const node = module?.exports.get(name);
    return node ? { kind: "macro", node } : { kind: "value" };
  }

  protected override assign(target: Tree.Target, meanings: readonly Meaning[], state: State<Meaning>): void {
    if (target.type !== "NameTarget") super.assign(target, meanings, state);
    else state.set(target.name, [{ kind: "value", target }]);
  }

  protected override loop(node: Tree.For, state: State<Meaning>): State<Meaning> {
    this.#loops.push(node);
    const body = super.loop(node, state);
    this.#loops.pop();
    const targets = namesIn(node.target);
    for (const [name, { meanings }] of body.own) {
      const assignments = meanings.flatMap((meaning) => ("target" in meaning && meaning.target) || []);
      const target = assignments.find(({ start }) => start > node.iterable.end);
      if (!target || targets.includes(name)) continue;
      const before = state.get(name);
      const kept = before.meanings.filter(({ kind }) => kind !== "lost");
      state.own.set(name, { ...before, meanings: [...kept, { kind: "lost", target, loop: node }] });
    }
    return body;
  }

  protected override evaluate(node: Tree.Expression, state: State<Meaning>): readonly Meaning[] {
    if (node.type === "Name") {
      const { meanings, isSet } = state.get(node.name);
      for (const meaning of meanings) if (meaning.kind === "lost") this.#checkRead(node, meaning, meanings);
      return isSet ? meanings : [];
    }
    if (node.type === "Attribute") {
      const object = only(this.evaluate(node.object, state));
      return object?.kind === "module" ? [this.#member(object, node.name, node)] : [];
    }
    if (node.type !== "Call") return super.evaluate(node, state);
    const reason = this.#misfit(node, state);
    if (reason) this.#problems.report("arguments", reason, node);
    for (const argument of argumentNodes(node.args)) this.evaluate(argument as Tree.Expression, state);
    return [];
  }

  #misfit(call: Tree.Call, state: State<Meaning>): string | undefined {
    const { callee, args } = call;
    const meaning = only(this.evaluate(callee, state));
    if (meaning?.kind === "macro") {
      const extra = this.#callsWithBody.has(call) ? ["caller"] : [];
      return misfit(args, (values, keywords) => bindMacro(shapeOf(meaning.node), values, keywords), extra);
    }
    if (callee.type !== "Name") return undefined;
    const { isSet, meanings } = state.get(callee.name);
    const global = isSet || meanings.length > 0 ? undefined : this.#project.environment.globals.get(callee.name);
    // How many arguments `range` takes is known to its body alone.
    if (global === global_range && !args.spread)
      return misfit(args, (values, keywords) =>
        global_range.call(
          NOWHERE,
          values.map(() => 1),
          keywords,
        ),
      );
    return global instanceof NativeFunction ? builtinMisfit(callee.name, global.params, args) : undefined;
  }

  #checkRead({ name, start }: Tree.Name, lost: LostValue, meanings: readonly Meaning[]): void {
    if (start < lost.loop.end || this.#reported.has(lost)) return;
    // A later loop that sets the name, if only under an `if`, means its own value.
    const later = this.#loops.find((loop) => loop.start >= lost.loop.end)?.start ?? Infinity;
    if (meanings.some((meaning) => meaning.kind === "value" && (meaning.target?.start ?? 0) > later)) return;
    this.#reported.add(lost);
    const { lineno } = this.#problems.positionOf(start);
    const message = `'${name}' is read on line ${lineno}, but what is set inside a loop does not outlast it; use a namespace`;
    this.#problems.report("set-in-loop", message, lost.target);
  }
}

function only(meanings: readonly Meaning[]): Meaning | undefined {
  return meanings.length === 1 ? meanings[0] : undefined;
}

/** The value that a node treats as possibly undefined. */
function doubtedValue(node: Tree.Node): Tree.Expression | undefined {
  if (node.type === "Test") return /^(un)?defined$|^callable$/.test(node.test.name) ? node.value : undefined;
  if (node.type === "Filter") return isDefault(node.filter.name) ? node.value : undefined;
  return undefined;
}
