/** Nunjucks's expressions as TypeScript. A dot and a call mean what they do in JavaScript. */
import {
  call,
  inOrder,
  type Keyword,
  keywordObject,
  parameterNames,
  reader,
} from "../../../../tooling/typescript/calls.ts";
import { at, type Code, joined, quote, ts } from "../../../../tooling/typescript/code.ts";
import {
  equality,
  hasField,
  implying,
  membership,
  narrowed,
  type Operand,
} from "../../../../tooling/typescript/conditions.ts";
import type { Name, Writer } from "../../../../tooling/typescript/writer.ts";
import type { ParseOptions } from "../../syntax/parse.ts";
import {
  type AnyNode,
  childrenOf,
  type Filter,
  type Infix,
  type Is,
  type LookupVal,
  type NodeList,
  type Pair,
  type Name as SymbolNode,
  testOf,
} from "../../syntax/tree.ts";
import type { BoundNunjucks } from "../project.ts";

const COMPAT_METHOD =
  /^(pop|append|remove|count|index|find|insert|(iter)?(items|values|keys)|get|has_key|popitem|setdefault|update)$/;
const COMPAT_CONSTANTS = new Map([
  ["True", "true"],
  ["False", "false"],
  ["None", "null"],
]);

export function nameOf({ value: name, start, end }: SymbolNode): Name {
  return { name, start, end };
}

function isPath(node: AnyNode): boolean {
  if (node.typename === "Group") return node.children.length === 1 && isPath(node.children[0] as AnyNode);
  return node.typename === "LookupVal"
    ? node.val.typename === "Literal" && isPath(node.target)
    : node.typename === "Symbol";
}

function textOf(node: AnyNode | undefined): string | undefined {
  return node?.typename === "Literal" && typeof node.value === "string" ? node.value : undefined;
}

function argumentsOf({ children }: NodeList): { positional: AnyNode[]; keywords: Keyword<AnyNode>[] } {
  const last = children.at(-1);
  if (last?.typename !== "KeywordArgs") return { positional: children, keywords: [] };
  const keywords = last.children.map(({ key, value }) => ({ ...nameOf(key as SymbolNode), value }));
  return { positional: children.slice(0, -1), keywords: keywords.filter(({ value }) => value.typename !== "Caller") };
}

export class Expressions {
  protected readonly writer: Writer<BoundNunjucks>;
  /** The bodies that the expressions so far hold, which are statements and so must be written after them. */
  protected readonly bodies: AnyNode[] = [];
  readonly #isCompatible: boolean;

  constructor(writer: Writer<BoundNunjucks>) {
    this.writer = writer;
    this.#isCompatible = (writer.project.environment.options as ParseOptions).jinjaCompat === true;
  }

  value(node: AnyNode): Code {
    return at(node, this.#value(node));
  }

  /** A value whose truth counts. */
  condition(node: AnyNode): Code {
    if (node.typename === "Group" && node.children.length === 1) return this.condition(node.children[0] as AnyNode);
    if (node.typename === "And" || node.typename === "Or") {
      return at(
        node,
        ts`(${this.condition(node.left)} ${node.typename === "And" ? "&&" : "||"} ${this.condition(node.right)})`,
      );
    }
    const code = this.#tested(node);
    const size = node.typename === "Compare" && node.ops[0]?.type === ">" ? node.expr : node;
    const [value, fallback] = size.typename === "Filter" ? size.args.children : [];
    if (size.typename !== "Filter" || !value || !isPath(value)) return code;
    const isFalse = size === node && (!fallback || (fallback.typename === "Literal" && !fallback.value));
    const isFalseWithout = size.name.value === "length" || (/^d(efault)?$/.test(size.name.value) && isFalse);
    return isFalseWithout ? implying(code, this.value(value)) : code;
  }

  /** The compiler objects to testing what it knows to be true, such as a literal or a function. */
  #tested(node: AnyNode): Code {
    const code = this.value(node);
    if (isPath(node)) return narrowed([code], code);
    return /^(Compare|And|Or|Not|Is|In)$/.test(node.typename) ? code : at(node, ts`$.value(${code})`);
  }

