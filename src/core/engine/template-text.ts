import { emit } from "../backends/compiler/compile.ts";
import { quote } from "../ir/operations.ts";
import type { Lowered } from "./language.ts";
import { FORMAT } from "./module-format.ts";

/** The expression for one `PrecompiledTemplate`. It finds its language and operations in the variable `jingu`. */
export function templateText({ source, autoescape, unit }: Lowered, ownFields: readonly string[]): string {
  const [direct, resumable] = [emit(unit, false), emit(unit, true)];
  const names = [...new Set([...direct.operations, ...resumable.operations])].sort();
  const fields = [
    `format:${FORMAT},language:jingu.language`,
    `name:${quote(source.name ?? "")}`,
    `text:${quote(source.text)}`,
    `autoescape:${autoescape}`,
    `outline:${JSON.stringify(unit.outline)}`,
    ...ownFields,
    `operations:{${names.map((name) => `${name}:jingu.${name}`)}}`,
    `program({${names}},link){if(link.resumable){\n${resumable.body}\n}else{\n${direct.body}\n}}`,
  ];
  return `{\n${fields.join(",\n")}\n}`;
}
