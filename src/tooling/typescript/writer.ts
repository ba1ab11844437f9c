import type { Entry } from "../../core/engine/declaration.ts";
import type { Bound } from "../../core/engine/language.ts";
import type { Dependency } from "../../core/engine/symbols.ts";
import { type Diagnostic, diagnostic } from "../../core/errors/diagnostics.ts";
import type { Span } from "../../core/errors/source.ts";
import type { Description } from "../../core/values/builtin.ts";
import { type BuiltinKind, NativeFunction } from "../../core/values/callable.ts";
import type { Document, Project } from "../project.ts";
import type { WorkspaceFile } from "../workspace.ts";
import { at, type Code, copied, echo, joined, muted, named, quote, ts } from "./code.ts";
import type { DeclaredTypes } from "./declared-types.ts";
import { isIdentifier, Scope } from "./scope.ts";
import { rewriteType } from "./type-text.ts";

/** What the translation needs to know of the program that it becomes part of. */
export interface Target {
  /** The folder of the built package, as an import names it. */
  readonly library: string;
  /** How one template's module imports another's. */
  moduleOf(file: WorkspaceFile, from: WorkspaceFile): string;

  readonly compilerOptions: {
    readonly noUncheckedIndexedAccess?: boolean;
    readonly noPropertyAccessFromIndexSignature?: boolean;
  };
}

export interface Name extends Span {
  readonly name: string;
}

/** One of the ways through an `if`. The last has no test. */
export interface Branch {
  readonly test?: () => Code;
  readonly body: () => void;
}

/** Writes the module of one template. A language walks its tree, and says here what each part does. */
export class Writer<Template extends Bound = Bound> {
  readonly project: Project<Template>;
  readonly document: Document<Template>;
  readonly template: Template;
  readonly declared: DeclaredTypes;
  readonly target: Target;
  readonly problems: Diagnostic[] = [];
  readonly statements: Code[] = [];
  /** The declarations of the built-ins that are in use, by their identifiers. */
  readonly builtins = new Map<string, string>();
  /** The globals that are read, and of which only the names are known. */
  readonly globals = new Set<string>();
  /** The names that the blocks of a child see besides its own. */
  readonly provided = new Set<string>();
  /** The modules of the templates that it may extend. */
  readonly parents: string[] = [];
  /** The type of each macro of the top level. */
  readonly macros = new Map<string, Code>();
  /** The records of the globals that do not carry their own. */
  readonly records = new Map<unknown, Description>();
  readonly root = new Scope();
  scope = this.root;
  /** Errors count here. */
  isChecked: boolean;
  /** In a macro or block, which may run after any part of the top level. */
  isLate = false;
  #temporaries = 0;
  readonly #postponed: (() => void)[] = [];
  readonly #dependencies: Map<number, Dependency>;

  constructor(project: Project<Template>, document: Document<Template>, declared: DeclaredTypes, target: Target) {
    this.project = project;
    this.document = document;
    this.template = document.recovered as Template;
    this.declared = declared;
    this.target = target;
    this.isChecked = declared.variables !== undefined && document.template !== undefined;
    this.#dependencies = new Map(this.template.symbols.dependencies.map((each) => [each.span.start, each]));
    for (const name of declared.importedNames.keys()) this.root.fresh(name);
  }

  emit(code: Code): void {
    this.statements.push(muted(code, !this.isChecked), "\n");
  }

  /** Has the compiler look at some values. */
  read(...values: Code[]): void {
    if (values.length > 0) this.emit(ts`${muted("[")}${joined(values)}];`);
  }

  refuse(message: string, span: Span): void {
    if (this.isChecked) this.problems.push(diagnostic("types", message, span));
  }

  temporary(value: Code): string {
    const identifier = `$${++this.#temporaries}`;
    this.emit(ts`${muted(`const ${identifier}`)} = ${value};`);
    return identifier;
  }

  // Names.

  assign(target: Name | string, value: Code, isLiteral?: boolean): void {
    this.emit(ts`${muted(["const ", this.declare(target, isLiteral)])} = ${value};`);
  }