  operand(node: AnyNode): Operand {
    const isSwitch = node.typename === "Symbol" && this.writer.scope.find(node.value)?.isLiteral;
    return {
      code: this.value(node),
      isPath: isPath(node),
      literal: node.typename === "Literal" ? node : undefined,
      isSwitch,
    };
  }

  #values(nodes: readonly AnyNode[]): Code {
    return joined(nodes.map((node) => this.value(node)));
  }

  #value(node: AnyNode): Code {
    switch (node.typename) {
      case "Literal":
      case "TemplateData":
        if (node.value instanceof RegExp) return "($.unknown as RegExp)";
        return typeof node.value === "string" ? quote(node.value) : `(${node.value})`;
      case "Symbol":
        if (node.value === "undefined") return "undefined";
        return (this.#isCompatible && COMPAT_CONSTANTS.get(node.value)) || this.writer.variable(nameOf(node));
      case "Group":
        return node.children.length === 1
          ? this.#values(node.children)
          : ts`$.anything(${this.#values(node.children)})`;
      case "Array":
        return ts`$.array(${this.#values(node.children)})`;
      case "Dict": {
        const fields = new Map(node.children.map(({ key, value }) => [quote((key as SymbolNode).value), value]));
        return ts`$.dict({ ${joined([...fields].map(([key, value]) => ts`${key}: ${this.value(value)}`))} })`;
      }
      case "LookupVal":
        return this.#lookUp(this.value(node.target), node);
      case "FunCall":
        return this.#call(node.name, node.args);
      case "Filter":
        return this.#filter(node);
      case "Is":
        return this.#test(node);
      case "InlineIf":
        return ts`(${this.condition(node.cond)} ? ${this.value(node.body)} : ${node.else_ ? this.value(node.else_) : '""'})`;
      case "Not":
        return ts`(!${this.condition(node.target)})`;
      case "Neg":
      case "Pos":
        return ts`$.arithmetic(${this.value(node.target)})`;
      case "And":
        return ts`(${this.condition(node.left)} && ${this.value(node.right)})`;
      case "Or":
        return ts`(${this.#tested(node.left)} || ${this.value(node.right)})`;
      case "In":
        return this.#in(node);
      case "Add":
      case "Concat":
        return ts`$.${node.typename.toLowerCase()}(${this.#values([node.left, node.right])})`;
      case "Sub":
      case "Mul":
      case "Div":
      case "Mod":
      case "FloorDiv":
      case "Pow":
        return ts`$.arithmetic(${this.#values([node.left, node.right])})`;
      case "Compare":
        return node.ops.reduce((left: Operand, { type, expr }): Operand => {
          const right = this.operand(expr);
          if (/^[<>]/.test(type)) return { code: ts`$.order(${left.code}, ${right.code})`, isPath: false };
          // `==` converts, so that a number may well equal a text.
          const isConverted =
            type.length === 2 && [left, right].some(({ literal }) => !Number.isNaN(Number(literal?.value)));
          const [first, second] = [left, right].map((each) => ({ ...each, isSwitch: each.isSwitch || isConverted }));
          return {
            code: equality(first as Operand, second as Operand, type.startsWith("!"), "=".repeat(type.length)),
            isPath: false,
          };
        }, this.operand(node.expr)).code;
      case "Capture":
        this.bodies.push(node.body);
        return "$.concat()";
      default:
        return ts`$.anything(${this.#values(childrenOf(node) as AnyNode[])})`;
    }
  }

  #lookUp(owner: Code, { val: key }: LookupVal): Code {
    const { writer } = this;
    const name = textOf(key);
    if (key.typename === "Pair") return ts`$.anything(${owner}, ${this.value((key as Pair).value)})`;
    if (key.typename === "Literal" && typeof key.value === "number") return writer.index(owner, key.value);
    if (name === undefined) return ts`$.item(${owner}, ${this.value(key)})`;
    const isQuoted = /["']/.test(writer.document.text.charAt(key.start));
    return isQuoted
      ? ts`${owner}[${at(key, writer.string(name, key.start + 1))}]`
      : writer.field(owner, { name, start: key.start, end: key.end });
  }

  /** A value that may be missing. A field need then be in only one member of a union. */
  #doubted(node: AnyNode): Code {
    return node.typename === "LookupVal"
      ? at(node, this.#lookUp(ts`$.doubted(${this.value(node.target)})`, node))
      : this.value(node);
  }

  #in({ left, right }: Infix): Code {
    const [item, container] = [this.operand(left), this.operand(right)];
    const items =
      right.typename === "Array" && right.children.every(({ typename }) => typename === "Literal")
        ? right.children
        : [];
    return membership(
      ts`$.contains(${item.code}, ${container.code})`,
      item,
      container,
      items.map((each) => this.value(each)),
    );
  }

  #call(callee: AnyNode, args: NodeList): Code {
    const last = args.children.at(-1);
    for (const { value } of last?.typename === "KeywordArgs" ? last.children : []) {
      if (value.typename === "Caller") this.bodies.push(value);
    }
    const isAdded =
      this.#isCompatible && callee.typename === "LookupVal" && COMPAT_METHOD.test(textOf(callee.val) ?? "");
    const code = isAdded
      ? at(callee, this.#lookUp(ts`$.methods(${this.value(callee.target)})`, callee))
      : this.value(callee);
    const { positional, keywords } = argumentsOf(args);
    const [values, named] = [positional.map((node) => this.value(node)), this.#keywords(keywords)];
    const isRoute =
      callee.typename === "Symbol" && callee.value === "url_for" && values.length === 1 && named.length > 0;
    return isRoute ? call(code, [...values, keywordObject(named)]) : call(code, values, named);
  }

  #keywords(keywords: readonly Keyword<AnyNode>[]): Keyword[] {
    return keywords.map((keyword) => ({ ...keyword, value: this.value(keyword.value) }));
  }

  #filter({ name: symbol, args }: Filter): Code {
    const { writer } = this;
    const name = symbol.value;
    const {
      positional: [first, ...positional],
      keywords,
    } = argumentsOf(args);
    const value = /^d(efault)?$/.test(name) ? this.#doubted(first as AnyNode) : this.value(first as AnyNode);
    const callee = writer.builtin("filter", nameOf(symbol));
    const record = writer.project.environment.runtime.filters.get(name);
    if (!record?.type)
      return call(callee, [value, ...positional.map((node) => this.value(node))], this.#keywords(keywords));
    const names = parameterNames(record);
    const selects = /^(select|reject)attr$/.test(name);
    const values = inOrder(writer, name, names, positional, keywords).map((node, index) => {
      if (!node) return "undefined";
      if (names[index] !== "attribute") return this.value(node);
      const path = textOf(node);
      const step = (owner: Code, field: Name): Code => writer.field(owner, field);
      if (path === undefined) return ts`$.anything(${this.value(node)})`;
      return at(node, reader(writer, path, node.start + 1, { isDoubted: selects, givesName: selects, step }));
    });
    return call(callee, [value, ...values]);
  }

  #test(node: Is): Code {
    const { left, right } = node;
    const { name, args } = testOf(node);
    const callee = this.writer.builtin("test", { name, start: right.start, end: right.start + name.length });
    const isDoubt = /^(un)?defined$/.test(name);
    const check = call(callee, [
      isDoubt ? this.#doubted(left) : this.value(left),
      ...args.map((arg) => this.value(arg)),
    ]);
    const field = isDoubt && left.typename === "LookupVal" && isPath(left) ? textOf(left.val) : undefined;
    if (field === undefined) return check;
    const has = hasField(check, this.value((left as LookupVal).target), field, this.value(left));
    return name === "defined" ? has : ts`(!${has})`;
  }
}
