import type {
  BindingKind,
  BlockSymbol,
  BuiltinUse,
  Dependency,
  Reference,
  Symbols,
} from "../../../core/engine/symbols.ts";
import { byStart, type Diagnostic, diagnostic } from "../../../core/errors/diagnostics.ts";
import type { Span } from "../../../core/errors/source.ts";
import type * as tree from "../syntax/tree.ts";
import { type AnyNode, childrenOf, importedNames, loopTargets, parametersOf, testOf } from "../syntax/tree.ts";
import { type Binding, LOOP_FIELDS, type LoopField, Scope, type ScopeKind } from "./scope.ts";

export interface BoundBlock extends BlockSymbol {
  readonly node: tree.Block;
  readonly scope: Scope;
}

export interface NunjucksSymbols extends Symbols {
  readonly root: Scope;
  readonly blocks: ReadonlyMap<string, BoundBlock>;
  /** Each read such as `loop.index` that needs no `loop` object, with its loop. */
  readonly loopFields: ReadonlyMap<AnyNode, Scope>;
  /** It has both a `call` tag and a call of `caller`, so the body of the first may see the frames of the second. */
  readonly passesFrames: boolean;
}

/** The tags of the top level that run ahead of a block which is rendered alone. */
export function isDeclaration({ typename }: AnyNode): boolean {
  return ["Set", "Macro", "Import", "FromImport", "Extends"].includes(typename);
}

export function bind(root: tree.NodeList): NunjucksSymbols {
  return new Binder(root);
}

function spanOf({ start, end }: Span): Span {
  return { start, end };
}

/** The names that an expression for a template may come to. */
function choicesOf(node: AnyNode | null): (string | undefined)[][] {
  if (node?.typename === "InlineIf") return [...choicesOf(node.body), ...choicesOf(node.else_)];
  return [[node?.typename === "Literal" && typeof node.value === "string" ? node.value : undefined]];
}

class Binder implements NunjucksSymbols {
  readonly diagnostics: Diagnostic[] = [];
  readonly root: Scope;
  readonly contextNames = new Set<string>();
  readonly blocks = new Map<string, BoundBlock>();
  readonly exports: string[];
  readonly dependencies: Dependency[] = [];
  readonly builtins: BuiltinUse[] = [];
  readonly loopFields = new Map<AnyNode, Scope>();
  readonly passesFrames: boolean;
  readonly #tree: tree.NodeList;
  readonly #reads: [tree.Name, Scope][] = [];
  readonly #exported = new Set<string>();
  #scope: Scope;
  /** The loop that `loop` means here. It is not the scope's own in a loop's `else`. */
  #loop: Scope | undefined;
  /** The bindings that have become certain, so that the end of a branch can take its own back. */
  readonly #certain: Binding[] = [];
  #bindsLoop = false;
  /** The scopes that call `caller`. */
  readonly #calling: Scope[] = [];
  #hasCallTag = false;