  /** Gives a name a new identifier, which the caller must declare. */
  declare(target: Name | string, isLiteral?: boolean): Code {
    const name = typeof target === "string" ? target : target.name;
    const identifier = this.scope.fresh(name);
    this.scope.own.set(name, { identifier, isLiteral });
    return muted(typeof target === "string" ? identifier : named(identifier, target));
  }

  variable(variable: Name): Code {
    const { name } = variable;
    const local = this.scope.find(name);
    if (local) return named(local.identifier, variable);
    const kind = this.template.symbols.root.bindings.get(name)?.kind;
    if (this.isLate && kind !== undefined && kind !== "context") return "$.unknown";
    const { globals } = this.project.environment.runtime;
    const type = this.#globalType(name);
    if (type !== undefined) return named(this.#builtin("global", name, type), variable);
    if (globals.has(name)) this.globals.add(name);
    return at(variable, this.field("$scope", variable));
  }

  #globalType(name: string): string | undefined {
    const global = this.project.environment.runtime.globals.get(name);
    const record = global instanceof NativeFunction ? global.description : this.records.get(global);
    return record?.type;
  }

  /** `owner.name`. The name is empty while it is being typed. */
  field(owner: Code, { name, start }: Name): Code {
    if (name === "") return ts`${owner}${copied(".", start - 1)}$`;
    const isDotted = isIdentifier(name) && !this.target.compilerOptions.noPropertyAccessFromIndexSignature;
    return isDotted ? ts`${owner}.${copied(name, start)}` : ts`${owner}[${this.string(name, start)}]`;
  }

  /** An item at a fixed index is taken to be there. */
  index(owner: Code, index: number): Code {
    return ts`${owner}[${String(index)}]${this.target.compilerOptions.noUncheckedIndexedAccess ? "!" : ""}`;
  }

  /** A string whose text starts at `start`. */
  string(text: string, start: number): Code {
    return at({ start, end: start + text.length }, ['"', copied(quote(text).slice(1, -1), start), '"']);
  }

  /** A filter or test. `record` is what the environment has under that name, if it does not know it itself. */
  builtin(kind: BuiltinKind, name: Name, record?: Description): Code {
    const { environment, declared } = this.project;
    const found = record ?? environment.runtime[`${kind}s`].get(name.name);
    if (!found && !declared[`${kind}s`]?.includes(name.name)) return at(name, this.field(`$${kind}s`, name));
    return at(name, this.#builtin(kind, name.name, found?.type ?? "Callable"));
  }

  /** In a signature, a capitalised word is a type of the prelude. */
  #builtin(kind: BuiltinKind | "global", name: string, signature: string): string {
    const identifier = `$${kind}_${name.replace(/\W/g, (char) => `$${char.charCodeAt(0)}`)}`;
    if (this.builtins.has(identifier)) return identifier;
    const own = signature.replace(/\b[A-Z][a-z]\w*/g, "$.$&");
    const type = kind === "global" ? own : `$.Builtin<"${kind}", ${quote(name)}, $.Language, ${own}>`;
    this.builtins.set(identifier, `declare const ${identifier}: ${type};\n`);
    return identifier;
  }

  /** The type of an entry, as it is written. */
  typeOf({ type }: Entry): Code {
    if (!type) return "any";
    const pieces = rewriteType(type.text, this.declared.importedNames);
    return at(type, [
      "(",
      pieces.map(({ text, index }) => (index === undefined ? text : copied(text, type.start + index))),
      ")",
    ]);
  }

  // Control flow.

  /** Writes `head { body }`, and gives the scope of the body. */
  block(head: Code, body: () => void): Scope {
    const outer = this.scope;
    const inner = new Scope(outer);
    this.emit([head, muted("{")]);
    this.scope = inner;
    body();
    this.scope = outer;
    this.emit(muted("}"));
    return inner;
  }

  /** Makes an expression that has variables of its own. */
  within(make: () => Code): Code {
    const outer = this.scope;
    this.scope = new Scope(outer);
    const code = make();
    this.scope = outer;
    return code;
  }

