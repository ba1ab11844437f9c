/** Jinja's statements as TypeScript. */
import { keywordObject, writeMacro } from "../../../../tooling/typescript/calls.ts";
import { at, type Code, muted, ts } from "../../../../tooling/typescript/code.ts";
import type { TypeScriptRules } from "../../../../tooling/typescript/translate.ts";
import { isComponentFile } from "../../components/files.ts";
import { GIVEN, SPREAD } from "../../components/runtime/signature.ts";
import type { Environment } from "../../environment.ts";
import { walk } from "../../syntax/children.ts";
import { resolveSyntax } from "../../syntax/options.ts";
import type * as Tree from "../../syntax/tree.ts";
import type { BoundJinja } from "../project.ts";
import { Expressions, nameOf } from "./expressions.ts";

export const jinjaTypeScript: TypeScriptRules<BoundJinja> = {
  prelude: "languages/jinja/tooling/prelude",
  syntaxOf: ({ options, extensions }: Environment, path) => ({
    ...resolveSyntax(options),
    isComponent: extensions.has("components") && isComponentFile(path),
  }),
  write(writer) {
    // A template that a macro includes sees its `caller`.
    writer.globals.add("self").add("caller");
    for (const name of writer.template.tree.params ? GIVEN : [])
      if (!writer.scope.find(name)) writer.assign(name, "$.unknown");
    new Statements(writer).body(writer.template.tree.body);
  },
  isLibrary: ({ tree }) =>
    tree.body.every(
      (node) => /^(Macro|Assign|(From)?Import)$/.test(node.type) || (node.type === "Text" && node.text.trim() === ""),
    ),
};

class Statements extends Expressions {
  body(body: Tree.Body): void {
    for (const node of body) this.#statement(node);
  }

  #statement(node: Tree.Statement): void {
    const { writer } = this;
    const scoped = (body: Tree.Body): unknown => writer.block("", () => this.body(body));
    switch (node.type) {
      case "Text":
        break;
      case "Output":
      case "Do":
        writer.read(this.value(node.value));
        break;
      case "If":
        writer.branches([
          ...node.branches.map(({ test, body }) => ({ test: () => this.condition(test), body: () => this.body(body) })),
          { body: () => this.body(node.otherwise) },
        ]);
        break;
      case "For":
        this.#loop(node);
        scoped(node.otherwise);
        break;
      case "Assign": {
        const { target, value } = node;
        const isToBeFilled = value.type === "List" && value.items.length === 0;
        this.assign(target, isToBeFilled ? "[] as any[]" : this.value(value), value.type === "Constant");
        break;
      }
      case "AssignBlock":
        scoped(node.body);
        this.assign(node.target, this.#filtered(node.filters));
        break;
      case "With": {
        const values = node.bindings.map(({ value }) => this.value(value));
        writer.block("", () => {
          for (const [index, { target }] of node.bindings.entries()) this.assign(target, values[index] as Code, true);
          this.body(node.body);
        });
        break;
      }
      case "Macro":
        this.#macro(node);
        break;
      case "CallBlock":
        writer.read(this.value(node.call));
        writer.block("", () => {
          writer.read(...node.params.flatMap((param) => (param.default ? [this.value(param.default)] : [])));
          for (const param of [...node.params, "varargs", "kwargs"]) writer.assign(param, "$.unknown");
          this.body(node.body);
        });
        break;
      case "FilterBlock":
        scoped(node.body);
        writer.read(this.#filtered(node.filters));
        break;
      case "Autoescape":
        writer.read(this.value(node.enabled));
        scoped(node.body);
        break;
      case "Block":
        if (node.scoped) writer.provide();
        writer.late(() => {
          writer.assign("super", "$.unknown");
          this.body(node.body);
        });
        break;
      case "Extends":
        writer.read(this.value(node.template));
        writer.extend(node.template);
        break;
      case "Include":
        writer.read(this.value(node.template));
        writer.include(node.template, !node.withContext);
        break;
      case "Import":
        writer.read(this.value(node.template));
        writer.assign({ ...(node.aliasSpan ?? node), name: node.alias }, writer.imported(node.template));
        break;
      case "FromImport":
        writer.read(this.value(node.template));
        for (const name of node.names) {
          const value = at(name, writer.field(writer.imported(node.template), name));
          writer.assign({ ...(name.aliasSpan ?? name), name: name.alias }, value);
        }
        break;
      case "Component":
        this.#component(node);
        break;
      case "Break":
      case "Continue":
        // All that matters is that the rest is not reached.
        writer.emit(muted("throw 0;"));
        break;
      default:
        node satisfies never;
    }
  }

  #filtered(filters: readonly Tree.BuiltinCall[]): Code {
    return filters.reduce((value: Code, filter) => at(filter, this.filter(value, filter)), "$.concat()");
  }

  #component({ template, nameSpan, args, body }: Tree.Component): void {
    const { writer } = this;
    const byName = new Map(
      args.map(({ name, nameSpan, value }) => [name, { ...nameSpan, name, value: this.value(value) }]),
    );
    const given = GIVEN.filter((name) => !byName.has(name)).map((name) => ({ ...nameSpan, name, value: "$.unknown" }));
    const [module] = writer.modulesAt(template);
    const declared = module ? `$.View<${module}.$Variables, $.Language>` : "object";
    // What is passed on may hold the rest.
    const wanted = args.some(({ name }) => SPREAD.test(name)) ? `$.Some<${declared}>` : declared;
    writer.emit(at(nameSpan, ts`${muted(`$.pass<${wanted}>(`)}${keywordObject([...byName.values(), ...given])});`));
    writer.block("", () => {
      writer.assign("_slot", "$.unknown");
      this.body(body);
    });
  }

  #loop(node: Tree.For): void {
    const { writer } = this;
    const item = writer.temporary(at(node.iterable, ts`$.each(${this.value(node.iterable)})`));
    writer.block(muted("if ($.unknown) "), () => {
      this.assign(node.target, item, node.iterable.type === "List" || node.iterable.type === "Tuple");
      writer.block(node.test ? ts`${muted("if (")}${this.condition(node.test)}) ` : "", () => {
        writer.assign("loop", `$.loop(${item})`);
        this.body(node.body);
      });
    });
  }

  #macro(node: Tree.Macro): void {
    const [mentioned, needed] = [new Set<string>(), new Set<string>()];
    walk(node.body, (part) => void (part.type === "Name" && mentioned.add(part.name)));
    // What is printed, or has a field read, under no condition cannot be meant to be left out.
    for (const part of node.body) {
      let value = part.type === "Output" ? part.value : undefined;
      while (value?.type === "Attribute") value = value.object;
      if (value?.type === "Name") needed.add(value.name);
    }
    writeMacro(this.writer, {
      name: nameOf(node),
      params: node.params.map(({ default: fallback, ...param }) => ({
        ...param,
        end: param.start + param.name.length,
        default: fallback ? () => this.value(fallback) : undefined,
        isNullable: fallback?.type === "Constant" && fallback.value === null,
        isNeeded: needed.has(param.name) && param.name !== "caller",
      })),
      takesMorePositional: mentioned.has("varargs"),
      takesMoreKeywords: mentioned.has("kwargs"),
      implicit: ["caller", "varargs", "kwargs"].filter((name) => mentioned.has(name)),
      body: () => this.body(node.body),
    });
  }
}
