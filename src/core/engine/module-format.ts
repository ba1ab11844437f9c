import type { Outline } from "../ir/nodes.ts";
import { refuse, requireAll } from "../runtime/precompiled.ts";
import type { Link, Program, Runtime, TemplateCode } from "../runtime/program.ts";
import type { RuntimeLanguage } from "../runtime/template.ts";
import type { BaseOptions } from "./options.ts";

/**
 * Goes up when the shape of a module changes. A new filter or operation needs no new format: a module lists what it
 * uses, and a release that lacks any of that refuses it.
 */
export const FORMAT = 2;

/** One template as `compileTemplates` writes it. */
export interface PrecompiledTemplate {
  /** The version of the format. */
  readonly format: number;
  readonly name: string;
  /**
   * For the excerpts of errors.
   * @internal
   */
  readonly text: string;
  /** @internal */
  readonly autoescape: boolean;
  /** @internal */
  readonly contextualEscaping?: boolean;
  /** @internal */
  readonly sandboxed?: boolean;
  /** @internal */
  readonly finalizes?: boolean;
  /** @internal */
  readonly outline: Outline;
  /** @internal */
  readonly language: RuntimeLanguage;
  /**
   * Those that `program` takes.
   * @internal
   */
  readonly operations: Readonly<Record<string, unknown>>;
  /**
   * It may be handed other operations than it imports, so that another copy of the package can run it.
   * @internal
   */
  program(operations: object, link: Link): Program;
}

/** A precompiled module, its default export, or a list of these. */
export type PrecompiledModules =
  PrecompiledTemplate | { readonly default: PrecompiledModules } | readonly PrecompiledModules[];

/** Of two templates with one name the first counts, as in a search path. */
export function templatesByName(modules: PrecompiledModules): Map<string, PrecompiledTemplate> {
  return new Map(
    templatesIn(modules)
      .map((template) => [template.name, template] as const)
      .reverse(),
  );
}

function templatesIn(modules: PrecompiledModules): PrecompiledTemplate[] {
  if (Array.isArray(modules)) return modules.flatMap(templatesIn);
  const { default: inner, format, name } = Object(modules);
  if (inner) return templatesIn(inner);
  if (format === undefined) throw new TypeError("expected precompiled templates, as `jingu compile` writes them");
  if (format !== FORMAT) refuse(name, `in format ${format}, and this release of Jingu reads format ${FORMAT}`);
  return [modules as PrecompiledTemplate];
}

/** The name that a file system lists `/a.html` or `./a.html` by, and so the one that it was compiled under. */
export function listedName(name: string): string {
  return name.replace(/(?<=^|\/)\.?\//g, "");
}

/** Guards and `finalize` are calls within the code, so an application can neither add them nor take them away. */
export function codeOf(
  template: PrecompiledTemplate,
  runtime: Runtime,
  name: string,
  operations = template.operations,
): TemplateCode {
  const requireAlike = (what: string, inCode: boolean | undefined, inRuntime: unknown): void => {
    if (Boolean(inCode) === Boolean(inRuntime)) return;
    refuse(name, `${inCode ? "with" : "without"} ${what}, and this environment has ${inCode ? "none" : "one"}`);
  };
  requireAlike("a sandbox", template.sandboxed, runtime.sandbox);
  requireAlike("a 'finalize'", template.finalizes, (runtime.options as { finalize?: unknown }).finalize);
  if ((runtime.options as BaseOptions).contextualEscaping && !template.contextualEscaping) {
    refuse(name, "without 'contextualEscaping', and this environment asks for it");
  }
  requireAll(name, operations);
  return {
    source: { text: template.text, name },
    autoescape: template.autoescape,
    outline: template.outline,
    factory: () => (link) => template.program(operations, link),
  };
}
