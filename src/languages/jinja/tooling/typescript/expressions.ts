/** Jinja's expressions as TypeScript. */
import { isPythonMemberName } from "../../../../python/methods/names.ts";
import {
  call,
  inOrder,
  type Keyword,
  keywordObject,
  parameterNames,
  reader,
} from "../../../../tooling/typescript/calls.ts";
import { at, type Code, joined, muted, quote, ts } from "../../../../tooling/typescript/code.ts";
import {
  equality,
  hasField,
  implying,
  isJavaScriptMember,
  membership,
  narrowed,
  type Operand,
} from "../../../../tooling/typescript/conditions.ts";
import type { Name, Writer } from "../../../../tooling/typescript/writer.ts";
import { nodesOf } from "../../syntax/children.ts";
import type * as Tree from "../../syntax/tree.ts";
import type { BoundJinja } from "../project.ts";

const OPERATORS: Partial<Record<Tree.BinaryOperator, string>> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "%": "modulo",
};

export function nameOf(node: Tree.Attribute | Tree.Macro | Tree.Block): Name {
  const { start, end } = node.nameSpan ?? node;
  return { name: node.name, start, end };
}

export function isDefault({ name }: Tree.BuiltinCall): boolean {
  return name === "default" || name === "d";
}

function isBuiltinMethod(name: string): boolean {
  return isPythonMemberName(name) || isJavaScriptMember(name) || name === "striptags" || name === "unescape";
}

function isPath(node: Tree.Expression): boolean {
  if (node.type === "Item") return node.key.type === "Constant" && isPath(node.object);
  return node.type === "Attribute" ? isPath(node.object) : node.type === "Name";
}

function textOf(node: Tree.Expression | undefined): string | undefined {
  return node?.type === "Constant" && typeof node.value === "string" ? node.value : undefined;
}

export class Expressions {
  protected readonly writer: Writer<BoundJinja>;
  #namespaceTargets: Tree.NamespaceTarget[] | undefined;

  constructor(writer: Writer<BoundJinja>) {
    this.writer = writer;
  }

  value(node: Tree.Expression): Code {
    return at(node, this.#value(node));
  }

  /** A value whose truth counts. */
  condition(node: Tree.Expression): Code {
    if (node.type === "Logical") {
      return at(
        node,
        ts`(${this.condition(node.left)} ${node.operator === "and" ? "&&" : "||"} ${this.condition(node.right)})`,
      );
    }
    const code = this.#tested(node);
    const size = node.type === "Compare" && node.rest[0]?.operator === ">" ? node.first : node;
    if (size.type !== "Filter" || !isPath(size.value)) return code;
    const [fallback] = size.filter.args.positional;
    const isFalseWithout = isDefault(size.filter)
      ? size === node &&
        (!fallback ||
          (fallback.type === "Constant" && !fallback.value) ||
          (fallback.type === "List" && fallback.items.length === 0))
      : /^(length|count)$/.test(size.filter.name);
    return isFalseWithout ? implying(code, this.value(size.value)) : code;
  }

  /** The compiler objects to testing what it knows to be true, such as a literal or a function. */
  #tested(node: Tree.Expression): Code {
    const code = this.value(node);
    if (isPath(node)) return narrowed([code], code);
    return ["Compare", "Logical", "Test", "Unary"].includes(node.type) ? code : at(node, ts`$.value(${code})`);
  }

