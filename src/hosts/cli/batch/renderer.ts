import type { BaseTemplate } from "../../../core/runtime/template.ts";
import { handOverCount } from "../../../core/values/application.ts";
import type { Mapping } from "../../../core/values/kinds.ts";
import type { Inventory } from "../../../features/ansible/inventory/inventory.ts";
import { type Contexts, RecordContexts } from "../../../features/batch/contexts.ts";
import type { Change, Renderer } from "../../../features/batch/jobs.ts";
import type { StopGuard } from "../../../features/batch/stop-guard.ts";
import { createAtomically } from "../../../features/files/output.ts";
import { languageNamed } from "../../../languages/index.ts";
import type { Environment } from "../../../languages/jinja/environment.ts";
import { mutationCount } from "../../../python/methods/members.ts";
import { withAnsibleHint } from "../ansible-hints.ts";
import { createEnvironment } from "../create-environment.ts";
import { note } from "../report.ts";
import { CallLoader } from "../templates.ts";
import type { Plan } from "./plan.ts";

export async function createRenderer(
  plan: Plan,
  guard: StopGuard,
): Promise<Renderer & { readonly inventory: Inventory | undefined }> {
  const { settings } = plan;
  const diff = plan.check ? (await import("../diff.ts")).diffAgainstFile : undefined;
  const deliver = (path: string, text: string): Change => {
    if (diff) return diff(path, text) ?? false;
    const outcome = guard.protect(() => createAtomically(path, text));
    return outcome === "differs" ? { path, text } : outcome === "written";
  };
  if (settings.asAnsible) {
    const inventory = (await import("../as-ansible.ts")).openInventory(settings, plan);
    return {
      ...(await (await import("./ansible-renderer.ts")).createAnsibleRenderer(plan, inventory, deliver)),
      inventory,
    };
  }
  const options = { encoding: settings.encoding, note, vaultPassword: [] };
  const inventory =
    plan.inventory &&
    new (await import("../../../features/ansible/inventory/inventory.ts")).Inventory(plan.inventory, options);
  return { ...(await createPlainRenderer(plan, inventory, deliver)), inventory };
}

async function createPlainRenderer(
  plan: Plan,
  inventory: Inventory | undefined,
  deliver: (path: string, text: string) => Change,
): Promise<Renderer> {
  const { settings, namePrefix } = plan;
  const loader = new CallLoader(plan.folders, [plan.template, plan.out], settings);
  const environment = await createEnvironment(settings, { loader });
  const escapesPaths = environment.options.autoescape;
  const forPaths = escapesPaths ? await createEnvironment(settings, { loader, autoescape: false }) : environment;
  const out = forPaths.getTemplate(plan.out.name);
  const main = (namePrefix === undefined ? environment : forPaths).getTemplate(plan.template.name);
  const contexts: Contexts = inventory
    ? new (await import("../../../features/ansible/inventory/hosts.ts")).Hosts(
        inventory,
        plan.variables,
        forPaths as Environment,
      )
    : new RecordContexts(plan.variables, plan.recordsName);

  const withData: <Result>(data: Mapping, render: (data: Mapping) => Result) => Result = languageNamed(
    settings.language,
  ).hasPlainValues
    ? (await import("../../../features/data/plain-data.ts")).dataLender(settings.plugins.length === 0)
    : (data, render) => render(data);

  const possibleChanges = (): number => mutationCount + handOverCount;
  let changesUndone = possibleChanges();
  const templateFor = (context: Mapping): BaseTemplate =>
    namePrefix === undefined ? main : environment.getTemplate(namePrefix + main.render(context));

  return {
    renderPath: (context) => withData(context, (data) => out.render(data)),
    contextOf(record) {
      // Most templates change nothing, which spares a copy of the shared data for each record.
      if (possibleChanges() !== changesUndone) contexts.forget();
      changesUndone = possibleChanges();
      return contexts.contextOf(record);
    },
    produce(context, path) {
      try {
        const text = withData(context, (data) => loader.renderOutput(templateFor(data), data));
        return typeof text === "string" ? deliver(path, text) : text.then((ready) => deliver(path, ready));
      } catch (error) {
        throw "ansible" in settings ? withAnsibleHint(error) : error;
      }
    },
  };
}
