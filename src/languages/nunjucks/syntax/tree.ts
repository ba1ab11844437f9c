/** The tree. Extensions build and walk it, so its names and fields are the ones that Nunjucks has. */

export type NodeClass<T = Node> = new (lineno?: number, colno?: number, ...fields: unknown[]) => T;

export class Node {
  declare readonly typename: string;
  /** The names of the properties that hold its parts. */
  declare readonly fields: readonly string[];
  /** Both count from 0. */
  declare lineno: number;
  declare colno: number;
  /** Its span, which is -1 until the parser has seen a node that an extension built. */
  declare start: number;
  declare end: number;

  constructor(lineno = 0, colno = 0, ...values: unknown[]) {
    this.lineno = lineno;
    this.colno = colno;
    this.start = this.end = -1;
    const { fields } = this;
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index] as string;
      const value = values[index];
      (this as Record<string, unknown>)[field] = value ?? (field === "children" ? [] : null);
    }
  }

  /** The nodes of this class below this one, in the order of their fields. */
  findAll<T>(type: NodeClass<T>, results: T[] = []): T[] {
    for (const child of childrenOf(this)) {
      if (child instanceof type) results.push(child as T);
      (child as Node).findAll(type, results);
    }
    return results;
  }

  iterFields(visit: (value: unknown, field: string) => void): void {
    for (const field of this.fields) visit(Reflect.get(this, field), field);
  }
}

export function childrenOf(node: Node): Node[] {
  const fields = node.typename === "Set" ? ["targets", "value", "body"] : (node.fields ?? []);
  return fields.flatMap((field) => Reflect.get(node, field)).filter((child) => child instanceof Node);
}

class List extends Node {
  declare children: Node[];

  addChild(node: Node): void {
    this.children.push(node);
  }
}

type Kind<Name extends string, Fields = unknown> = Node & { readonly typename: Name } & Fields;
interface ListOf<Name extends string, Child> extends Node {
  readonly typename: Name;
  children: Child[];
  addChild(node: Child): void;
}

export type NodeList = ListOf<"NodeList" | "Root", AnyNode>;
export type Name = Kind<"Symbol", { value: string }>;
export type Literal = Kind<"Literal" | "TemplateData", { value: string | number | boolean | null | RegExp }>;
export type Pair = Kind<"Pair", { key: AnyNode; value: AnyNode }>;
export type Dict = ListOf<"Dict" | "KeywordArgs", Pair>;
export type If = Kind<"If" | "IfAsync", { cond: AnyNode; body: AnyNode; else_: AnyNode | null }>;
export type For = Kind<
  "For" | "AsyncEach" | "AsyncAll",
  { arr: AnyNode; name: Name | ListOf<"Array", Name>; body: AnyNode; else_: AnyNode | null }
>;
export type Macro = Kind<"Macro" | "Caller", { name: Name; args: NodeList; body: AnyNode }>;
export type Import = Kind<"Import", { template: AnyNode; target: Name; withContext: boolean | null }>;
export type FromImport = Kind<"FromImport", { template: AnyNode; names: NodeList; withContext: boolean | null }>;
export type FunCall = Kind<"FunCall", { name: AnyNode; args: NodeList }>;
export type Filter = Kind<"Filter", { name: Name; args: NodeList }>;
export type Block = Kind<"Block", { name: Name; body: AnyNode }>;
export type Capture = Kind<"Capture", { body: AnyNode }>;
export type Assignment = Kind<"Set", { targets: Name[]; value: AnyNode | null; body?: Capture }>;
export type Case = Kind<"Case", { cond: AnyNode; body: NodeList }>;
export type Switch = Kind<"Switch", { expr: AnyNode; cases: Case[]; default: AnyNode | null }>;
export type LookupVal = Kind<"LookupVal", { target: AnyNode; val: AnyNode }>;
export type InfixName = "Or" | "And" | "Add" | "Concat" | "Sub" | "Mul" | "Div" | "Mod" | "FloorDiv" | "Pow" | "In";
export type Infix = Kind<InfixName, { left: AnyNode; right: AnyNode }>;
export type Is = Kind<"Is", { left: AnyNode; right: AnyNode }>;
export type CompareOperand = Kind<"CompareOperand", { expr: AnyNode; type: string }>;
export type CallExtension = Kind<
  "CallExtension" | "CallExtensionAsync",
  { extName: unknown; prop: string; args: NodeList; contentArgs: (AnyNode | null)[]; autoescape: boolean | undefined }
>;

export type AnyNode =
  | NodeList
  | Name
  | Literal
  | Pair
  | Dict
  | If
  | For
  | Macro
  | Import
  | FromImport
  | FunCall
  | Filter
  | Block
  | Capture
  | Assignment
  | Switch
  | LookupVal
  | Infix
  | Is
  | CallExtension
  | ListOf<"Output", AnyNode>
  | ListOf<"Group", AnyNode>
  | ListOf<"Array", AnyNode>
  | Kind<"InlineIf", { cond: AnyNode; body: AnyNode; else_: AnyNode | null }>
  | Kind<"Extends", { template: AnyNode }>
  | Kind<"Include", { template: AnyNode; ignoreMissing: boolean | null }>
  | Kind<"Not" | "Neg" | "Pos", { target: AnyNode }>
  | Kind<"Compare", { expr: AnyNode; ops: CompareOperand[] }>;

