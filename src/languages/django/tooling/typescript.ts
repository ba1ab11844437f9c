/** A Django template as TypeScript. A dot also indexes and calls, which the prelude's view of the data sees to. */
import { DELIMITER_OPTIONS } from "../../../core/engine/delimiters.ts";
import { withDefaults } from "../../../core/engine/option-schema.ts";
import { isPythonMemberName } from "../../../python/methods/names.ts";
import { reader } from "../../../tooling/typescript/calls.ts";
import { at, type Code, echo, joined, muted, quote, ts } from "../../../tooling/typescript/code.ts";
import {
  equality,
  implying,
  isJavaScriptMember,
  membership,
  narrowed,
  type Operand,
} from "../../../tooling/typescript/conditions.ts";
import type { TypeScriptRules } from "../../../tooling/typescript/translate.ts";
import type { Writer } from "../../../tooling/typescript/writer.ts";
import { CONSTANTS } from "../bind/special-names.ts";
import { FILTERS } from "../filters/registry.ts";
import type * as Tree from "../syntax/tree.ts";
import type { BoundDjango } from "./project.ts";

export const djangoTypeScript: TypeScriptRules<BoundDjango> = {
  prelude: "languages/django/tooling/prelude",
  syntaxOf: () => ({ ...withDefaults(DELIMITER_OPTIONS, {}), hasOneLineComments: true }),
  write(writer) {
    writer.globals.add("messages");
    new Translator(writer).body(writer.template.tree.body);
  },
};

class Translator {
  readonly #writer: Writer<BoundDjango>;

  constructor(writer: Writer<BoundDjango>) {
    this.#writer = writer;
  }

  body(body: Tree.Body): void {
    for (const node of body) this.#statement(node);
  }

