import { TemplateError } from "../errors/errors.ts";
import type { memberFinder } from "../languages/jinja/precompiled/members.ts";
import type { translatingGlobals } from "../languages/jinja/precompiled/translation.ts";
import type { Members } from "../python/methods/members.ts";
import type { Link, Outline, Program, TemplateCode } from "../runtime/program.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { Builtin } from "../values/callable.ts";

/** Goes up when a module of this release would not work in the one before. Earlier formats stay readable. */
export const FORMAT = 1;

/** The built-ins that a bundle holds, by name. */
export interface Builtins {
  /** @internal */
  readonly filters?: Readonly<Record<string, Builtin>>;
  /** @internal */
  readonly tests?: Readonly<Record<string, Builtin>>;
  /** @internal */
  readonly globals?: Readonly<Record<string, unknown>>;
  /** @internal */
  readonly members?: Readonly<Record<string, () => Members>>;
  /**
   * For templates that may look up one of Python's methods or properties.
   * @internal
   */
  readonly memberFinder?: typeof memberFinder;
}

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
  readonly sandboxed: boolean;
  /** @internal */
  readonly finalizes: boolean;
  /** @internal */
  readonly outline: Outline;
  /** @internal */
  readonly builtins: Builtins;
  /**
   * For a template that translates.
   * @internal
   */
  readonly i18n?: { readonly newstyle: boolean; readonly globals: typeof translatingGlobals };
  /**
   * The operations that it is handed replace those that it imports, so another copy of the package can run it.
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

export function refuse(name: string, how: string): never {
  throw new TemplateError(`'${name}' was precompiled ${how}; compile it again`);
}

/** Guards and `finalize` are calls within the code, so an application can neither add them nor take them away. */
export function codeOf(template: PrecompiledTemplate, runtime: Runtime, name: string, operations = {}): TemplateCode {
  const requireAlike = (what: string, inCode: boolean, inRuntime: unknown): void => {
    if (inCode === Boolean(inRuntime)) return;
    refuse(name, `${inCode ? "with" : "without"} ${what}, and this environment has ${inCode ? "none" : "one"}`);
  };
  requireAlike("a sandbox", template.sandboxed, runtime.sandbox);
  requireAlike("a 'finalize'", template.finalizes, runtime.finalize);
  return {
    source: { text: template.text, name },
    autoescape: template.autoescape,
    outline: template.outline,
    factory: () => (link) => template.program(operations, link),
  };
}