function named<Class extends { prototype: object }>(type: Class, typename: string, fields?: string): Class {
  Object.defineProperty(type.prototype, "typename", { value: typename });
  if (fields) Object.defineProperty(type.prototype, "fields", { value: fields.split(" ") });
  return Object.defineProperty(type, "name", { value: typename });
}

interface CalledExtension {
  readonly __name?: string;
  readonly autoescape?: boolean;
}

type CallExtensionClass = new (
  extension: object | string,
  method: string,
  args?: Node | null,
  contents?: readonly (Node | null)[],
) => Node;

/** Each class, after the one that it extends, with its fields where they are not that one's. */
const KINDS = [
  ["Node", "Value", "value"],
  ["Value", "Literal"],
  ["Value", "Symbol"],
  ["Literal", "TemplateData"],
  ["NodeList", "Root"],
  ["NodeList", "Group"],
  ["NodeList", "Array"],
  ["NodeList", "Dict"],
  ["NodeList", "Output"],
  ["Dict", "KeywordArgs"],
  ["Node", "Pair", "key value"],
  ["Node", "Capture", "body"],
  ["Node", "If", "cond body else_"],
  ["If", "IfAsync"],
  ["Node", "InlineIf", "cond body else_"],
  ["Node", "For", "arr name body else_"],
  ["For", "AsyncEach"],
  ["For", "AsyncAll"],
  ["Node", "Macro", "name args body"],
  ["Macro", "Caller"],
  ["Node", "Import", "template target withContext"],
  ["Node", "FromImport", "template names withContext"],
  ["Node", "FunCall", "name args"],
  ["FunCall", "Filter"],
  ["Filter", "FilterAsync", "name args symbol"],
  ["Node", "Super", "blockName symbol"],
  ["Node", "Block", "name body"],
  ["Node", "Extends", "template"],
  ["Node", "Include", "template ignoreMissing"],
  ["Node", "Set", "targets value"],
  ["Node", "Switch", "expr cases default"],
  ["Node", "Case", "cond body"],
  ["Node", "LookupVal", "target val"],
  ["Node", "BinOp", "left right"],
  ["BinOp", "In"],
  ["BinOp", "Is"],
  ["BinOp", "Or"],
  ["BinOp", "And"],
  ["BinOp", "Add"],
  ["BinOp", "Concat"],
  ["BinOp", "Sub"],
  ["BinOp", "Mul"],
  ["BinOp", "Div"],
  ["BinOp", "FloorDiv"],
  ["BinOp", "Mod"],
  ["BinOp", "Pow"],
  ["Node", "Not", "target"],
  ["Node", "Neg", "target"],
  ["Node", "Pos", "target"],
  ["Node", "Compare", "expr ops"],
  ["Node", "CompareOperand", "expr type"],
] as const;

export type KindName = (typeof KINDS)[number][1] | "NodeList";

export type Nodes = Readonly<
  Record<KindName | "Node", NodeClass> & Record<"CallExtension" | "CallExtensionAsync", CallExtensionClass>
>;

function defineNodes(): Nodes {
  Object.defineProperty(Node.prototype, "fields", { value: [] });
  const classes: Record<string, NodeClass> = { Node, NodeList: named(List, "NodeList", "children") };
  for (const [parent, name, fields] of KINDS) {
    classes[name] = named(class extends (classes[parent] as typeof Node) {}, name, fields);
  }
  class Call extends Node {
    readonly autoescape: boolean | undefined;

    constructor(extension: object | string, method: string, args?: Node | null, contents?: readonly (Node | null)[]) {
      const { __name, autoescape } = extension as CalledExtension;
      super(0, 0, __name ?? extension, method, args ?? new List(), contents ?? []);
      this.autoescape = autoescape;
    }
  }
  const CallExtension = named(Call, "CallExtension", "extName prop args contentArgs");
  return { ...classes, CallExtension, CallExtensionAsync: named(class extends Call {}, "CallExtensionAsync") } as never;
}

/** The classes of the syntax tree, for extensions. */
export const nodes: Nodes = /* @__PURE__ */ defineNodes();

/** The names that a loop binds. */
export function loopTargets({ name }: For): readonly Name[] {
  return name.typename === "Array" ? name.children : [name];
}

/** A macro's parameters: those without a default, and those with one. */
export function parametersOf({ args }: Macro): { positional: Name[]; optional: Pair[] } {
  const last = args.children.at(-1);
  const optional = last?.typename === "KeywordArgs" ? last.children : [];
  return { positional: args.children.filter((arg): arg is Name => arg.typename === "Symbol"), optional };
}

/** Each name that is imported, with the name that it gets here. */
export function importedNames({ names }: FromImport): [exported: Name, local: Name][] {
  return names.children.map(
    (name) => (name.typename === "Pair" ? [name.key, name.value] : [name, name]) as [Name, Name],
  );
}

/** The right side of `is` is parsed as an expression: a name, a call of one, or `null`. */
export function testOf({ right }: Is): { name: string; args: readonly AnyNode[] } {
  const [named, args] = right.typename === "FunCall" ? [right.name, right.args.children] : [right, []];
  return { name: String((named as Name).value), args };
}