  #statement(node: Tree.Node): void {
    const writer = this.#writer;
    switch (node.type) {
      case "Text":
      case "Comment":
      case "Load":
      case "Partial":
      case "NamedCycle":
      case "ResetCycle":
        break;
      case "Output":
        this.#read(node.value);
        break;
      case "If":
        writer.branches([
          ...node.branches.map(({ test, body }) => ({
            test: () => this.#condition(test),
            body: () => this.body(body),
          })),
          { body: () => this.body(node.otherwise) },
        ]);
        break;
      case "For":
        this.#loop(node);
        break;
      case "With":
        this.#with(node.assignments, () => this.body(node.body));
        break;
      case "Block":
        writer.provide();
        writer.block("", () => {
          writer.assign("block", "$.unknown");
          this.body(node.body);
        });
        break;
      case "Extends":
        this.#read(node.template);
        writer.extend(node.template);
        this.body(node.body.filter(({ type }) => type === "Block" || type === "PartialDefinition"));
        break;
      case "Include": {
        this.#read(node.template);
        const more = node.assignments.map(({ target, value }): [string, Code] => [target.name, this.#value(value)]);
        writer.include(node.template, node.isIsolated, new Map(more));
        break;
      }
      case "PartialDefinition":
        // One that is not inline runs where it is used, among names that are not known here.
        if (node.isInline) this.body(node.body);
        else writer.open(() => this.body(node.body));
        break;
      case "Cycle":
        this.#store(node.target, ts`$.either(${this.#values(node.values)})`);
        break;
      case "IfChanged":
        this.#read(...node.values);
        this.body([...node.body, ...node.otherwise]);
        break;
      case "FirstOf":
        this.#store(node.target, ts`$.concat(${this.#values(node.values)})`);
        break;
      case "Regroup": {
        const item = writer.temporary(at(node.source, ts`$.each(${this.#value(node.source)})`));
        writer.assign(node.target.name, item);
        writer.assign(node.target, ts`$.regroup(${item}, ${this.#value(node.key)})`);
        break;
      }
      case "Mode":
        if (typeof node.value !== "boolean") this.#read(node.value);
        this.body(node.body);
        break;
      case "Filter":
        this.body(node.body);
        writer.block("", () => {
          writer.assign("var", "$.concat()");
          this.#read(node.value);
        });
        break;
      case "Spaceless":
        this.body(node.body);
        break;
      case "Translate":
        this.#store(node.target, ts`$.concat(${this.#values([node.message, node.context])})`);
        break;
      case "BlockTranslate":
        this.#read(node.context);
        this.#with([...node.assignments, ...(node.count ? [node.count] : [])], () =>
          writer.read(...node.placeholders.map((name) => writer.variable(name))),
        );
        this.#store(node.target, "$.concat()");
        break;
      case "Cache":
        this.#read(node.timeout, ...node.varyOn, node.store);
        this.body(node.body);
        break;
      case "ValueTag":
        if (node.operation === "url" && node.args[0]) {
          const name = at(node.args[0], ts`$.route(${this.#value(node.args[0])})`);
          this.#store(node.target, ts`$.concat(${joined([name, this.#values(node.args.slice(1))])})`);
          break;
        }
        this.#store(node.target, ts`$.anything(${this.#values(node.args)})`);
        break;
      case "LibraryTag":
        this.body(node.body ?? []);
        this.#store(
          node.target,
          ts`$.anything(${this.#values([...node.positional, ...node.keywords.map(({ value }) => value)])})`,
        );
        break;
      case "RawTag":
        // It may set any name.
        this.#read(...node.expressions);
        writer.open(() => this.body(node.bodies.flat()));
        break;
      default:
        node satisfies never;
    }
  }

  #store(target: Tree.Name | undefined, value: Code): void {
    if (target) this.#writer.assign(target, value, true);
    else this.#writer.read(value);
  }

  #with(assignments: readonly Tree.Assignment[], body: () => void): void {
    const values = assignments.map(({ value }) => this.#value(value));
    this.#writer.block("", () => {
      for (const [index, { target }] of assignments.entries()) this.#writer.assign(target, values[index] as Code, true);
      body();
    });
  }

  #loop({ targets, source, body, otherwise }: Tree.For): void {
    const writer = this.#writer;
    const item = writer.temporary(at(source, ts`$.each(${this.#value(source)})`));
    writer.block("", () => {
      for (const [index, target] of targets.entries()) {
        writer.assign(target, targets.length > 1 ? at(target, `$.part(${item}, ${index})`) : item);
      }
      writer.assign("forloop", "$.unknown as $.Forloop");
      this.body(body);
    });
    writer.block("", () => this.body(otherwise));
  }

  #condition(node: Tree.Condition): Code {
    if (node.type === "Not") return at(node, ts`(!${this.#condition(node.operand)})`);
    if (node.type === "Expression") {
      const { code, isPath } = this.#operand(node);
      return isPath ? narrowed([code], code) : this.#sized(node, ts`$.value(${code})`);
    }
    const { operator, left, right } = node;
    if (operator === "and" || operator === "or") {
      return at(node, ts`(${this.#condition(left)} ${operator === "and" ? "&&" : "||"} ${this.#condition(right)})`);
    }
    const [first, second] = [this.#operand(left), this.#operand(right)];
    // A comparison that Python refuses is false, and no error.
    const both = ts`$.read(${first.code}, ${second.code})`;
    if (/^[<>]/.test(operator)) return operator === ">" ? this.#sized(left, both) : both;
    if (operator.endsWith("in")) return [operator === "in" ? "" : "!", membership(both, first, second)];
    // What is missing counts as None.
    const isNone = [first, second].some(({ literal }) => literal?.value === null);
    return at(node, equality(first, second, operator === "!=" || operator === "is not", isNone ? "==" : "==="));
  }

  /** What has a length is there. */
  #sized(node: Tree.Condition, condition: Code): Code {
    const isSize = node.type === "Expression" && node.filters.length === 1 && node.filters[0]?.id === "length";
    return isSize ? implying(condition, this.#atom(node.operand)) : condition;
  }

  #operand(node: Tree.Condition): Operand {
    if (node.type !== "Expression") return { code: this.#condition(node), isPath: false };
    const { operand, filters } = node;
    const code = this.#value(node);
    if (filters.length > 0) return { code, isPath: false };
    if (operand.type !== "Variable") return { code, isPath: false, literal: operand };
    const { root, steps } = operand;
    if (CONSTANTS.has(root.name)) return { code, isPath: false, literal: { value: CONSTANTS.get(root.name) } };
    return { code, isPath: true, isSwitch: steps.length === 0 && this.#writer.scope.find(root.name)?.isLiteral };
  }

  #read(...nodes: (Tree.Expression | undefined)[]): void {
    this.#writer.read(this.#values(nodes));
  }

  #values(nodes: readonly (Tree.Expression | undefined)[]): Code {
    return joined(nodes.flatMap((node) => (node ? [this.#value(node)] : [])));
  }

  #value(node: Tree.Expression): Code {
    return node.filters.reduce((value, filter) => at(node, this.#filter(value, filter)), this.#atom(node.operand));
  }

  #filter(value: Code, { name, id, argument }: Tree.FilterCall): Code {
    const writer = this.#writer;
    const callee = writer.builtin("filter", name, FILTERS.get(id));
    if (!argument) return ts`${callee}(${value})`;
    let code = this.#atom(argument);
    if (id.startsWith("dictsort")) {
      const step = (owner: Code, field: Tree.Name): Code => writer.field(owner, field);
      code =
        argument.type === "String"
          ? at(argument, reader(writer, argument.value, argument.start + 1, { step }))
          : ts`$.anything(${code})`;
    }
    return ts`${callee}(${value}, ${code})`;
  }

  #atom(node: Tree.Operand): Code {
    if (node.type === "Variable") return at(node, this.#variable(node));
    if (node.type === "Number") return at(node, Number.isFinite(Number(node.value)) ? String(node.value) : "0");
    return at(node, node.isTranslated ? "$.concat()" : quote(node.value));
  }

  /** A plain path, so that conditions narrow it. What its steps need of Python comes before it. */
  #variable({ root, steps }: Tree.Variable): Code {
    const writer = this.#writer;
    if (CONSTANTS.has(root.name) && steps.length === 0) return String(CONSTANTS.get(root.name));
    const before: Code[] = [];
    let path = writer.variable(root);
    for (const step of steps) {
      const { name } = step;
      const isMember = isPythonMemberName(name);
      if (isMember) before.push(echo(ts`$.withMember(${path}, ${quote(name)})`));
      if (/^\d+$/.test(name)) path = writer.index(path, Number(name));
      else if (name === "" || (isJavaScriptMember(name) && !isMember)) {
        before.push(ts`$.read(${writer.field(ts`$.step(${path})`, step)})`);
        path = echo(writer.field(path, step));
      } else path = writer.field(path, step);
    }
    return before.length > 0 ? ts`${muted("(")}${joined([...before, path])})` : path;
  }
}
