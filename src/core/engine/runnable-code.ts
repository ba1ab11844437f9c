import { type Backend, programFactory } from "../backends/tiers.ts";
import type { Operations } from "../ir/nodes.ts";
import type { ProgramFactory, TemplateCode } from "../runtime/program.ts";
import type { Lowered } from "./language.ts";

/** Hands a template to the back ends. */
export function runnableCode(
  { source, autoescape, unit }: Lowered,
  backend: Backend | undefined,
  operations: Operations,
): TemplateCode {
  const factory = onDemand((resumable) => programFactory(unit, resumable, backend ?? "auto", operations));
  return { source, autoescape, outline: unit.outline, factory };
}

/** Makes each variant when it is first needed. */
export function onDemand(make: (resumable: boolean) => ProgramFactory): TemplateCode["factory"] {
  const factories: ProgramFactory[] = [];
  return (resumable) => {
    factories[Number(resumable)] ??= make(resumable);
    return factories[Number(resumable)] as ProgramFactory;
  };
}
