import { isMapping } from "../../../core/values/kinds.ts";
import type { MaybePromise } from "../../../core/values/maybe-promise.ts";
import type { Inventory } from "../../../features/ansible/inventory/inventory.ts";
import type {
  AnsibleEnvironment,
  AnsibleRenderOptions,
  AnsibleTemplate,
} from "../../../features/ansible/play/ansible-environment.ts";
import { asData, layered } from "../../../features/ansible/play/variables.ts";
import type { Change, Renderer } from "../../../features/batch/jobs.ts";
import { contentOf } from "../../../features/batch/records.ts";
import { createAnsibleEnvironment } from "../as-ansible.ts";
import type { GivenTemplate } from "../templates.ts";
import type { Plan } from "./plan.ts";

/** Its contexts are options of a render: each record's variables are put together afresh, and share nothing. */
export async function createAnsibleRenderer(
  plan: Plan,
  inventory: Inventory,
  deliver: (path: string, text: string) => Change,
): Promise<Renderer> {
  const { settings, namePrefix, folders } = plan;
  const environment = await createAnsibleEnvironment(settings, plan, undefined, inventory);
  const compile = (within: AnsibleEnvironment, { source, name, filename }: GivenTemplate): AnsibleTemplate =>
    within.fromSource({ text: source, name, filename });
  const [out, main] = [compile(environment, plan.out), compile(environment, plan.template)];
  const chosen = new Map<string, AnsibleTemplate>();
  const templateNamed = (name: string): AnsibleTemplate => {
    if (!chosen.has(name)) chosen.set(name, environment.getTemplateIn(folders, name));
    return chosen.get(name) as AnsibleTemplate;
  };
  const render = (template: AnsibleTemplate, task: AnsibleRenderOptions): MaybePromise<string> =>
    settings.plugins.length === 0 ? template.render({}, task) : template.renderAsync({}, task);
  const secrets = plan.check && new (await import("../secrets/play.ts")).PlaySecrets(settings, plan, inventory);

  return {
    contextOf(record) {
      if (plan.inventory) return { host: record.name };
      const value = contentOf(record, plan.recordsName);
      return {
        record: layered([{ record: value }, asData({ record_name: record.name }), isMapping(value) ? value : {}]),
      };
    },
    renderPath: (task) => out.render({}, task as AnsibleRenderOptions),
    produce(context, path) {
      const task = { ...context, dest: path };
      const name = namePrefix === undefined ? undefined : namePrefix + main.render({}, task);
      const finish = (text: string): Change | Promise<Change> => {
        if (!secrets) return deliver(path, text);
        const secrecy = secrets.secrecyOf(task, plan.template.source, (decoy) =>
          render(name === undefined ? compile(decoy, plan.template) : decoy.getTemplateIn(folders, name), task),
        );
        return import("../diff.ts").then(
          async (diff) => (await diff.maskedDiffAgainstFile(path, text, secrecy)) ?? false,
        );
      };
      const text = render(name === undefined ? main : templateNamed(name), task);
      return typeof text === "string" ? finish(text) : Promise.resolve(text).then(finish);
    },
  };
}