  /** Takes back what `write` emits, for an expression to hold. */
  statementsOf(write: () => void): Code {
    const { length } = this.statements;
    write();
    return this.statements.splice(length);
  }

  /** A body that may see any name at all. */
  open(body: () => void): void {
    this.block(muted("{ const $scope: any = 0, $globals = $scope; "), body);
    this.emit("}");
  }

  /**
   * An `if`. After it, a name has the type that any branch left it with. One that only some of them set is taken to be
   * set, since the same condition mostly guards its use.
   */
  branches(branches: readonly Branch[], outlasts: (name: string) => boolean = () => true): void {
    const ends = branches.map(({ test, body }, index) => {
      const saves: Code[] = [];
      const head = [muted(index > 0 ? "else " : ""), test ? ts`${muted("if (")}${test()}) ` : ""];
      const scope = this.block(head, () => {
        body();
        this.emit(echo(saves));
      });
      return { scope, saves };
    });
    for (const name of new Set(ends.flatMap(({ scope }) => [...scope.own.keys()].filter(outlasts)))) {
      const values = ends.flatMap(({ scope, saves }) => {
        const [local, saved] = [scope.find(name), `$${++this.#temporaries}`];
        if (local) saves.push(`var ${saved} = $.value(${local.identifier});`);
        return local ? [saved] : [];
      });
      this.assign(name, echo(`$.either(${values.join(", ")})`), true);
    }
  }

  /** The body of a macro or block. At the top level it is written last, when all that it can see has its type. */
  late(body: () => void, isChecked = this.isChecked): void {
    const write = (): void => {
      const before = { isLate: this.isLate, isChecked: this.isChecked };
      Object.assign(this, { isLate: true, isChecked });
      this.block("", body);
      Object.assign(this, before);
    };
    if (this.scope === this.root) this.#postponed.push(write);
    else write();
  }

  finish(): void {
    for (const write of this.#postponed) write();
  }

  /** Notes that a child's block in this place sees the names that are in scope. */
  provide(): void {
    for (const name of this.scope.all().keys()) this.provided.add(name);
  }

  // Other templates.

  /** The modules of the templates that the expression at `span` is known to reach. */
  modulesAt(span: Span): string[] {
    const { workspace } = this.project;
    const { file: from } = this.document;
    const find = (name: string | undefined): WorkspaceFile | undefined =>
      name === undefined ? undefined : workspace.resolve(name, from);
    const files = this.#dependencies.get(span.start)?.choices.flatMap((names) => names.map(find).find(Boolean) ?? []);
    return (files ?? []).map((file) => `import(${quote(this.target.moduleOf(file, from))})`);
  }

  /** Holds the variables in scope, and `more`, against the declaration of each template that `span` names. */
  include(span: Span, isIsolated = false, more: ReadonlyMap<string, Code> = new Map()): void {
    const modules = this.modulesAt(span);
    const values = new Map(isIsolated ? [] : [...this.scope.all()].map(([name, { identifier }]) => [name, identifier]));
    for (const [name, value] of more) values.set(name, this.temporary(value));
    const fields = [...values].map(([name, value]) => `${quote(name)}: ${value}`);
    // Where the template does not say what it gets, it may get anything.
    const given = `{ ...${this.declared.variables || isIsolated ? "$globals" : "$.unknown"}, ${fields.join(", ")} }`;
    for (const module of modules) {
      this.emit(at(span, ts`${muted(`$.pass<$.View<${module}.$Variables, $.Language>>(`)}${given});`));
    }
  }

  /** A parent runs when the top level is done. */
  extend(span: Span): void {
    this.parents.push(...this.modulesAt(span));
    this.late(() => this.include(span));
  }

  /** What importing the template at `span` gives. */
  imported(span: Span): Code {
    const [module, other] = this.modulesAt(span);
    return module && !other ? echo(`($.unknown as ${module}.$Exports)`) : "$.unknown";
  }
}
