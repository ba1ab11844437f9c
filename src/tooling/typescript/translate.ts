/** Turns a template into a TypeScript module, for the compiler to check. Nothing here judges a type. */
import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import type { Entry } from "../../core/engine/declaration.ts";
import type { Bound } from "../../core/engine/language.ts";
import type { Diagnostic } from "../../core/errors/diagnostics.ts";
import { undeclared } from "../declared.ts";
import type { Document, Project } from "../project.ts";
import { at, type Code, copied, echo, type MappedText, muted, print, quote, ts } from "./code.ts";
import { type CommentSyntax, declaredTypes, defaultsToNone } from "./declared-types.ts";
import { type Target, Writer } from "./writer.ts";

/** How a language becomes TypeScript. */
export interface TypeScriptRules<Template extends Bound = Bound> {
  /** The module of its helper types, below `src/` and without an ending. */
  readonly prelude: string;
  syntaxOf(environment: BaseEnvironment, path: string): CommentSyntax;
  write(writer: Writer<Template>): void;
  /** It only defines things for others to import, so its macros see no variables. */
  isLibrary?(template: Template): boolean;
}

export interface Translation extends MappedText {
  /** What is wrong with the template before any type is looked at. */
  readonly syntaxErrors: readonly Diagnostic[];
  /** Mistakes that have no form in TypeScript. */
  readonly problems: readonly Diagnostic[];
}

/** For a document that could be read. */
export function translate(project: Project, rules: TypeScriptRules, document: Document, target: Target): Translation {
  const declared = declaredTypes(document.text, rules.syntaxOf(project.environment, document.path));
  const writer = new Writer(project, document, declared, target);
  for (const entry of declared.variables ?? []) {
    const type = `$.Seen<$Variables[${quote(entry.name.text)}], $.Language>`;
    const value = `$.unknown as ${entry.default && !entry.isOptional ? `$.Defined<${type}>` : type}`;
    writer.assign({ ...entry.name, name: entry.name.text }, echo(value));
  }
  const given = new Map(writer.root.own);
  rules.write(writer);
  writer.finish();
  const assigned = [...writer.root.own].filter(([name, local]) => local !== given.get(name)).map(([name]) => name);
  const provided = [...writer.provided].filter((name) => !given.has(name));

  const isClosed = declared.variables !== undefined || rules.isLibrary?.(writer.template);
  const globals = `$.Globals<$.Language, ${union([...(project.declared.globals ?? []), ...writer.globals])}>${inherited(writer, "$Provided")}`;
  const module = [
    muted(`import * as $ from ${quote(`${target.library}/${rules.prelude}.js`)};\n`),
    declared.imports.map(({ text, start }) => [copied(text, start), "\n"]),
    variablesOf(writer, assigned),
    echo([
      `export type $Provided = { ${[...new Set([...assigned, ...provided])].map((name) => `${quote(name)}: any; `).join("")}}${inherited(writer, "$Provided")};\n`,
      exportsOf(writer),
      `declare const $globals: ${isClosed ? globals : "any"};\n`,
      // Messages show this name, and suggest the variables too.
      `type $Scope = typeof $globals${declared.variables ? " & $Variables" : ""}; interface TemplateScope extends $Scope {}\n`,
      `declare const $scope: $.IsAny<typeof $globals> extends true ? any : TemplateScope;\n`,
      'declare const $filters: $.Own<"filter", $.Language>, $tests: $.Own<"test", $.Language>;\n',
      [...writer.builtins.values()],
    ]),
    writer.statements,
  ];
  return { ...print(module, document.text), syntaxErrors: syntaxErrorsOf(writer), problems: writer.problems };
}

function union(names: readonly string[]): string {
  return names.map((name) => quote(name)).join(" | ") || "never";
}

function inherited({ parents }: Writer, type: string): string {
  return parents.map((parent) => ` & ${parent}.${type}`).join("");
}

/** A template that declares nothing hands on what its parent asks for, but for what it sets itself. */
function variablesOf(writer: Writer, assigned: readonly string[]): Code {
  const { declared, parents } = writer;
  if (!declared.variables) {
    const type = parents.length === 1 ? `$.Unset<${parents[0]}.$Variables, ${union(assigned)}>` : "{}";
    return echo(`export type $Variables = ${type};\n`);
  }
  const field = (entry: Entry): Code => {
    const { name, isOptional } = entry;
    const mayLack = isOptional || entry.default !== undefined;
    return at(
      name,
      ts`  ${muted(copied(name.text, name.start, "variable"))}${mayLack ? "?: undefined |" : ":"} ${writer.typeOf(entry)}${defaultsToNone(entry) ? " | null" : ""};\n`,
    );
  };
  return [muted("export type $Variables = {\n"), declared.variables.map(field), "};\n"];
}

function exportsOf(writer: Writer): Code {
  const { exports } = writer.template.symbols;
  const fields = exports.map((name) => ts`${quote(name)}: ${writer.macros.get(name) ?? "any"}; `);
  const isKnown =
    writer.document.template && !writer.template.symbols.dependencies.some(({ kind }) => kind === "extends");
  return ts`export type $Exports = ${isKnown ? ts`{ ${fields}}` : "any"};\n`;
}

function syntaxErrorsOf({ project, template, document, declared }: Writer): Diagnostic[] {
  const errors = undeclared(template.diagnostics, document.text, project.declared);
  const isTyped = declared.variables !== undefined || declared.macros.size > 0;
  // A tag or filter that is unknown here may be the application's, which only a typed template has to declare.
  if (!isTyped && errors.some(({ code }) => code.startsWith("unknown-"))) return [];
  if (!isTyped && errors.length > 0 && parses(project, template)) return [];
  return [...declared.diagnostics, ...(errors.length > 0 ? errors : template.symbols.diagnostics)];
}

/** For tools, a parser may also report what a render lets pass. */
function parses({ environment }: Project, { source }: Bound): boolean {
  try {
    environment.frontEnd.parse(source);
    return true;
  } catch {
    return false;
  }
}