  #operand(node: Tree.Expression): Operand {
    const isSwitch = node.type === "Name" && this.writer.scope.find(node.name)?.isLiteral;
    return {
      code: this.value(node),
      isPath: isPath(node),
      literal: node.type === "Constant" ? node : undefined,
      isSwitch,
    };
  }

  #values(nodes: readonly (Tree.Expression | null)[]): Code {
    return joined(nodes.map((node) => (node ? this.value(node) : "undefined")));
  }

  #value(node: Tree.Expression): Code {
    const { writer } = this;
    switch (node.type) {
      case "Constant":
        return typeof node.value === "string" ? quote(node.value) : String(node.value);
      case "Float":
        return Number.isFinite(node.value) ? String(node.value) : "0";
      case "Name":
        return writer.variable(node);
      case "List":
      case "Tuple":
        return ts`$.list(${this.#values(node.items)})`;
      case "Dict":
        return this.#dict(node);
      case "Attribute":
        return this.#attribute(this.#owner(node.object), nameOf(node));
      case "Item": {
        const { object, key } = node;
        const name = textOf(key);
        if (name !== undefined) return ts`${this.#owner(object)}[${at(key, writer.string(name, key.start + 1))}]`;
        if (key.type === "Constant" && typeof key.value === "number")
          return writer.index(this.#owner(object), key.value);
        return ts`$.item(${this.#values([object, key])})`;
      }
      case "Slice":
        return ts`$.slice(${this.#values([node.object, node.from, node.to, node.step])})`;
      case "Call":
        return this.#call(node);
      case "Filter":
        return this.filter(isDefault(node.filter) ? this.#doubted(node.value) : this.value(node.value), node.filter);
      case "Test":
        return node.negated ? ts`(!${this.#test(node)})` : this.#test(node);
      case "Unary":
        return node.operator === "not"
          ? ts`(!${this.condition(node.operand)})`
          : ts`$.arithmetic(${this.value(node.operand)})`;
      case "Binary":
        return ts`$.${OPERATORS[node.operator] ?? "arithmetic"}(${this.#values([node.left, node.right])})`;
      case "Logical":
        return ts`(${node.operator === "and" ? [this.condition(node.left), " && "] : [this.#tested(node.left), " || "]}${this.value(node.right)})`;
      case "Concat":
        return ts`$.concat(${this.#values(node.parts)})`;
      case "Compare":
        return ts`(${joined(
          node.rest.map((each, index) => this.#compare(node.rest[index - 1]?.operand ?? node.first, each)),
          " && ",
        )})`;
      case "Conditional":
        return ts`(${this.condition(node.test)} ? ${this.value(node.consequent)} : ${this.#values([node.alternate])})`;
      case "Arrow":
        return writer.within(
          () => ts`((${joined(node.params.map((param) => writer.declare(param)))}) => ${this.value(node.body)})`,
        );
      case "Comprehension":
        return writer.within(() => this.#comprehension(node));
      case "MarkSafe":
        return this.value(node.value);
      case "ExtensionMember":
      case "ContextReference":
        return "$.unknown";
    }
  }

  /** What stands before a dot. A number there would take the dot for its own. */
  #owner(node: Tree.Expression): Code {
    return node.type === "Constant" || node.type === "Float" ? at(node, ts`(${this.value(node)})`) : this.value(node);
  }

  #attribute(owner: Code, name: Name): Code {
    const { writer } = this;
    const field = writer.field(owner, name);
    const python = writer.field(ts`$.builtins(${owner})`, name);
    if (name.name === "" || /^(real|imag|numerator|denominator)$/.test(name.name)) return python;
    if (name.name.startsWith("__")) return ts`$.anything(${owner})`;
    return isJavaScriptMember(name.name) ? narrowed([python], field) : field;
  }

  /** A value that may be missing. A field need then be in only one member of a union. */
  #doubted(node: Tree.Expression): Code {
    if (node.type !== "Attribute") return this.value(node);
    return at(node, this.#attribute(ts`$.doubted(${this.value(node.object)})`, nameOf(node)));
  }

  #dict({ pairs }: Tree.DictLiteral): Code {
    const names = pairs.map(({ key }) => (key.type === "Constant" ? String(key.value) : undefined));
    if (names.includes(undefined) || new Set(names).size < names.length) {
      return ts`$.anything(${this.#values(pairs.flatMap(({ key, value }) => [key, value]))})`;
    }
    return ts`$.dict({ ${joined(pairs.map(({ value }, index) => ts`${quote(names[index])}: ${this.value(value)}`))} })`;
  }

  #compare(first: Tree.Expression, { operator, operand }: Tree.Comparison): Code {
    const [left, right] = [this.#operand(first), this.#operand(operand)];
    if (operator === "==" || operator === "!=") return equality(left, right, operator === "!=");
    if (!operator.endsWith("in")) return ts`$.order(${left.code}, ${right.code})`;
    const items = operand.type === "List" || operand.type === "Tuple" ? operand.items : [];
    const choices = items.every(({ type }) => type === "Constant") ? items.map((item) => this.value(item)) : [];
    return [
      operator === "in" ? "" : "!",
      membership(ts`$.contains(${left.code}, ${right.code})`, left, right, choices),
    ];
  }

  #comprehension({ key, value, clauses }: Tree.Comprehension): Code {
    const steps = clauses.map(({ target, iterable, conditions }) => [
      this.writer.statementsOf(() => this.assign(target, ts`$.each(${this.value(iterable)})`)),
      conditions.map((test) => ts`if (!${this.condition(test)}) throw 0;`),
    ]);
    return ts`(() => { ${steps} return ${key ? ts`$.anything(${this.#values([key, value])})` : ts`[${this.value(value)}]`}; })()`;
  }

  assign(target: Tree.Target, value: Code, isLiteral?: boolean): void {
    const { writer } = this;
    if (target.type === "NameTarget") writer.assign(target, value, isLiteral);
    else if (target.type === "NamespaceTarget") writer.read(this.value(target.namespace), value);
    else {
      const whole = writer.temporary(value);
      for (const [index, item] of target.items.entries())
        this.assign(item, at(target, `$.part(${whole}, ${index})`), true);
    }
  }

  // Calls.

  #keywords({ keywords }: Tree.Arguments): Keyword[] {
    return keywords.map((keyword) => ({ ...keyword, value: this.value(keyword.value) }));
  }

  /** With `*` or `**`, nobody knows which argument goes where. */
  #apply(callee: Code, first: readonly Code[], args: Tree.Arguments): Code {
    const { positional, keywords, spread, spreadKeywords } = args;
    const values = [...first, ...positional.map((node) => this.value(node))];
    if (!spread && !spreadKeywords) return call(callee, values, this.#keywords(args));
    return ts`$.anything(${joined([callee, ...values, this.#values([...keywords.map(({ value }) => value), spread, spreadKeywords])])})`;
  }

  #call({ callee, args }: Tree.Call): Code {
    const { writer } = this;
    const global =
      callee.type === "Name" && !writer.scope.find(callee.name) && !args.spread && !args.spreadKeywords && callee.name;
    if (global === "url_for" && args.positional.length === 1) {
      return ts`${this.value(callee)}(${this.#values(args.positional)}${args.keywords.length > 0 ? [", ", keywordObject(this.#keywords(args))] : ""})`;
    }
    if (global === "dict" && args.positional.length === 0) return ts`$.dict(${keywordObject(this.#keywords(args))})`;
    if (global === "namespace" && args.positional.length === 0) {
      this.#namespaceTargets ??= nodesOf(writer.template.tree).filter((node) => node.type === "NamespaceTarget");
      const assigned = new Set(this.#namespaceTargets.map(({ name }) => quote(name)));
      return ts`$.namespace(${joined([keywordObject(this.#keywords(args)), ...assigned])})`;
    }
    if (callee.type !== "Attribute" || !isBuiltinMethod(callee.name)) {
      return this.#apply(this.value(callee), [], args);
    }
    const method = writer.field(ts`$.methods(${this.value(callee.object)}, ${quote(callee.name)})`, nameOf(callee));
    return this.#apply(at(callee, method), [], args);
  }

  #test({ value, test }: Tree.Test): Code {
    if (!/^(un)?defined$/.test(test.name) || value.type !== "Attribute")
      return this.#builtin("test", this.value(value), test);
    const check = this.#builtin("test", this.#doubted(value), test);
    if (!isPath(value)) return check;
    const has = hasField(check, this.value(value.object), value.name, this.value(value));
    return test.name === "defined" ? has : ts`(!${has})`;
  }

  filter(value: Code, filter: Tree.BuiltinCall): Code {
    const { positional, keywords, spread, spreadKeywords } = filter.args;
    const [first, ...rest] = positional;
    if (filter.name !== "map" || first?.type === "Arrow" || spread || spreadKeywords)
      return this.#builtin("filter", value, filter);
    const name = textOf(first);
    const map = this.writer.builtin("filter", { ...filter, end: filter.start + filter.name.length });
    if (!first) return this.#ordered(map, value, filter, ["attribute", "default"]);
    if (name === undefined) return ts`$.anything(${value}, ${this.#values(positional)})`;
    const inner = { ...filter, name, start: first.start + 1, args: { ...filter.args, positional: rest, keywords } };
    return ts`${map}(${value}, (${muted("$item")}) => ${this.filter(at(first, "$item"), inner)})`;
  }

  #builtin(kind: "filter" | "test", value: Code, application: Tree.BuiltinCall): Code {
    const { name, start, args } = application;
    const record = this.writer.project.environment.runtime[`${kind}s`].get(name);
    const callee = this.writer.builtin(kind, { name, start, end: start + name.length });
    const takesAnyKeyword = String(record?.usage).includes("**") && args.keywords.length > 0;
    const isFree = !record?.type || takesAnyKeyword || args.spread || args.spreadKeywords;
    if (isFree) return this.#apply(callee, [value], args);
    return this.#ordered(callee, value, application, parameterNames(record));
  }

  /** A call of a built-in by its signature, in which an attribute's name becomes a function that reads it. */
  #ordered(callee: Code, value: Code, { name, args }: Tree.BuiltinCall, names: readonly string[]): Code {
    const { writer } = this;
    const selects = /^(select|reject)attr$/.test(name);
    const isDoubted = selects || args.keywords.some((keyword) => keyword.name === "default");
    // With a function first, `sort` takes `reverse` by keyword.
    const keywords = args.positional[0]?.type === "Arrow" ? [] : args.keywords;
    const values = inOrder(writer, name, names, args.positional, keywords).map((node, index) => {
      if (!node) return "undefined";
      if (names[index] !== "attribute" || node.type === "Arrow") return this.value(node);
      if (node.type !== "Constant" || node.value === null) return ts`$.anything(${this.value(node)})`;
      const start = node.start + (typeof node.value === "string" ? 1 : 0);
      const step = (owner: Code, field: Name): Code => this.#attribute(owner, field);
      return at(node, reader(writer, String(node.value), start, { isDoubted, givesName: selects, step }));
    });
    return call(callee, [value, ...values]);
  }
}
