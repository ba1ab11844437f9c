import type { BindingKind } from "../../../core/engine/symbols.ts";
import { diagnostic } from "../../../core/errors/diagnostics.ts";
import type { Span } from "../../../core/errors/source.ts";
import type { BuiltinKind } from "../../../core/values/callable.ts";
import { isTruthy } from "../../../python/truth.ts";
import { childrenOf, filterNodes, walk } from "../syntax/children.ts";
import type * as Tree from "../syntax/tree.ts";
import { type DependencyNode, dependencyOf } from "./dependencies.ts";
import type { Findings } from "./findings.ts";
import { attributeName, cycleOwner, isLoopField } from "./loop-fields.ts";
import { contains, mentions } from "./mentions.ts";
import { type Binding, Scope, type ScopeKind } from "./scope.ts";

const MACRO_NAMES = ["caller", "kwargs", "varargs"];
const SPECIAL_NAMES: ReadonlySet<string> = /* @__PURE__ */ new Set(["caller", "kwargs", "varargs", "self", "super"]);

/** Walks the nodes of one scope. It leaves the scopes inside for afterwards, when its own names are settled. */
export class Binder {
  readonly scope: Scope;
  readonly #found: Findings;
  /** Visits each inner scope. */
  readonly #inner: (() => void)[] = [];
  /** Under an `if`, which may be there to check that a filter exists. */
  #isConditional = false;
  /** `break` and `continue` have a loop to leave. */
  #canLeaveLoop = false;
  #isWithinFor = false;
  #weight = 1;

  constructor(found: Findings, scope: Scope) {
    this.#found = found;
    this.scope = scope;
  }

  run(visit: (binder: Binder) => void): void {
    visit(this);
    for (let index = 0; index < this.#inner.length; index++) this.#inner[index]?.();
  }

  #open(key: object, kind: ScopeKind, span: Span, visit: (binder: Binder) => void): void {
    // An extension may put one node in two places.
    if (this.scope.children.has(key)) return;
    const binder = new Binder(this.#found, new Scope(this.#found, kind, span, this.scope));
    binder.#canLeaveLoop = this.#canLeaveLoop && binder.scope.owner === this.scope.owner;
    binder.#isWithinFor = this.#isWithinFor;
    binder.#weight = this.#weight;
    this.scope.children.set(key, binder.scope);
    this.#inner.push(() => binder.run(visit));
  }

  #report(code: string, message: string, span: Span): void {
    this.#found.diagnostics.push(diagnostic(code, message, span));
  }

  visitAll(nodes: readonly Tree.Node[]): void {
    for (let index = 0; index < nodes.length; index++) this.#visit(nodes[index] as Tree.Node);
  }

