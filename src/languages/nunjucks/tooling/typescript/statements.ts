/** Nunjucks's statements as TypeScript. */
import { writeMacro } from "../../../../tooling/typescript/calls.ts";
import { at, muted, ts } from "../../../../tooling/typescript/code.ts";
import { equality } from "../../../../tooling/typescript/conditions.ts";
import type { TypeScriptRules } from "../../../../tooling/typescript/translate.ts";
import * as globals from "../../library/globals.ts";
import type { NunjucksEnvironment } from "../../nunjucks-environment.ts";
import {
  type AnyNode,
  type Assignment,
  type For,
  importedNames,
  loopTargets,
  type Macro,
  type Name,
  parametersOf,
  type Switch,
} from "../../syntax/tree.ts";
import type { BoundNunjucks } from "../project.ts";
import { Expressions, nameOf } from "./expressions.ts";

export const nunjucksTypeScript: TypeScriptRules<BoundNunjucks> = {
  prelude: "languages/nunjucks/tooling/prelude",
  syntaxOf({ options: { tags = {} } }: NunjucksEnvironment) {
    return {
      blockStartString: tags.blockStart ?? "{%",
      blockEndString: tags.blockEnd ?? "%}",
      variableStartString: tags.variableStart ?? "{{",
      variableEndString: tags.variableEnd ?? "}}",
      commentStartString: tags.commentStart ?? "{#",
      commentEndString: tags.commentEnd ?? "#}",
    };
  },
  write(writer) {
    // A template that a macro includes sees its `caller`.
    writer.globals.add("caller");
    for (const record of Object.values(globals)) writer.records.set(record.run, record);
    new Statements(writer).statement(writer.template.tree);
  },
  isLibrary: ({ tree }) =>
    tree.children.every((node) =>
      node.typename === "Output"
        ? node.children.every((part) => part.typename === "TemplateData" && String(part.value).trim() === "")
        : /^(Macro|Set|(From)?Import)$/.test(node.typename),
    ),
};

class Statements extends Expressions {
  statement(node: AnyNode | null | undefined): void {
    if (node) this.#statement(node);
    for (const body of this.bodies.splice(0)) {
      this.writer.block("", () => {
        const { positional = [], optional = [] } = body.typename === "Caller" ? parametersOf(body) : {};
        for (const param of [...positional, ...optional.map(({ key }) => key as Name)])
          this.writer.assign(nameOf(param), "$.unknown");
        this.statement(body.typename === "Caller" ? body.body : body);
      });
    }
  }

  #statement(node: AnyNode): void {
    const { writer } = this;
    switch (node.typename) {
      case "Root":
      case "NodeList":
        for (const child of node.children) this.statement(child);
        break;
      case "Output":
        writer.read(
          ...node.children.filter(({ typename }) => typename !== "TemplateData").map((child) => this.value(child)),
        );
        break;
      case "If":
      case "IfAsync":
        writer.branches([
          { test: () => this.condition(node.cond), body: () => this.statement(node.body) },
          { body: () => this.statement(node.else_) },
        ]);
        break;
      case "Switch":
        this.#switch(node);
        break;
      case "For":
      case "AsyncEach":
      case "AsyncAll":
        this.#loop(node);
        break;
      case "Set":
        this.#set(node);
        break;
      case "Macro":
        this.#macro(node);
        break;
      case "Block":
        writer.provide();
        writer.late(() => {
          writer.assign("super", "$.unknown");
          this.statement(node.body);
        });
        break;
      case "Extends":
        writer.read(this.value(node.template));
        writer.extend(node.template);
        break;
      case "Include":
        writer.read(this.value(node.template));
        writer.include(node.template);
        break;
      case "Import":
        writer.read(this.value(node.template));
        writer.assign(nameOf(node.target), writer.imported(node.template));
        break;
      case "FromImport":
        writer.read(this.value(node.template));
        for (const [exported, local] of importedNames(node)) {
          writer.assign(nameOf(local), at(exported, writer.field(writer.imported(node.template), nameOf(exported))));
        }
        break;
      case "CallExtension":
      case "CallExtensionAsync":
        // The extension may give its arguments any meaning, and its bodies any names.
        writer.open(() => {
          for (const body of node.contentArgs) this.statement(body);
        });
        break;
      default:
        writer.read(this.value(node));
        break;
    }
  }

  /** A case without a body falls through to the next. */
  #switch({ expr, cases, default: otherwise }: Switch): void {
    this.writer.read(this.value(expr));
    const branches = cases.flatMap(({ body }, index) => {
      if (body.children.length === 0) return [];
      const first = cases.findLastIndex((each, before) => before < index && each.body.children.length > 0) + 1;
      const tests = cases
        .slice(first, index + 1)
        .map(({ cond }) => at(cond, equality(this.operand(expr), this.operand(cond), false)));
      return { test: () => tests.map((test, nth) => [nth > 0 ? " || " : "", test]), body: () => this.statement(body) };
    });
    this.writer.branches([...branches, { body: () => this.statement(otherwise) }]);
  }

  /** A `set` in a loop changes the variable outside, if there is one. */
  #loop(node: For): void {
    const { writer } = this;
    const targets = loopTargets(node).map(nameOf);
    const unpacks = node.name.typename === "Array";
    const item = writer.temporary(at(node.arr, ts`$.${unpacks ? "entry" : "each"}(${this.value(node.arr)})`));
    const outer = writer.scope;
    const outlasts = (name: string): boolean =>
      outer.find(name) !== undefined && name !== "loop" && !targets.some((target) => target.name === name);
    const round = (): void => {
      for (const [index, target] of targets.entries()) {
        writer.assign(target, unpacks ? at(target, `$.part(${item}, ${index})`) : item, node.arr.typename === "Array");
      }
      writer.assign("loop", "$.unknown as $.Loop");
      this.statement(node.body);
    };
    writer.branches(
      [{ test: () => muted("$.unknown"), body: round }, { body: () => this.statement(node.else_) }],
      outlasts,
    );
  }

  #set({ targets, value, body }: Assignment): void {
    const node = (value ?? body) as AnyNode;
    const isLiteral = node.typename === "Literal";
    // It holds a place for what a loop's later round may find there.
    const isEmpty = isLiteral
      ? node.value === null || node.value === false
      : node.typename === "Array" && node.children.length === 0;
    const code = isEmpty ? "$.unknown" : this.value(node);
    this.statement(undefined);
    for (const target of targets) this.writer.assign(nameOf(target), code, isLiteral);
  }

  #macro(node: Macro): void {
    const { positional, optional } = parametersOf(node);
    writeMacro(this.writer, {
      name: nameOf(node.name),
      params: [
        ...positional.map((name) => ({ ...nameOf(name), default: undefined })),
        ...optional.map(({ key, value }) => ({
          ...nameOf(key as Name),
          default: () => this.value(value),
          isNullable: value.typename === "Literal" && value.value === null,
        })),
      ],
      takesMorePositional: false,
      takesMoreKeywords: false,
      implicit: ["caller"],
      body: () => this.statement(node.body),
    });
  }
}
