import { BaseLoader, notFound, type TemplateSource } from "../engine/loaders/base.ts";
import type { Environment } from "../languages/jinja/environment.ts";
import * as operations from "../languages/jinja/runtime/operations.ts";
import {
  codeOf,
  listedName,
  type PrecompiledModules,
  type PrecompiledTemplate,
  refuse,
  templatesByName,
} from "./format.ts";

/** Loads the templates that `compileTemplates` or `jingu compile` wrote, from modules that you have imported. */
export class ModuleLoader extends BaseLoader {
  readonly #templates: ReadonlyMap<string, PrecompiledTemplate>;

  constructor(modules: PrecompiledModules) {
    super();
    this.#templates = templatesByName(modules);
  }

  getSource(environment: Environment, name: string): TemplateSource {
    const template = this.#templates.get(name) ?? this.#templates.get(listedName(name));
    if (!template) throw notFound(this, name);
    return sourceOf(template, environment);
  }

  override listTemplates(): string[] {
    return [...this.#templates.keys()].sort();
  }
}

export function sourceOf(template: PrecompiledTemplate, environment: Environment): TemplateSource {
  return {
    source: template.text,
    compiled: (runtime, name) => {
      checkSettings(template, environment, name);
      return codeOf(template, runtime, name, operations);
    },
  };
}

/** Whether `gettext` fills in the fields of a message itself. Nothing without the `i18n` extension. */
export function isNewstyle(environment: Environment): boolean | undefined {
  const fingerprint = environment.extensions.get("i18n")?.fingerprint();
  return fingerprint ? JSON.parse(fingerprint).newstyle : undefined;
}

function checkSettings({ autoescape, i18n }: PrecompiledTemplate, environment: Environment, name: string): void {
  const rule = environment.options.autoescape;
  if (!autoescape && (typeof rule === "function" ? rule(name) : rule)) {
    refuse(name, "without autoescaping, and this environment asks for it");
  }
  if (i18n && isNewstyle(environment) === !i18n.newstyle) {
    refuse(name, `for ${i18n.newstyle ? "new" : "old"}-style gettext, and this environment has the other`);
  }
}