  #visit(node: Tree.Node): void {
    this.#found.size += this.#weight;
    switch (node.type) {
      case "Text":
      case "Constant":
        return;
      case "Name":
        this.scope.use(this.#resolve(node));
        return;
      case "Attribute":
      case "Item":
        this.#access(node);
        return;
      case "Output":
        this.#visitUnder(this.scope.extended === "yes" && this.scope.writesPage, node.value);
        return;
      case "Test":
        this.#visit(node.value);
        this.#builtin("test", node.test);
        return;
      case "Filter":
        this.#visit(node.value);
        this.#builtin("filter", node.filter);
        return;
      case "If":
        this.#if(node);
        return;
      case "Logical":
        this.#visit(node.left);
        // As in `false and x|unknown`, whose right side Jinja never compiles.
        this.#visitUnder(
          node.left.type === "Constant" && Boolean(node.left.value) === (node.operator === "or"),
          node.right,
        );
        return;
      case "Binary":
        this.#visit(node.left);
        this.#visit(node.right);
        return;
      case "Assign":
        this.#visit(node.value);
        this.#set(node.target);
        return;
      default:
        this.#visitOther(node);
    }
  }

  #visitOther(node: Tree.Node): void {
    switch (node.type) {
      case "Conditional":
        for (const child of childrenOf(node)) this.#visitUnder(true, child);
        break;
      case "Call":
        this.#call(node, cycleOwner(node) ?? this.scope.recursionIn(node));
        break;
      case "For":
        this.#for(node);
        break;
      case "With":
        this.#with(node);
        break;
      case "Macro":
        this.#macro(node);
        this.#assign(node.name, "macro", node.nameSpan ?? node);
        break;
      case "CallBlock":
        this.#macro(node);
        this.#call(node.call, undefined);
        break;
      case "AssignBlock":
      case "FilterBlock":
        this.#captured(node);
        break;
      case "Autoescape":
        this.#autoescape(node);
        break;
      case "Block":
        this.#block(node);
        break;
      case "Extends":
      case "Include":
      case "Import":
      case "FromImport":
        this.#dependency(node);
        break;
      case "Component":
        this.#component(node);
        break;
      case "Arrow":
      case "Comprehension":
        this.#expressionFunction(node);
        break;
      case "ContextReference":
        this.#found.handovers.push(this.scope);
        break;
      case "Break":
      case "Continue":
        if (!this.#canLeaveLoop) this.#report("outside-loop", `'${node.type.toLowerCase()}' is outside a loop`, node);
        break;
      default:
        this.visitAll(childrenOf(node));
    }
  }

  #visitUnder(isConditional: boolean, node: Tree.Node): void {
    const outer = this.#isConditional;
    this.#isConditional ||= isConditional;
    this.#visit(node);
    this.#isConditional = outer;
  }

  #if({ branches, otherwise }: Tree.If): void {
    const outer = this.#isConditional;
    this.#isConditional = true;
    for (let index = 0; index < branches.length; index++) {
      const { test, body } = branches[index] as Tree.Branch;
      this.#visit(test);
      this.#arm(body);
    }
    if (otherwise.length > 0) this.#arm(otherwise);
    this.#isConditional = outer;
  }

  #arm(body: Tree.Body): void {
    const { scope } = this;
    const outer = scope.arm;
    scope.arm = { outer, assignedAt: undefined };
    this.visitAll(body);
    scope.arm = outer;
  }

  #resolve(node: Tree.Name): Binding {
    if (SPECIAL_NAMES.has(node.name)) this.#provide(node.name);
    if (node.name === "loop") this.#found.loopMentions++;
    this.scope.reads.push(node);
    const binding = this.scope.resolve(node.name);
    binding.firstRead ??= node;
    return binding;
  }

  /** Searching a body for a special name is slow, so it is done only once the name has been met. */
  #provide(name: string): void {
    this.#found.specialNames.add(name);
    for (let scope: Scope | undefined = this.scope; scope; scope = scope.outer) {
      if (scope.provides?.names.delete(name) && mentions(scope.provides.body, name)) scope.bind(name, "implicit");
    }
  }

  #assign(name: string, kind: BindingKind, span: Span): Binding {
    if (SPECIAL_NAMES.has(name)) this.#provide(name);
    if (this.scope.kind === "root") this.#found.exported.set(name, kind !== "import" && !name.startsWith("_"));
    return this.scope.assign(name, kind, span, this.#isConditional);
  }

  #forEachName(target: Tree.Target, each: (name: Tree.NameTarget) => void): void {
    this.#found.size += this.#weight;
    if (target.type === "NameTarget") each(target);
    else if (target.type === "NamespaceTarget") {
      this.#found.namespaces.add(target.namespace.name);
      this.#visit(target.namespace);
    } else for (const item of target.items) this.#forEachName(item, each);
  }

  #refuseLoop(target: Tree.NameTarget): void {
    if (target.name !== "loop" || !this.#isWithinFor) return;
    this.#report("assigned-loop", "'loop' cannot be assigned inside a 'for'", target);
  }

  #set(target: Tree.Target): void {
    const { scope } = this;
    this.#forEachName(target, (name) => {
      this.#refuseLoop(name);
      const binding = this.#assign(name.name, "variable", name);
      if (scope.kind !== "loop" && scope.kind !== "block") return;
      scope.assigned ??= { bindings: new Set(), before: new Map() };
      scope.assigned.bindings.add(binding);
    });
  }

  #bindTarget(target: Tree.Target, check: (name: Tree.NameTarget) => void = () => {}): void {
    this.#forEachName(target, (name) => {
      check(name);
      this.scope.bind(name.name, "variable", name);
    });
  }

  /** Whether this is a use of `loop` that needs no loop object. */
  #usesCounter(object: Tree.Expression | undefined): boolean {
    const cursor = this.scope.cursorOf(object);
    if (!cursor) return false;
    cursor.hasFields = true;
    this.#found.loopMentions++;
    this.scope.reads.push(object as Tree.Name);
    return true;
  }

  #access(node: Tree.Attribute | Tree.Item): void {
    const mayBeField = node.object.type === "Name" && node.object.name === "loop" && isLoopField(attributeName(node));
    if (!(mayBeField && this.#usesCounter(node.object))) this.#visit(node.object);
    if (node.type === "Item") this.#visit(node.key);
  }

  #arguments({ positional, keywords, spread, spreadKeywords }: Tree.Arguments): void {
    this.visitAll(positional);
    for (let index = 0; index < keywords.length; index++) this.#visit((keywords[index] as Tree.Keyword).value);
    if (spread) this.#visit(spread);
    if (spreadKeywords) this.#visit(spreadKeywords);
  }

  #builtin(kind: BuiltinKind, call: Tree.BuiltinCall): void {
    this.#found.builtins.push({ kind, name: call.name, span: call, isRequired: !this.#isConditional });
    this.#arguments(call.args);
  }

  #call(node: Tree.Call, loop: Tree.Expression | undefined): void {
    const { callee } = node;
    const { assigned } = this.scope;
    if (assigned) {
      assigned.before.set(node, assigned.bindings.size);
      this.#found.size += assigned.bindings.size / 8;
    }
    if (!this.#usesCounter(loop)) this.#visit(callee.type === "Attribute" ? callee.object : callee);
    this.#arguments(node.args);
  }

  /** A scope around the whole loop holds three: that of an iteration, that of the test, and that of the `else`. */
  #for(node: Tree.For): void {
    const { target, test, body, otherwise, recursive } = node;
    const { writesPage } = this.scope;
    let usesLoop: boolean | undefined = recursive || undefined;
    const isShown = (): boolean => {
      usesLoop ??= mentions(body, "loop") || contains(body, (part) => part.type === "Block" && part.scoped);
      return usesLoop;
    };
    this.#visit(node.iterable);
    this.#open(node, recursive ? "function" : "plain", node, (loop) => {
      loop.scope.writesPage = writesPage;
      loop.#isWithinFor = true;
      loop.#weight += 0.125;
      const { loopMentions } = this.#found;
      loop.#open(target, "loop", node, (iteration) => {
        iteration.#canLeaveLoop = true;
        iteration.#bindTarget(target, (name) => iteration.#refuseLoop(name));
        const binding = iteration.scope.bind("loop", "implicit");
        binding.cursor = { variable: binding, needsObject: false, hasFields: false };
        iteration.scope.loop = { binding, isShown, isRecursive: recursive };
        iteration.visitAll(body);
      });
      loop.#inner.push(() => {
        if (this.#found.loopMentions === loopMentions) usesLoop ??= false;
        // Where the body can count the items, those that fail the test are filtered out first, by a function.
        if (test) {
          loop.#open(test, isShown() ? "function" : "plain", test, (inner) => {
            inner.#bindTarget(target);
            inner.#visit(test);
          });
        }
      });
      const [first] = otherwise;
      if (first) loop.#open(node, "plain", { start: first.start, end: node.end }, (inner) => inner.visitAll(otherwise));
    });
  }

  #with(node: Tree.With): void {
    for (const { value } of node.bindings) this.#visit(value);
    this.#open(node, "plain", node, (inner) => {
      for (const { target } of node.bindings) inner.#bindTarget(target);
      inner.visitAll(node.body);
    });
  }

  #macro(node: Tree.Macro | Tree.CallBlock): void {
    const { params, body } = node;
    const caller = params.find(({ name, default: value }) => name === "caller" && !value);
    if (caller && mentions(body, "caller")) {
      this.#report("caller-parameter", "a parameter named 'caller' needs a default", caller);
    }
    this.#found.size += params.length;
    this.#open(node, "function", node, (inner) => {
      const { scope } = inner;
      inner.#weight += 0.125;
      scope.provides = { body, names: new Set(MACRO_NAMES) };
      // A default may read a parameter after its own, which is then still unset if it was left out.
      const bindings = params.map(({ name, start }) =>
        scope.bind(name, "parameter", { start, end: start + name.length }),
      );
      for (const binding of bindings) binding.setAt = Infinity;
      for (const [index, binding] of bindings.entries()) {
        const fallback = params[index]?.default;
        if (fallback) inner.#visit(fallback);
        binding.setAt = binding.lastSetAt = ++scope.clock;
      }
      inner.visitAll(body);
    });
  }

  #component(node: Tree.Component): void {
    for (const { value } of node.args) this.#visit(value);
    this.#found.dependencies.push(dependencyOf(node));
    this.#open(node, "function", node, (inner) => {
      inner.scope.bind("_slot", "implicit");
      inner.visitAll(node.body);
    });
  }

  #captured(node: Tree.AssignBlock | Tree.FilterBlock): void {
    if (node.type === "FilterBlock") {
      // The filters run inside, but Jinja counts the names in their arguments as read out here too.
      walk(filterNodes(node.filters), (part) => {
        if (part.type === "Name" && !SPECIAL_NAMES.has(part.name)) this.scope.resolve(part.name);
        return part.type !== "Arrow" && part.type !== "Comprehension";
      });
    }
    this.#open(node, "plain", node, (inner) => {
      inner.scope.writesPage &&= node.type === "FilterBlock";
      inner.visitAll(node.body);
      for (const filter of node.filters) inner.#builtin("filter", filter);
    });
    if (node.type === "AssignBlock") this.#set(node.target);
  }

  #autoescape(node: Tree.Autoescape): void {
    const { enabled, body } = node;
    this.#found.hasAutoescape = true;
    this.#open(node, "plain", node, (inner) => {
      inner.#visit(enabled);
      inner.scope.escaping = enabled.type === "Constant" ? isTruthy(enabled.value) : "dynamic";
      inner.visitAll(body);
    });
  }

  /** Each block is a function of its own, which sees none of the variables around it. */
  #block(node: Tree.Block): void {
    if (node.scoped) {
      this.#found.handovers.push(this.scope);
      this.#found.loopMentions++;
    }
    this.#open(node, "block", node, (inner) => {
      this.#found.blocks.push({ node, scope: inner.scope });
      inner.scope.provides = { body: node.body, names: new Set(["self", "super"]) };
      inner.visitAll(node.body);
    });
  }

  #dependency(node: Exclude<DependencyNode, Tree.Component>): void {
    const { scope } = this;
    this.#visit(node.template);
    this.#found.dependencies.push(dependencyOf(node));
    if (node.type === "Extends") {
      if (scope.kind !== "root") {
        this.#report("nested-extends", "'extends' can stand only at the top level, or under an 'if' there", node);
      }
      this.#found.extendsConditionally ||= this.#isConditional;
      if (scope.extended !== "yes") scope.extended = this.#isConditional ? "maybe" : "yes";
      return;
    }
    if (node.withContext) this.#found.handovers.push(scope);
    if (node.type === "Include") return;
    for (const imported of node.type === "Import" ? [node] : node.names) {
      this.#found.size++;
      this.#assign(imported.alias, "import", imported.aliasSpan ?? imported);
    }
  }

  /** As in Python, a comprehension is a function of its first iterable, in which all its targets are local. */
  #expressionFunction(node: Tree.ArrowFunction | Tree.Comprehension): void {
    const first = node.type === "Comprehension" ? node.clauses[0]?.iterable : undefined;
    if (first) this.#visit(first);
    const isConditional = this.#isConditional;
    this.#open(node, "function", node, (inner) => {
      inner.#isConditional = isConditional;
      if (node.type === "Arrow") {
        for (const param of node.params) inner.scope.bind(param.name, "parameter", param);
        this.#found.size += node.params.length;
        inner.#visit(node.body);
        return;
      }
      for (const { target } of node.clauses) inner.#bindTarget(target, (name) => inner.#refuseLoop(name));
      // Each iteration assigns them again, also after a function inside has been made.
      for (const binding of inner.scope.bindings.values()) binding.lastSetAt = Infinity;
      for (const { iterable, conditions } of node.clauses)
        inner.visitAll(iterable === first ? conditions : [iterable, ...conditions]);
      inner.visitAll(node.key ? [node.key, node.value] : [node.value]);
    });
  }
}
