import { type Contexts, RecordContexts } from "../../batch/contexts.ts";
import type { Change, Renderer } from "../../batch/jobs.ts";
import type { StopGuard } from "../../batch/stop-guard.ts";
import { writeAtomically } from "../../files/output.ts";
import type { Template } from "../../languages/jinja/template.ts";
import { mutationCount } from "../../python/methods/members.ts";
import { handOverCount } from "../../values/application.ts";
import type { Mapping } from "../../values/kinds.ts";
import { createEnvironment } from "../environment.ts";
import { note } from "../report.ts";
import { CallLoader } from "../templates.ts";
import type { Plan } from "./plan.ts";

export async function createRenderer(
  plan: Plan,
  guard: StopGuard,
): Promise<Renderer & { readonly contexts: Contexts }> {
  const { settings, namePrefix } = plan;
  const loader = new CallLoader(plan.folders, [plan.template, plan.out], settings);
  const environment = await createEnvironment(settings, { loader });
  const forPaths = settings.autoescape ? await createEnvironment(settings, { loader, autoescape: false }) : environment;
  const out = forPaths.getTemplate(plan.out.name);
  const main = (namePrefix === undefined ? environment : forPaths).getTemplate(plan.template.name);
  const contexts = plan.inventory
    ? new (await import("../../ansible/inventory/hosts.ts")).Hosts(plan.inventory, plan.variables, forPaths, {
        encoding: settings.encoding,
        note,
      })
    : new RecordContexts(plan.variables, plan.recordsName);
  const diff = plan.check ? (await import("../diff.ts")).diffAgainstFile : undefined;

  const possibleChanges = (): number => mutationCount + handOverCount;
  let changesUndone = possibleChanges();
  const templateFor = (context: Mapping): Template =>
    namePrefix === undefined ? main : environment.getTemplate(namePrefix + main.render(context));
  const deliver = (path: string, text: string): Change =>
    diff ? (diff(path, text) ?? false) : guard.protect(() => writeAtomically(path, text, false));

  return {
    contexts,
    renderPath: (context) => out.render(context),
    contextOf(record) {
      // Most templates change nothing, which spares a copy of the shared data for each record.
      if (possibleChanges() !== changesUndone) contexts.forget();
      changesUndone = possibleChanges();
      return contexts.contextOf(record);
    },
    produce(context, path) {
      const text = loader.renderOutput(templateFor(context), context);
      return typeof text === "string" ? deliver(path, text) : text.then((ready) => deliver(path, ready));
    },
  };
}
