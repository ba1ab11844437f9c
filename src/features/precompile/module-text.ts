import { emit } from "../../core/backends/compiler/compile.ts";
import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import type { Lowered } from "../../core/engine/language.ts";
import { FORMAT } from "../../core/engine/module-format.ts";
import type { Precompiler } from "../../core/engine/precompiler.ts";
import type { Source } from "../../core/errors/source.ts";
import { quote } from "../../core/ir/operations.ts";

export const MODULE_HEADER = "// Precompiled by Jingu. Edit the template, not this file.";

/** Writes one environment's templates in the format of format.ts. */
export class ModuleWriter<Environment extends BaseEnvironment = BaseEnvironment> {
  readonly environment: Environment;
  readonly precompiler: Precompiler<Environment>;

  constructor(environment: Environment, precompiler: Precompiler<Environment>) {
    this.environment = environment;
    this.precompiler = precompiler;
  }

  /** Throws the template's first error. */
  lower(source: Source): Lowered {
    const { frontEnd } = this.environment;
    return frontEnd.lower(frontEnd.parse(source));
  }

  /** The expression for one `PrecompiledTemplate`. */
  templateText(template: Lowered): string {
    const { source, autoescape, unit } = template;
    const [direct, resumable] = [emit(unit, false), emit(unit, true)];
    const names = [...new Set([...direct.operations, ...resumable.operations])].sort();
    const fields = [
      `format:${FORMAT},language:jingu.language`,
      `name:${quote(source.name ?? "")}`,
      `text:${quote(source.text)}`,
      `autoescape:${autoescape}`,
      ...(this.environment.options.contextualEscaping ? ["contextualEscaping:true"] : []),
      `outline:${JSON.stringify(unit.outline)}`,
      ...this.precompiler.fields(template, this.environment),
      `operations:{${names.map((name) => `${name}:jingu.${name}`)}}`,
      `program({${names}},link){if(link.resumable){\n${resumable.body}\n}else{\n${direct.body}\n}}`,
    ];
    return `{\n${fields.join(",\n")}\n}`;
  }

  /**
   * A module whose default export is this template, or this list of them. It imports the runtime as a whole, which
   * bundlers prune all the same: importing a name that an older release lacks would fail with no word of why.
   */
  moduleText(templates: string | readonly string[]): string {
    const header = `${MODULE_HEADER}\nimport * as jingu from ${quote(this.precompiler.entry)};`;
    return `${header}\nexport default ${typeof templates === "string" ? templates : `[${templates.join(",\n")}]`};\n`;
  }
}
