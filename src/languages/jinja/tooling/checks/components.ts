import { suggestion } from "../../../../core/errors/suggest.ts";
import type { Examination } from "../../../../tooling/checks/checker.ts";
import type { Report } from "../../../../tooling/checks/problems.ts";
import { FOLDER, unknownComponent } from "../../components/files.ts";
import { missingArgument, SPREAD } from "../../components/runtime/signature.ts";
import { literalText } from "../../syntax/constants.ts";
import type { Component } from "../../syntax/tree.ts";
import type { BoundJinja, JinjaDocument, JinjaProject } from "../project.ts";

export function checkComponents({ project, document, template, problems }: Examination<BoundJinja>): void {
  let files: string[] | undefined;
  for (const dependency of template.symbols.dependencies) {
    const { node } = dependency;
    if (node.type !== "Component") continue;
    const [target] = project.targetsOf(dependency, document);
    if (target?.template) checkArguments(node, target.template, problems.report);
    if (target) continue;
    files ??= filesUnder(project, document, FOLDER);
    problems.report("missing-template", unknownComponent(node.name, files), node.nameSpan, "unknown-component");
  }
}

/** A workspace may list one folder at a time. */
function filesUnder(project: JinjaProject, document: JinjaDocument, folder: string): string[] {
  const names = project.workspace.namesNear(folder, document.file).filter((name) => name.startsWith(folder));
  return names.flatMap((name) => (name.includes(".") ? name : filesUnder(project, document, `${name}/`)));
}

function checkArguments({ name, nameSpan, args }: Component, { tree, symbols }: BoundJinja, report: Report): void {
  const given = args.map((argument) => argument.name);
  const lacking = (tree.params ?? []).filter((param) => !given.includes(param.name));
  for (const param of given.some((each) => SPREAD.test(each)) ? [] : lacking) {
    if (param.isRequired) report("arguments", missingArgument(name, param.name, given), nameSpan);
  }
  const unused = lacking.map((param) => param.name);
  for (const argument of args) {
    const isDropped = !symbols.contextNames.has("attrs") && !tree.params?.some((param) => param.name === argument.name);
    const hint = isDropped && suggestion(argument.name, unused);
    if (hint) report("component-argument", `'${name}' has no parameter '${argument.name}'${hint}`, argument.nameSpan);
    if (argument.form === "text" && /\{\{.*\}\}|\{%.*%\}/s.test(literalText(argument.value) as string)) {
      const message =
        'a quoted argument is plain text, and nothing in it runs; write name={{ "a" ~ b }} without the quotes';
      report("component-argument", message, argument.value);
    }
  }
}
