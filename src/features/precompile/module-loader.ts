import { functionsOf } from "../../core/backends/compiler/compile.ts";
import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import { BaseLoader, notFound, type TemplateSource } from "../../core/engine/loaders/base.ts";
import {
  codeOf,
  listedName,
  type PrecompiledModules,
  type PrecompiledTemplate,
  templatesByName,
} from "../../core/engine/module-format.ts";
import { refuse } from "../../core/runtime/precompiled.ts";
import type { Environment } from "../../languages/jinja/environment.ts";
import type { PrecompiledJinja } from "../../languages/jinja/precompiled/fields.ts";
import { isNewstyle } from "../../languages/jinja/precompiled/translation.ts";

/** Loads the templates that `compileTemplates` or `jingu compile` wrote, from modules that you have imported. */
export class ModuleLoader extends BaseLoader {
  readonly #templates: ReadonlyMap<string, PrecompiledTemplate>;

  constructor(modules: PrecompiledModules) {
    super();
    this.#templates = templatesByName(modules);
  }

  getSource(environment: BaseEnvironment, name: string): TemplateSource {
    const template = this.#templates.get(name) ?? this.#templates.get(listedName(name));
    if (!template) throw notFound(this, name);
    return sourceOf(template, environment);
  }

  override listTemplates(): string[] {
    return [...this.#templates.keys()].sort();
  }
}

export function sourceOf(template: PrecompiledTemplate, environment: BaseEnvironment): TemplateSource {
  return {
    source: template.text,
    compiled: (runtime, name) => {
      const { id, operations } = environment.frontEnd.language;
      const written = template.language.id;
      if (written !== id) refuse(name, `as ${written}, and this environment is for ${id}`);
      checkSettings(template as PrecompiledJinja, environment, name);
      // An environment without `contextualEscaping` has none of its operations.
      const own = Object.entries(functionsOf(Object.keys(template.operations), operations)).filter(([, run]) => run);
      return codeOf(template, runtime, name, { ...template.operations, ...Object.fromEntries(own) });
    },
  };
}

function checkSettings({ autoescape, i18n }: PrecompiledJinja, environment: BaseEnvironment, name: string): void {
  const rule = environment.options.autoescape;
  if (!autoescape && (typeof rule === "function" ? rule(name) : rule)) {
    refuse(name, "without autoescaping, and this environment asks for it");
  }
  if (i18n && isNewstyle(environment as Environment) === !i18n.newstyle) {
    refuse(name, `for ${i18n.newstyle ? "new" : "old"}-style gettext, and this environment has the other`);
  }
}
