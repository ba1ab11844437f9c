import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import type { Lowered } from "../../core/engine/language.ts";
import type { Precompiler } from "../../core/engine/precompiler.ts";
import { templateText } from "../../core/engine/template-text.ts";
import type { Source } from "../../core/errors/source.ts";
import { quote } from "../../core/ir/operations.ts";

export const MODULE_HEADER = "// Precompiled by Jingu. Edit the template, not this file.";

/** Writes one environment's templates in the format of format.ts. */
export class ModuleWriter<Environment extends BaseEnvironment = BaseEnvironment> {
  readonly environment: Environment;
  readonly precompiler: Precompiler<Environment>;
  /** The JSON of the precompiler's `shared`. */
  readonly #shared: string | undefined;

  constructor(environment: Environment, precompiler: Precompiler<Environment>) {
    this.environment = environment;
    this.precompiler = precompiler;
    this.#shared = JSON.stringify(precompiler.shared?.(environment));
  }

  /** Throws the template's first error. */
  lower(source: Source): Lowered {
    const { frontEnd } = this.environment;
    return frontEnd.lower(frontEnd.parse(source));
  }

  /** The expression for one `PrecompiledTemplate`. */
  templateText(template: Lowered): string {
    return templateText(template, [
      ...(this.environment.options.contextualEscaping ? ["contextualEscaping:true"] : []),
      ...this.precompiler.fields(template, this.environment),
      ...(this.#shared ? ["shared"] : []),
    ]);
  }

  /**
   * A module whose default export is this template, or this list of them. It imports the runtime as a whole, which
   * bundlers prune all the same: importing a name that an older release lacks would fail with no word of why.
   * What the templates share comes from the module at `sharedAddress`, or else stands in this one.
   */
  moduleText(templates: string | readonly string[], sharedAddress?: string): string {
    let header = `${MODULE_HEADER}\nimport * as jingu from ${quote(this.precompiler.entry)};`;
    if (this.#shared)
      header += sharedAddress ? `\nimport { shared } from ${quote(sharedAddress)};` : `\n${this.#declaration}`;
    return `${header}\nexport default ${typeof templates === "string" ? templates : `[${templates.join(",\n")}]`};\n`;
  }

  /** It counts as a module without templates, for an application that imports all of a folder. */
  sharedModuleText(): string | undefined {
    return this.#shared && `${MODULE_HEADER}\nexport ${this.#declaration}\nexport default [];\n`;
  }

  get #declaration(): string {
    return `const shared = JSON.parse(${quote(this.#shared ?? "")});`;
  }
}
