import { mutatorNames } from "../../builtins/methods/index.ts";
import type { Template } from "../../environment/template.ts";
import type { Mapping } from "../../values/kinds.ts";
import { createEnvironment } from "../environment.ts";
import { writeAtomically } from "../output.ts";
import { CallLoader } from "../templates.ts";
import { type Contexts, RecordContexts } from "./contexts.ts";
import type { Change, Plan } from "./plan.ts";

/** Templates that hold none of these cannot change their data, which spares a copy of it for each record. */
const MUTATING_METHOD = new RegExp(String.raw`[.'"]\s*(?:${mutatorNames().join("|")})\s*(?:['"(),]|[-+]?%\})`);

/** Turns records into files. Each thread has one. */
export interface Renderer extends Pick<Contexts, "contextOf"> {
  readonly contexts: Contexts;
  /** The output's path within its fixed folder. */
  renderPath(context: Mapping): string;
  produce(context: Mapping, path: string): Change | Promise<Change>;
}

export async function createRenderer(plan: Plan): Promise<Renderer> {
  const { settings, namePrefix } = plan;
  let mayMutate = false;
  let hasRendered = false;
  const onSource = (source: string): void => {
    mayMutate ||= MUTATING_METHOD.test(source);
  };
  const loader = new CallLoader(plan.folders, [plan.template, plan.out], settings, { onSource });
  const environment = await createEnvironment(settings, { loader });
  const forPaths = settings.autoescape ? await createEnvironment(settings, { loader, autoescape: false }) : environment;
  const out = forPaths.getTemplate(plan.out.name);
  const main = (namePrefix === undefined ? environment : forPaths).getTemplate(plan.template.name);
  const contexts = plan.inventory
    ? new (await import("../inventory/hosts.ts")).Hosts(plan.inventory, plan.variables, forPaths, settings)
    : new RecordContexts(plan);
  const diff = plan.check ? (await import("../diff.ts")).diffAgainstFile : undefined;

  const templateFor = (context: Mapping): Template =>
    namePrefix === undefined ? main : environment.getTemplate(namePrefix + main.render(context));
  const deliver = (path: string, text: string): Change =>
    diff ? (diff(path, text) ?? false) : writeAtomically(path, text, false);

  return {
    contexts,
    renderPath: (context) => out.render(context),
    contextOf(record) {
      if (mayMutate && hasRendered) contexts.forget();
      hasRendered = false;
      return contexts.contextOf(record);
    },
    produce(context, path) {
      hasRendered = true;
      const text = loader.renderOutput(templateFor(context), context);
      return typeof text === "string" ? deliver(path, text) : text.then((ready) => deliver(path, ready));
    },
  };
}