  constructor(root: tree.NodeList) {
    this.#tree = root;
    this.root = this.#scope = new Scope("template", spanOf(root));
    this.#visit(root);
    this.exports = [...this.#exported];
    this.passesFrames = this.#hasCallTag && this.#calling.length > 0;
    if (this.passesFrames) for (const scope of this.#calling) scope.share();
    if (this.#bindsLoop || this.passesFrames) {
      for (const loop of this.loopFields.values()) loop.needLoopObjects();
      this.loopFields.clear();
    }
    for (const name of this.contextNames) this.root.declare(name, "context");
  }

  references(): Reference[] {
    const references = this.#reads.map(([name, scope]) => ({
      span: spanOf(name),
      binding: scope.find(name.value) ?? this.root.declare(name.value, "context"),
    }));
    return references.sort((a, b) => byStart(a.span, b.span));
  }

  declarations(): Span[] {
    return this.#tree.children.filter(isDeclaration).map(spanOf);
  }

  #visitAll(nodes: readonly (AnyNode | null)[]): void {
    for (let index = 0; index < nodes.length; index++) this.#visit(nodes[index]);
  }

  #visit(node: AnyNode | null | undefined): unknown {
    switch (node?.typename) {
      case undefined:
      case "Literal":
      case "TemplateData":
        return;
      case "Root":
      case "NodeList":
      case "Output":
      case "Group":
      case "Array":
      case "Dict":
      case "KeywordArgs":
        return this.#visitAll(node.children);
      case "Symbol":
        if (node.value === "loop") this.#scope.needLoopObjects();
        return this.#read(node);
      case "Pair":
        return this.#visit(node.value);
      case "LookupVal":
        return this.#member(node);
      case "If":
      case "IfAsync":
        this.#visit(node.cond);
        return this.#branches([node.body, node.else_]);
      case "Switch":
        this.#visitAll([node.expr, ...node.cases.map(({ cond }) => cond)]);
        return this.#branches([...node.cases.map(({ body }) => body), node.default]);
      case "For":
      case "AsyncEach":
      case "AsyncAll":
        return this.#for(node);
      case "Set":
        return this.#set(node);
      case "Macro":
        this.#declare(node.name, "macro");
        return this.#function("macro", node);
      case "Caller":
        this.#hasCallTag = true;
        this.#scope.capture();
        return this.#function("caller", node);
      case "Block":
        return this.#block(node);
      case "FunCall":
        return this.#call(node);
      case "Filter": {
        const { name, args } = node;
        this.#visit(args.children[0]);
        this.#use("filter", name.value, { start: name.start, end: args.end });
        return this.#visitAll(args.children.slice(1));
      }
      case "Is": {
        const { name, args } = testOf(node);
        this.#visit(node.left);
        this.#use("test", name, node.right);
        return this.#visitAll(args);
      }
      case "Extends":
        return this.#depend("extends", node.template, true);
      case "Include":
        return this.#depend("include", node.template, true, node.ignoreMissing === true);
      case "Import":
        this.#depend("import", node.template, node.withContext);
        return this.#declare(node.target, "import");
      case "FromImport":
        this.#depend("import", node.template, node.withContext);
        for (const [, local] of importedNames(node)) this.#declare(local, "import");
        return;
      case "Capture":
        this.#scope.capture();
        return this.#visit(node.body);
      case "CallExtension":
      case "CallExtensionAsync":
        if (node.contentArgs.length > 0) this.#scope.capture();
        this.#visit(node.args);
        return this.#branches([...node.contentArgs, null]);
      case "And":
      case "Or":
      case "Add":
      case "Concat":
        this.#visit(node.left);
        return this.#visit(node.right);
      default:
        return this.#visitAll(childrenOf(node as AnyNode) as AnyNode[]);
    }
  }

  #read(name: tree.Name): void {
    if (name.value === "") return;
    this.#reads.push([name, this.#scope]);
    let scope: Scope | undefined = this.#scope;
    while (scope && !scope.bindings.get(name.value)?.isCertain) scope = scope.outer;
    if (!scope && !(name.value === "loop" && this.#loop)) this.contextNames.add(name.value);
  }

  #member(node: tree.LookupVal): void {
    const { target, val } = node;
    const isLoop = target.typename === "Symbol" && target.value === "loop";
    if (isLoop && this.#loop && val.typename === "Literal" && LOOP_FIELDS.includes(val.value as LoopField)) {
      if (this.#loop.loopUse === "none") this.#loop.loopUse = "fields";
      this.loopFields.set(node, this.#loop);
      this.#read(target);
    } else {
      this.#visit(target);
      this.#visit(val);
    }
  }

  #call({ name, args }: tree.FunCall): void {
    if (name.typename === "Symbol" && name.value === "caller") this.#calling.push(this.#scope);
    if (name.typename === "Symbol" && name.value === "super") {
      let outermost = this.#scope;
      while (outermost.outer) outermost = outermost.outer;
      if (outermost.kind === "block") {
        const inherited = outermost.declare("super", "implicit");
        inherited.isCertain = inherited.isDeclared = true;
        outermost.share();
      }
    }
    this.#visit(name);
    this.#visit(args);
  }

  #use(kind: BuiltinUse["kind"], name: string, span: Span): void {
    if (name !== "") this.builtins.push({ kind, name, span: spanOf(span), isRequired: false });
  }

  #depend(kind: Dependency["kind"], template: AnyNode, seesFrames: boolean | null, isOptional = false): void {
    if (seesFrames) this.#scope.share();
    this.dependencies.push({ kind, span: spanOf(template), choices: choicesOf(template), isOptional });
    this.#visit(template);
  }

  /** One of these runs. What all of them assign is certain afterwards. */
  #branches(branches: readonly (AnyNode | null)[]): void {
    const mark = this.#certain.length;
    let common: Binding[] | undefined;
    for (const branch of branches) {
      this.#visit(branch);
      if (common) common = common.filter(({ isCertain }) => isCertain);
      const assigned = this.#certain.splice(mark);
      common ??= assigned;
      for (const binding of assigned) binding.isCertain = false;
    }
    for (const binding of common ?? []) this.#assigned(binding);
  }

  #assigned(binding: Binding): Binding {
    if (binding.name === "loop") {
      this.#bindsLoop = true;
      this.#scope.needLoopObjects();
    }
    if (!binding.isCertain) this.#certain.push(binding);
    binding.isCertain = true;
    return binding;
  }

  #export(name: string): void {
    if (name[0] !== "_") this.#exported.add(name);
  }

  #set({ targets, value, body }: tree.Assignment): void {
    const scope = this.#scope;
    this.#visit(value ?? body?.body);
    for (const target of targets) {
      const outer = scope.outer?.find(target.value);
      const binding = this.#assigned(scope.declareInFrame(target.value, "variable", target));
      binding.initial = outer;
      if (outer?.isFixed && binding.kind === "variable" && !binding.isFixed) outer.definitions.push(spanOf(target));
      if (scope === this.root) this.#export(target.value);
    }
  }

  #declare(name: tree.Name, kind: BindingKind): void {
    const scope = this.#scope;
    if (scope.outer) this.#assigned(scope.declareInFrame(name.value, kind, name));
    else this.#assigned(scope.declare(name.value, kind, name)).isDeclared = true;
    if (scope === this.root && kind === "macro") this.#export(name.value);
  }

  #within(kind: ScopeKind, node: AnyNode, visit: (scope: Scope) => void): void {
    const [around, loop] = [this.#scope, this.#loop];
    const isNested = kind === "loop" || kind === "caller";
    this.#scope = new Scope(kind, spanOf(node), isNested ? around : undefined);
    around.children.set(node, this.#scope);
    if (!isNested) this.#loop = undefined;
    visit(this.#scope);
    this.#scope = around;
    this.#loop = loop;
  }

  #fix(name: tree.Name, kind: BindingKind): void {
    this.#assigned(this.#scope.declareInFrame(name.value, kind, name)).isFixed = true;
  }

  #for(node: tree.For): void {
    this.#visit(node.arr);
    if (node.typename === "AsyncAll") this.#scope.capture();
    this.#within("loop", node, (scope) => {
      const around = this.#loop;
      for (const target of loopTargets(node)) this.#fix(target, "variable");
      scope.declare("loop", "implicit");
      this.#loop = scope;
      this.#branches([node.body, null]);
      this.#loop = around;
      this.#visit(node.else_);
    });
  }

  #function(kind: ScopeKind, node: tree.Macro): void {
    this.#within(kind, node, (scope) => {
      const { positional, optional } = parametersOf(node);
      scope.declareInFrame("caller", "implicit").isCertain = kind === "macro";
      for (const name of positional) this.#fix(name, "parameter");
      for (const { key, value } of optional) {
        this.#visit(value);
        this.#assigned(scope.declareInFrame((key as tree.Name).value, "parameter", key));
      }
      this.#visit(node.body);
    });
  }

  #block(node: tree.Block): void {
    const { name } = node;
    this.#scope.share();
    this.#within("block", node, (scope) => {
      if (this.blocks.has(name.value)) {
        this.diagnostics.push(diagnostic("duplicate-block", `Block "${name.value}" defined more than once.`, name));
      } else this.blocks.set(name.value, { span: spanOf(node), nameSpan: spanOf(name), node, scope });
      this.#visit(node.body);
    });
  }
}
